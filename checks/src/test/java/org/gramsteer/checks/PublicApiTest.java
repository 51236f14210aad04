package org.gramsteer.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is public is supported for good, so a change to it must be deliberate. */
class PublicApiTest {
    private static final Path LIST = Path.of("public-api.txt");

    @Test
    void matchesTheCheckedInList() throws IOException {
        List<String> actual = new ArrayList<>();
        Modules.CLASSES.stream()
                .filter(PublicApiTest::isSupported)
                .sorted(Comparator.comparing(JavaClass::getName))
                .forEach(type -> actual.addAll(signatures(type)));
        actual.add("flags of the command");
        flags().forEach(flag -> actual.add("  " + flag));
        assertFalse(String.join("\n", actual).contains(".internal."), "a public signature names an internal type");
        if (Boolean.getBoolean("api.update")) {
            Files.writeString(LIST, String.join("\n", actual) + "\n");
        }
        assertEquals(
                String.join("\n", Files.readAllLines(LIST)),
                String.join("\n", actual),
                "The public API has changed. Nothing may be removed or altered; to record an addition, run with"
                        + " -Dapi.update=true.");
    }

    private static boolean isSupported(JavaClass type) {
        var modifiers = type.getModifiers();
        return (modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED))
                && !type.getName().contains(".internal.")
                && type.getEnclosingClass().map(PublicApiTest::isSupported).orElse(true);
    }

    /** Returns a type's declaration, and then its members in alphabetical order. */
    private static List<String> signatures(JavaClass type) {
        var text = new StringWriter();
        var out = new PrintWriter(text);
        String file = Path.of(type.getSource().orElseThrow().getUri()).toString();
        assertEquals(0, ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-protected", "-constants", file));
        List<String> lines = text.toString().replace("java.lang.", "").lines().toList();
        var declaration = lines.stream().filter(line -> line.endsWith(" {")).map(line -> line.replace(" {", ""));
        var members = lines.stream().filter(line -> line.startsWith("  ")).sorted();
        return Stream.concat(declaration, members).toList();
    }

    private static List<String> flags() {
        return Modules.CLASSES.stream()
                .flatMap(type -> type.getMembers().stream())
                .flatMap(member -> member.tryGetAnnotationOfType("picocli.CommandLine$Option").stream())
                .flatMap(option -> Stream.of((String[]) option.get("names").orElseThrow()))
                .distinct()
                .sorted()
                .toList();
    }
}
