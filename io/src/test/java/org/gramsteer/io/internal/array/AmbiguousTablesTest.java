package org.gramsteer.io.internal.array;

import static org.gramsteer.io.internal.array.ArrayFileTest.assertRefused;
import static org.gramsteer.io.internal.array.FileOptionsTest.matrix;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.internal.table.FileOptions;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that could be read in two ways, for the nodes 10, 25 and 30. In the samples, | ends a line. */
class AmbiguousTablesTest extends InFolder {
    private static final List<String> NODES = List.of("10", "25", "30");

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            quoteCharacter = '`',
            value = {
                "v,refs|1.125,\"1,2\"|0.5,\"3,4\"|2,\"5,6\" > v > 1.125 0.5 2 >",
                "v,refs|1.125,\"1,2\"|2.375,\"3,4\"|2,\"5,6\" > v > 1.125 2.375 2 > was read as 1.125",
                "v;section|1,125;1.1|0,5;1.2|2;1.3 > v > 1.125 0.5 2 >",
                "v\tw|1,125\t0.5|2\t1|3\t1 > v > 1125 2 3 > only other columns",
                "v;w|1.125;1|0,5;1|2;1 > v > 1125 0.5 2 > row 2, column 1, '1.125', was read as 1125",
                "v;w|1.125;1|0,5;2|2;3 > w > 1 2 3 >",
                "1.125;0,5;2 > > 1125 0.5 2 > group thousands",
                "1.125,5;0,5;2 > > 1125.5 0.5 2 >",
                "bodyId,v|30,3|10,1|25,2 > v > 1 2 3 > 'bodyId' has the nodes' labels",
                ",v,label|0,3,30|1,1,10|2,2,25 > v > 1 2 3 > 'label' has the nodes' labels",
                "30,3|10,1|25,2 > 2 > 1 2 3 > '1' has the nodes' labels",
                "bodyId,v|10,3|25,1|30,2 > v > 3 1 2 >",
                "v,w|30,3|10,1|25,2 > v > 30 10 25 >",
                "1.O|2|3|4 > > 2 3 4 > '1.O' was taken for a header",
                "O.5|2|3|4 > > 2 3 4 > 'O.5' was taken for a header",
                "2020-01-02T12:00|2|3|4 > > 2 3 4 > looks like a number or a date",
                "2back|2|3|4 > > 2 3 4 >"
            })
    void aVectorIsRightAndItsGuessIsTold(
            String text, @Nullable String variable, String values, @Nullable String warning) throws IOException {
        ArrayOption file = variable == null ? file(text) : file(text).select(variable);
        assertArrayEquals(matrix(values)[0], file.vector(NODES));
        assertWarned(warning);
    }

    @Test
    void aKeyIsNoState() throws IOException {
        Map<String, double[]> states = file("bodyId,rest|30,3|10,1|25,2").states(NODES);
        assertEquals(List.of("rest"), List.copyOf(states.keySet()));
        assertArrayEquals(new double[] {1, 2, 3}, states.get("rest"));
    }

    @Test
    void numberedRowsOutOfOrderAreToldForNodesWithoutLabels() throws IOException {
        assertArrayEquals(
                new double[] {7, 5, 6}, file("cell,v|3,7|1,5|2,6").select("v").vector(List.of("x1", "x2", "x3")));
        assertWarned("numbered in another order");
    }

    @Test
    void aFramesNumbersKeepTheirValues() {
        ArrayOption frame = ArrayOption.of(MemoryArray.text("1.125\n\"2,5\"\n3.375\n"), "", BadInputException::new);
        assertArrayEquals(
                new double[] {1.125, 2.5, 3.375},
                frame.with(FileOptions.NONE, warnings::add).vector(NODES));
        assertWarned(null);
    }

    @Test
    void rowsAndColumnsOfDifferentNodesAreNotPassedOver() throws IOException {
        file("node,2,3,4|1,5,0,0|2,0,6,0|3,0,0,7").matrixLabels();
        assertTrue(warnings.toString().contains("labelled 1, 2, 3, but the columns 2, 3, 4"), warnings::toString);
        MemoryArray frame = MemoryArray.dense(Files.readAllBytes(ArrayFileTest.FIXTURES.resolve("matrix.npy")))
                .labelled(List.of("1", "2", "3"), List.of("2", "3", "4"));
        assertRefused(ArrayOption.of(frame, "", BadInputException::new)::matrix, "give both the same labels");
    }

    @Test
    void netcdfsValidRangeHoldsBeforeScaling() {
        Map<String, double[]> attributes =
                Map.of("valid_range", new double[] {0, 100}, "scale_factor", new double[] {2});
        NetcdfPacking packing = NetcdfPacking.of(name -> attributes.getOrDefault(name, new double[0]), Double.NaN, 0);
        assertEquals(200, packing.applyAsDouble(100));
        assertEquals(Double.NaN, packing.applyAsDouble(101));
        assertEquals(Double.NaN, packing.applyAsDouble(-999));
    }

    private void assertWarned(@Nullable String warning) {
        assertEquals(warning == null ? 0 : 1, warnings.size(), warnings::toString);
        assertTrue(warning == null || warnings.get(0).contains(warning), warnings::toString);
    }

    private ArrayOption file(String text) throws IOException {
        return ArrayFileTest.open(csv(text)).with(FileOptions.NONE, warnings::add);
    }
}
