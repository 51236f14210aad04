package org.gramsteer.io.internal.problem;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.array.ArrayOption;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.FileOptions;
import org.gramsteer.io.internal.table.GridEntries;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.NumberGrid;

/** Reads what {@code --guess} names: a {@link ResultFolder}, a {@link ControlFile} or a {@link WaypointTable}. */
public final class GuessFile {
    private GuessFile() {}

    /** Returns a guess in the problem's own time. */
    public static Guess read(Path path, Problem problem, Consumer<String> warnings) {
        if (Files.isDirectory(path)) {
            return ofResult(new ResultFolder(path), problem, warnings);
        }
        if (isControl(path, problem)) {
            return Guess.none().withControl(ControlFile.guess(path, problem, warnings));
        }
        ArrayOption table = open(path, warnings);
        return table.grid(
                any -> true,
                grid -> new WaypointTable(grid, grid.columnNames().get(), problem).guess(problem, table::warn));
    }

    static ArrayOption open(Path file, Consumer<String> warnings) {
        return ArrayOption.of(file, file.toString(), null, BadInputException::new)
                .with(FileOptions.NONE, warnings);
    }

    /** Returns all that the folder has and the problem can use. Another horizon is stretched to this one, with a warning. */
    private static Guess ofResult(ResultFolder folder, Problem problem, Consumer<String> warnings) {
        String table = Stream.of(ResultFolder.PIECES, "control")
                .filter(folder::has)
                .findFirst()
                .orElseThrow(() -> new BadInputException(folder.path()
                        + ": the folder of a solve is needed, but this has no control-pieces.csv or control.csv"));
        ControlFile control = ControlFile.of(folder.table(table), problem, warnings);
        HorizonStretch horizon = HorizonStretch.onto(problem, control.start(), control.end());
        Guess guess = folder.has(ResultFolder.TRAJECTORY)
                ? trajectory(folder, problem, warnings).over(horizon)
                : Guess.none().withEndTimes(List.of(horizon.newEnd()));
        Curve inputs = control.asGuess(problem, warning -> warnings.accept(folder.path() + ": " + warning));
        return withChosenValues(guess.withControl(inputs), folder.fields(), problem, horizon);
    }

    /** All its columns but the first are marked as states, since an input may have the same name. */
    private static WaypointTable trajectory(ResultFolder folder, Problem problem, Consumer<String> warnings) {
        Path file = folder.table(ResultFolder.TRAJECTORY);
        return open(file, warnings).grid(any -> true, grid -> {
            List<String> own = grid.columnNames().get();
            List<String> names = own.isEmpty() ? folder.columnNames(file) : own;
            Stream<String> states = names.stream().skip(1).map(name -> WaypointTable.STATE + name);
            return new WaypointTable(
                    grid, Stream.concat(names.stream().limit(1), states).toList(), problem);
        });
    }

    /** A miss may have left some of them without a value. */
    private static Guess withChosenValues(Guess guess, YamlOption fields, Problem problem, HorizonStretch horizon) {
        Map<String, Double> unknowns = new HashMap<>();
        fields.entriesUnder("unknowns").forEach((name, value) -> {
            if (!value.is("") && problem.unknowns().containsKey(name)) {
                unknowns.put(name, value.number());
            }
        });
        List<Double> phaseTimes = Stream.ofNullable(fields.entries().get("phaseTimes"))
                .filter(ends -> !ends.is(""))
                .flatMap(ends -> ends.items().stream())
                .filter(end -> !end.is(""))
                .map(end -> horizon.at(end.number()))
                .toList();
        boolean samePhases =
                !phaseTimes.isEmpty() && phaseTimes.size() == problem.phases().size();
        return (samePhases ? guess.withEndTimes(phaseTimes) : guess).withUnknowns(unknowns);
    }

    /** A control has pieces, or else a value of every input in each of its rows, no time twice, and nothing more. */
    private static boolean isControl(Path file, Problem problem) {
        List<String> inputs = problem.system().inputs();
        ArrayOption table = open(file, unused -> {});
        List<String> header = table.grid(any -> true, grid -> grid.columnNames().get());
        if (header.size() > 1 && WaypointTable.namesAState(header.subList(1, header.size()), problem)) {
            return false;
        }
        try {
            return table.grid(grid -> grid.columns() == 2 + inputs.size(), ControlFile::hasPieces)
                    || table.grid(grid -> grid.columns() == 1 + inputs.size(), grid -> hasAll(grid, inputs, header));
        } catch (BadInputException incomplete) {
            return false;
        }
    }

    /** Takes the header as it stands, as this grid may have lost whole times as an index. */
    private static boolean hasAll(NumberGrid grid, List<String> inputs, List<String> header) {
        List<String> names = grid.columnNames().get();
        if (grid.columns() != 1 + inputs.size()
                || grid.rows() < 2
                || (header.contains("t") && names.indexOf("t") != 0)) {
            return false;
        }
        try {
            Names.match(names.isEmpty() ? names : names.subList(1, names.size()), inputs);
        } catch (FileFault otherNames) {
            return false;
        }
        GridEntries cells = grid.entries();
        return IntStream.range(0, grid.rows())
                .noneMatch(row -> IntStream.range(0, grid.columns()).anyMatch(column -> cells.isMissing(row, column))
                        || (row > 0 && cells.at(row, 0) == cells.at(row - 1, 0)));
    }
}
