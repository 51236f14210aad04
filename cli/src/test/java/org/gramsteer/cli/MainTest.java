package org.gramsteer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.gramsteer.api.BadInputException;
import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void listsWhatItFindsAndMarksTheDefaults() {
        Run run = Run.of("list");
        assertEquals(0, run.status());
        for (String name :
                new String[] {"unicycle ", "mindy ", "simd (default)", "ejml  ", "dop853 (default)", "hipparchus  "}) {
            assertTrue(run.out().contains("  " + name), run.out());
        }
    }

    @Test
    void theManualHasEveryOptionOfTheHelp() throws IOException {
        String manual = Files.readString(Path.of("../docs/command.md"));
        Run help = Run.of("solve", "--help");
        assertTrue(help.status() == 0 && help.out().contains("--regularization"), help.out());
        Pattern.compile("--[a-z-]+")
                .matcher(help.out())
                .results()
                .map(MatchResult::group)
                .forEach(option -> assertTrue(manual.contains(option), option));
    }

    @Test
    void tellsItsVersion() {
        assertTrue(Run.of("--version").out().matches("gramsteer \\d+\\.\\d+\\.\\d+\\S*\\R"));
    }

    @Test
    void aMissingOrMisspeltCommandExitsWithTwo() {
        assertEquals(2, Run.of().status());
        assertTrue(Run.of("slove", "a.yaml").err().contains("unknown command 'slove'; did you mean 'solve'?"));
    }

    @Test
    void everyFailureIsAShortMessage() {
        assertSaid(
                2, "out of memory (Java heap space)", new CompletionException(new OutOfMemoryError("Java heap space")));
        assertSaid(2, "gramsteer: no such state", new CompletionException(new BadInputException("no such state")));
        assertSaid(2, "out/result.json: permission denied", new AccessDeniedException("out/result.json"));
        assertSaid(
                2,
                "in org.gramsteer.cli.MainTest of "
                        + Path.of("target/test-classes").toAbsolutePath() + ": java.lang.NoClassDefFoundError: a/B",
                new NoClassDefFoundError("a/B"));
        assertSaid(2, "StackOverflowError", new StackOverflowError());
        assertSaid(2, "IllegalStateException: first", new IllegalStateException("first\n\tat a.B.c(B.java:1)"));
        assertSaid(130, "interrupted", new CancellationException());
    }

    @Test
    void aFailureInAGeneratedClassHasNoJar() {
        var failure = new IllegalStateException();
        failure.setStackTrace(new StackTraceElement[] {new StackTraceElement("a.Generated", "run", null, -1)});
        assertSaid(2, "failed in a.Generated: java.lang.IllegalStateException", failure);
    }

    private static void assertSaid(int status, String words, Throwable failure) {
        Run run = Run.capture(false, terminal -> Failures.report(failure, terminal));
        assertEquals(status, run.status());
        assertTrue(run.err().contains(words) && run.err().lines().count() <= 2, run.err());
    }
}
