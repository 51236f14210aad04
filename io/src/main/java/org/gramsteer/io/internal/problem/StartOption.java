package org.gramsteer.io.internal.problem;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.array.ArrayOption;
import org.gramsteer.io.internal.table.Names;

/** Reads {@code --start}: a file, one number for all states, a number for each, or pairs {@code name=number} for some. */
final class StartOption {
    private static final String OPTION = "--start";

    private StartOption() {}

    static Problem applied(String text, Problem problem, Consumer<String> warnings) {
        List<String> states = problem.system().states();
        if (new File(text).isFile()) {
            ArrayOption file = GuessFile.open(Path.of(text), warnings);
            return problem.from(file.vector(states)).freeAtStart();
        }
        String[] items = text.split(",", -1);
        if (text.contains("=")) {
            return withPairs(items, problem);
        }
        double[] start = Stream.of(items).mapToDouble(StartOption::number).toArray();
        if (start.length != 1 && start.length != states.size()) {
            throw new BadInputException(OPTION + " needs one number, or one for each of " + Names.list(states)
                    + ", but has " + start.length);
        }
        return problem.from(start).freeAtStart();
    }

    private static Problem withPairs(String[] pairs, Problem problem) {
        List<String> states = problem.system().states();
        double[] start = problem.start();
        List<String> free = new ArrayList<>();
        IntStream.range(0, start.length).filter(problem::isFreeAtStart).forEach(i -> free.add(states.get(i)));
        for (String pair : pairs) {
            int sign = pair.lastIndexOf('=');
            if (sign < 0) {
                throw new BadInputException(OPTION + " names some states, but not that of " + Names.quote(pair));
            }
            String name = Names.tidy(pair.substring(0, sign));
            if (!states.contains(name)) {
                throw new BadInputException(
                        OPTION + " names " + Names.quote(name) + ", which is no state" + Names.hint(name, states));
            }
            start[states.indexOf(name)] = number(pair.substring(sign + 1));
            free.remove(name);
        }
        return problem.from(start).freeAtStart(free.toArray(String[]::new));
    }

    /** A constant formula, such as {@code pi/2}, is a number. */
    private static double number(String text) {
        var source = new Source(Path.of(OPTION), warning -> {});
        try {
            return new YamlOption(source, new YamlNode.Scalar(MemoryTree.NO_LINE, text.strip()), "").number();
        } catch (BadInputException e) {
            throw new BadInputException(
                    OPTION + " has " + Names.quote(text) + ", which is neither a finite number nor a file");
        }
    }
}
