package org.gramsteer.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.Spelling;
import org.gramsteer.internal.discovery.Jars;
import org.gramsteer.io.internal.output.WholeFile;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into a short message and an exit status. */
final class Failures {
    private static final int DEEPEST_CAUSE = 20;
    private static final int LONGEST_DETAIL = 400;

    private Failures() {}

    static int report(Throwable thrown, Terminal terminal) {
        Throwable failure =
                thrown instanceof ExecutionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (failure instanceof CancellationException || Thread.interrupted()) {
            terminal.tell("interrupted");
            return Exit.INTERRUPTED;
        }
        terminal.tell(describe(failure));
        if (System.getenv("GRAMSTEER_DEBUG") != null) {
            failure.printStackTrace(terminal.err());
        }
        return Exit.REFUSED;
    }

    private static String describe(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; depth < DEEPEST_CAUSE; depth++) {
            if (cause instanceof ParameterException e) {
                return misuse(e);
            } else if (cause instanceof BadInputException) {
                return String.valueOf(cause.getMessage());
            } else if (cause instanceof OutOfMemoryError) {
                return outOfMemory(cause);
            } else if (cause.getCause() == null) {
                break;
            }
            cause = cause.getCause();
        }
        if (cause instanceof IOException e && (failure == e || failure instanceof UncheckedIOException)) {
            return (e instanceof FileSystemException at ? at.getFile() + ": " : "") + WholeFile.reason(e);
        }
        return unexpected(cause);
    }

    private static String misuse(ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        String message = String.valueOf(failure.getMessage());
        if (message.equals("Missing required subcommand")) {
            message = "a command is needed: "
                    + String.join(", ", command.getSubcommands().keySet());
        } else if (failure instanceof UnmatchedArgumentException e
                && !e.getUnmatched().isEmpty()) {
            String word = e.getUnmatched().get(0);
            List<String> known = new ArrayList<>(command.getSubcommands().keySet());
            String kind = word.startsWith("-") ? "unknown option" : known.isEmpty() ? "unexpected" : "unknown command";
            known.addAll(command.getCommandSpec().optionsMap().keySet());
            message = kind + " '" + word + "'" + Spelling.suggestion(word.replaceFirst("=.*", ""), known);
        }
        return message + System.lineSeparator() + "See '"
                + command.getCommandSpec().qualifiedName() + " --help'.";
    }

    private static String outOfMemory(Throwable error) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory (" + error.getMessage() + ") with a heap of " + megabytes
                + " MB. Allow more, for example with GRAMSTEER_OPTS=-Xmx" + (megabytes / 256 + 1) + "g.";
    }

    /** Names the innermost class outside the JDK and its jar, which tell a plug-in's fault from ours. */
    private static String unexpected(Throwable cause) {
        String place = Arrays.stream(cause.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> " in " + withJar(frame.getClassName()))
                .orElse("");
        String detail = cause.toString().lines().findFirst().orElse("");
        return "failed" + place + ": " + detail.substring(0, Math.min(detail.length(), LONGEST_DETAIL))
                + System.lineSeparator()
                + "This is a fault of Gramsteer or of a plug-in. GRAMSTEER_DEBUG=1 shows where it arose.";
    }

    private static String withJar(String className) {
        try {
            return className + " of " + Jars.of(Class.forName(className, false, Failures.class.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError generated) {
            return className;
        }
    }
}
