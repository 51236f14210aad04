package org.gramsteer.io.internal.array;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes random tables in random combinations of forms. Small whole numbers are the hard case: they look like indices. */
class TableFormsTest {
    private static final int RUNS = 600 * Integer.getInteger("fuzz", 1);
    private static final String[] SEPARATORS = {",", ", ", ";", "\t", " ", "   "};
    private static final String[] TITLES = {"", "", "", "Results\n", "Scan of subject 12\n\n", "# made in 2020, twice\n"
    };
    private static final double[] NUMBERS = {0, 1, 2, 3, -1, 0.5, -12.25, 100};

    private final Random random = new Random(7);

    @TempDir
    Path folder;

    @Test
    void everyFormGivesTheSameNumbers() throws IOException {
        List<String> wrong = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            int nodes = 3 + random.nextInt(4);
            int columns = run % 3 == 0 ? nodes : run % 3 == 1 ? 1 : 2 + random.nextInt(7);
            int variety = 2 + random.nextInt(NUMBERS.length - 1);
            double[][] table = new double[nodes][columns];
            for (double[] row : table) {
                Arrays.setAll(row, c -> NUMBERS[random.nextInt(variety)]);
            }
            String text = written(table);
            ArrayOption file = ArrayFileTest.open(Files.writeString(folder.resolve("table"), text));
            List<String> names =
                    IntStream.range(0, nodes).mapToObj(TableFormsTest::name).toList();
            try {
                double[][] read = run % 3 == 0
                        ? file.matrix()
                        : transposed(
                                run % 3 == 1
                                        ? List.of(file.vector(names))
                                        : List.copyOf(file.states(names).values()));
                if (!Arrays.deepEquals(table, read)) {
                    wrong.add(text + Arrays.deepToString(read) + "\n");
                }
            } catch (BadInputException e) {
                wrong.add(text + e.getMessage() + "\n");
            }
        }
        assertEquals(0, wrong.size(), () -> String.join("\n", wrong.subList(0, Math.min(25, wrong.size()))));
    }

    private String written(double[][] table) {
        String separator = SEPARATORS[random.nextInt(SEPARATORS.length)];
        boolean header = random.nextBoolean();
        boolean labels = random.nextBoolean();
        // "area 1,5" could as well be the label "area 1" and a number.
        boolean twofold = separator.startsWith(" ") && labels && table[0].length == 1;
        boolean decimalComma = !separator.startsWith(",") && !twofold && random.nextBoolean();
        boolean index = header && !labels && !separator.startsWith(" ") && random.nextBoolean();
        String end = random.nextInt(5) == 0 ? separator + "\r\n" : "\n";
        StringBuilder text = new StringBuilder(TITLES[random.nextInt(TITLES.length)]);
        if (header) {
            List<String> cells = new ArrayList<>(labels ? List.of("area") : index ? List.of("") : List.of());
            IntStream.range(0, table[0].length).forEach(c -> cells.add(index ? "" + c : "column_" + (char) ('a' + c)));
            text.append(String.join(separator, cells)).append(end);
        }
        for (int r = 0; r < table.length; r++) {
            List<String> cells = new ArrayList<>(labels ? List.of(name(r)) : index ? List.of("" + r) : List.of());
            for (double number : table[r]) {
                String cell = number == (int) number ? Integer.toString((int) number) : Double.toString(number);
                cells.add(decimalComma ? cell.replace('.', ',') : cell);
            }
            text.append(String.join(separator, cells)).append(end);
        }
        return text.toString();
    }

    private static String name(int index) {
        return "area_" + (char) ('a' + index);
    }

    private static double[][] transposed(List<double[]> columns) {
        double[][] rows = new double[columns.get(0).length][];
        Arrays.setAll(
                rows, r -> columns.stream().mapToDouble(column -> column[r]).toArray());
        return rows;
    }
}
