package org.gramsteer.internal.discovery;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipFile;

/** Names the jars of a class path as a user knows them. */
public final class Jars {
    private Jars() {}

    /** Returns the jar or folder that a class came from. */
    public static String of(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null || source.getLocation() == null
                ? type.getName()
                : path(source.getLocation().toString());
    }

    /** Returns the jar or folder that holds the resource of this name at this address. */
    static String of(URL address, String resource) {
        String text = address.toString();
        String root = text.endsWith(resource) ? text.substring(0, text.length() - resource.length()) : text;
        return path(root.startsWith("jar:") && root.endsWith("!/") ? root.substring(4, root.length() - 2) : root);
    }

    /** Describes each jar that cannot be opened. A class loader skips those without a word. */
    static List<String> corrupt(ClassLoader loader) {
        List<String> faults = new ArrayList<>();
        for (String entry : classPath(loader)) {
            if ((entry.endsWith(".jar") || entry.endsWith(".JAR")) && new File(entry).isFile()) {
                try {
                    new ZipFile(entry).close();
                } catch (IOException e) {
                    faults.add(entry + " cannot be read as a jar: " + e.getMessage());
                }
            }
        }
        return faults;
    }

    private static Set<String> classPath(ClassLoader loader) {
        Set<String> entries = new LinkedHashSet<>();
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            if (each instanceof URLClassLoader urls) {
                for (URL url : urls.getURLs()) {
                    entries.add(path(url.toString()));
                }
            } else if (each.equals(ClassLoader.getSystemClassLoader())) {
                entries.addAll(List.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));
            }
        }
        return entries;
    }

    private static String path(String address) {
        try {
            return new File(new URI(address)).getPath();
        } catch (URISyntaxException | IllegalArgumentException notAFile) {
            return address;
        }
    }
}
