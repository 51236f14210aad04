package org.gramsteer.spark.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.gramsteer.internal.batch.ExecutorProvider;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.IntegratorProvider;
import org.gramsteer.spi.SystemProvider;

/**
 * The jars that executors need beside Spark: all on the class path, except those that lie in Spark's own folder and
 * provide nothing to Gramsteer.
 */
final class JobJars {
    private static final List<Class<?>> SERVICES =
            List.of(ExecutorProvider.class, BackendProvider.class, IntegratorProvider.class, SystemProvider.class);

    private JobJars() {}

    /** Returns their addresses, in the order of the class path. */
    static List<String> find(ClassLoader loader) {
        Set<URI> jars = holding(JarFile.MANIFEST_NAME, loader);
        Set<URI> sparkFolders = holding(SparkProvider.SPARK_CLASS, loader).stream()
                .map(jar -> jar.resolve("."))
                .collect(Collectors.toSet());
        jars.removeIf(jar -> sparkFolders.contains(jar.resolve(".")));
        for (Class<?> service : SERVICES) {
            jars.addAll(holding("META-INF/services/" + service.getName(), loader));
        }
        return jars.stream().map(URI::toString).toList();
    }

    private static Set<URI> holding(String resource, ClassLoader loader) {
        Set<URI> jars = new LinkedHashSet<>();
        try {
            for (URL address : Collections.list(loader.getResources(resource))) {
                if (address.openConnection() instanceof JarURLConnection entry) {
                    jars.add(URI.create(entry.getJarFileURL().toString()));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return jars;
    }
}
