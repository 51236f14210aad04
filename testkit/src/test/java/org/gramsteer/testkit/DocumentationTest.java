package org.gramsteer.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles every Java block of the README and of docs/. A block has statements, classes or both. It may use, and may
 * declare again, what the earlier blocks of its page declare.
 */
class DocumentationTest {
    private static final Path ROOT = Path.of("..");
    private static final String IMPORTS = "import org.gramsteer.*; import org.gramsteer.api.*;"
            + " import org.gramsteer.spi.*; import org.gramsteer.systems.*; import org.gramsteer.testkit.*;"
            + " import java.util.*; import java.nio.file.Path; import java.time.Duration;";

    @TempDir
    Path folder;

    @Test
    void everyJavaBlockCompiles() throws IOException {
        List<Path> pages;
        try (Stream<Path> files = Stream.concat(Files.list(ROOT), Files.list(ROOT.resolve("docs")))) {
            pages = files.filter(file -> file.toString().endsWith(".md")).toList();
        }
        assertTrue(pages.contains(ROOT.resolve("docs/extending.md")), "the pages are found");
        List<String> errors = new ArrayList<>();
        for (Path page : pages) {
            errors(Files.readString(page)).forEach(error -> errors.add(ROOT.relativize(page) + ":" + error));
        }
        assertEquals(List.of(), errors);
    }

    @Test
    void aMistakeIsFoundAtItsLine() throws IOException {
        String page = """
                ```java
                import java.math.BigInteger;
                var settings = Settings.defaults();
                ```
                Prose.
                ```java
                public class Whole { static BigInteger one = BigInteger.ONE; }
                settings.withColour(Whole.one);
                ```
                """;
        List<String> errors = errors(page);
        assertEquals(1, errors.size(), errors.toString());
        assertTrue(errors.get(0).startsWith("8: ") && errors.get(0).contains("withColour"), errors.get(0));
    }

    private List<String> errors(String page) throws IOException {
        if (!page.contains("```java")) {
            return List.of();
        }
        Path source = Files.writeString(folder.resolve("Page.java"), program(page));
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        try (var files = compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8)) {
            List<String> options = List.of("-proc:none", "-d", folder.toString());
            compiler.getTask(null, files, diagnostics, options, null, files.getJavaFileObjects(source))
                    .call();
        }
        return diagnostics.getDiagnostics().stream()
                .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
                .map(each -> each.getLineNumber() + ": " + each.getMessage(Locale.ROOT))
                .toList();
    }

    /** Makes each block a method of a class inside the one before, line for line with the page. */
    private static String program(String page) {
        var imports = new StringBuilder(IMPORTS);
        var body = new StringBuilder();
        int blocks = 0;
        boolean inside = false;
        for (String line : page.lines().map(String::strip).toList()) {
            if (line.startsWith("```")) {
                inside = line.equals("```java");
                body.append(inside ? "class B" + blocks++ + " { void run() throws Exception {" : "");
            } else if (inside && line.startsWith("import ")) {
                imports.append(line, 0, line.indexOf(';') + 1);
            } else if (inside && !line.startsWith("package ")) {
                body.append(line.replaceFirst("^public (?=(final |abstract )?(class|record|interface|enum) )", ""));
            }
            body.append('\n');
        }
        return imports + body.toString() + "}}".repeat(blocks);
    }
}
