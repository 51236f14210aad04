package org.gramsteer.io.internal.array;

import static org.gramsteer.io.internal.array.ArrayFileTest.A;
import static org.gramsteer.io.internal.array.ArrayFileTest.NAMES;
import static org.gramsteer.io.internal.array.ArrayFileTest.assertRefused;
import static org.gramsteer.io.internal.array.ArrayFileTest.fixture;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.internal.table.FileOptions;
import org.gramsteer.io.internal.table.FileOptions.EdgeDirection;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options of a file, and what is guessed without them. In the samples, | stands for a line end. */
class FileOptionsTest extends InFolder {
    private static final String SYMMETRIC = "0 2 1|2 0 3|1 3 0";

    static double[][] matrix(String rows) {
        return Arrays.stream(rows.split("\\|"))
                .map(row -> Arrays.stream(row.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "0,2,1|0,0,3|0,0,0 > symmetrize",
                "0,0,0|2,0,0|1,3,0 > symmetrize",
                "0,4,0|0,0,5|2,1,0 > symmetrize",
                ",2,1|,,3|,, > symmetrize missing",
                ",,|2,,|1,3, > symmetrize missing",
                "# Title,,,|,a,b,c|a,,2,1|b,,,3|c,,, > symmetrize missing",
                "n/a 2 1|2 NaN 3|1 3 NA > missing",
                ",2,1|2,,3|1,3, > missing",
                "0;2;1;|2;;3;|1;3;0; > missing",
                ",0,1,2|0,,2,1|1,2,,3|2,1,3, > missing names",
                "9,7,5|0,2,1|2,0,3|1,3,0 > names",
                "0,9,7,5|9,0,2,1|7,2,0,3|5,1,3,0 > names",
                "9,0,2,1|7,2,0,3|5,1,3,0 > names",
                "a,b,c,note|0,2,1,|2,0,3,odd|1,3,0, > none",
                "0 1 2|0 2 1|1 2 3 > undirected",
                "1,2,2|2,1,2|3,1,1|2,3,3 > undirected",
                "# a comment|from;to;w|1;2;2,0|1;3;1|2;3;3 > undirected",
                "0 1 {'weight': 2.0}|0 2 {'weight': 1}|1 2 {'weight': np.int64(3)} > undirected",
                "0.0e0 1.0e0 2|0 2 1|1 2 3 > undirected",
                "0 1 2,0|0 2 1|1 2 3 > undirected",
                ",target,note,Weight,source|0,2,,2,1|1,3,,1,1|2,3,,3,2 > undirected",
                "1005 2001 3|1001 1005 2|1001 2001 1 > undirected names",
                "0 1 2|0 2 nan|1 2 3|0 2 1 > undirected missing",
                "0 1 4|0 2 2|2 1 6|2 0 0 > directed none"
            })
    void anOptionSettlesTheReadingWithNoWarning(String text, String options) throws IOException {
        ArrayOption file = file(text, options);
        double[][] expected = matrix(options.startsWith("directed") ? "0 0 0|4 0 6|2 0 0" : SYMMETRIC);
        assertArrayEquals(expected, file.matrix());
        assertEquals(SparseMatrix.of(expected), file.sparseMatrix());
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "0,2,1|0,0,3|0,0,0 > none > 0 2 1|0 0 3|0 0 0 > symmetrize: true",
                "132,126,104|0,2,1|2,0,3|1,3,0 > none > 0 2 1|2 0 3|1 3 0 > for a header",
                "1.32e+02 1.26e+02 1.04e+02|0 2 1|2 0 3|1 3 0 > none > 0 2 1|2 0 3|1 3 0 > for a header",
                "0,1,2|0,2,1|2,0,3|1,3,0 > none > 0 2 1|2 0 3|1 3 0 > names: false",
                "1,0,2,1|2,2,0,3|3,1,3,0 > none > 0 2 1|2 0 3|1 3 0 > column 1 was taken",
                "NaN,2,1|2,NaN,3|1,3,NaN > none > 0 2 1|2 0 3|1 3 0 > missing: 0",
                ",2,1|2,,3|1,3, > none > 0 2 1|2 0 3|1 3 0 > missing: 0",
                ",c,b,a|a,1,2,|b,3,,2|c,,3,1 > none > 0 2 1|2 0 3|1 3 0 > missing: 0",
                "0 1|0 1|1 0 > directed > 0 1|2 0 > more than once",
                "1 3 > directed > 0 0 0|0 0 0|1 0 0 > from 1 to 3",
                "left,right|a,b > directed > 0 0 0 0|1 0 0 0|0 0 0 0|0 0 1 0 > a header is written"
            })
    void aGuessIsToldWithTheOptionThatSettlesIt(String text, String options, String rows, String warning)
            throws IOException {
        assertArrayEquals(matrix(rows), file(text, options).matrix());
        assertEquals(1, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).startsWith("t.csv: ") && warnings.get(0).contains(warning), warnings::toString);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "0,NaN|1,0 > none > missing: 0",
                "0,inf|1,0 > missing > row 1, column 2 is 'inf'",
                "0,1,2|1,0|2,3,0 > missing > too short",
                "4,1,5|1,0,7 > symmetrize > 2 by 3",
                "source,target,weight|0,1,2|1,2,3|2,0,1 > none > edges: directed",
                "0 1 2|1 0 3 > undirected > nodes 0 and 1",
                "0 1 2|1 2 > directed > weight in row 2 is empty",
                "a,b,w|0,1,|1,2, > directed > weight in row 2 is empty",
                "0 1 x|1 2 3 > directed > weight in row 1",
                "a b 2.O|b c 3 > directed > weight in row 1",
                "0 1 2 3|1 0 3 4 > directed > more than 3 cells",
                "0.5 1|1 2 > directed > '0.5' is not a whole number",
                "1 720575940600000000 > directed > names: true"
            })
    void refusesWithThePlaceAndTheWayOut(String text, String options, String reason) throws IOException {
        assertRefused(file(text, options)::matrix, reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,1|1,0|0,2", ",a,b|r,1,1|p,1,0|q,0,2"})
    void anOblongMatrixKeepsItsFirstRow(String text) throws IOException {
        assertArrayEquals(matrix("1 1|1 0|0 2"), file(text, "none").matrix());
        assertEquals(List.of(), warnings);
    }

    @Test
    void falseKeepsATableAsItIs() throws IOException {
        FileOptions asItIs = new FileOptions(null, false, null, List.of(), false, null);
        assertArrayEquals(matrix("1 0 4|2 3 0"), file("1,0,4|2,3,0", asItIs).matrix());
        assertArrayEquals(
                matrix("0 2 1|0 0 3|0 0 0"), file("0,2,1|0,0,3|0,0,0", asItIs).matrix());
        assertEquals(List.of(), warnings);
    }

    @Test
    void normalizesAfterMirroring() throws IOException {
        // The eigenvalues of the mirrored matrix are 0 and ±5.
        double[][] read = file("0,3,4|0,0,0|0,0,0", new FileOptions(null, null, null, List.of(), true, 3.0))
                .matrix();
        assertArrayEquals(new double[] {0, 3.0 / 8, 4.0 / 8}, read[0], 1e-12);
        assertEquals(0.5, read[2][0], 1e-12);
        assertRefused(
                file("0,0|0,0", new FileOptions(null, null, null, List.of(), null, 0.0))::matrix, "must be positive");
        assertRefused(() -> file("1|2|3", "symmetrize").vector(NAMES), "'symmetrize' is for a matrix");
    }

    @Test
    void namedNodesComeInTheOrderOfTheirFirstEdges() throws IOException {
        ArrayOption edges = file("Source,Target|V1,Précuneus|Left PFC,V1", "directed");
        assertArrayEquals(matrix("0 0 1|1 0 0|0 0 0"), edges.matrix());
        assertEquals(Optional.of(NAMES), edges.matrixLabels());
        assertEquals(NAMES, edges.labels());
    }

    @Test
    void binaryArraysTakeTheOptionsToo() {
        ArrayOption holed =
                fixture("plain.mat").with(options("missing"), warnings::add).select("holed");
        assertArrayEquals(matrix("0 1 2|3 0 0|6 7 0"), holed.matrix());
        SparseMatrix edges =
                fixture("matrix.npy").with(options("directed"), warnings::add).sparseMatrix();
        assertEquals(SparseMatrix.of(8, 8, new int[] {1, 0}, new int[] {0, 3}, new double[] {2, 5}), edges);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "study,region,d,low,n|x,V1,3,,50|x,Précuneus,0,,50|x,Left PFC,5,,50",
                "long name,region,p,d,note|one,Left PFC,<0.01,5,|two,V1,0.2,3,odd|three,Précuneus,NA,0,",
                "d,,|3,,|0,,|5,,",
                "region,d,note|V1,3,|Précuneus,0,|Left PFC,5,"
            })
    void onlyTheChosenColumnMustHoldNumbers(String text) throws IOException {
        assertArrayEquals(A[1], file(text, "none").select("D").vector(NAMES));
        assertEquals(List.of(), warnings);
    }

    @Test
    void aVectorMayHaveAnEmptyColumnBesideItOrMissingCells() throws IOException {
        assertArrayEquals(
                A[1],
                file("region,d,note|V1,3,|Précuneus,0,|Left PFC,5,", "none").vector(NAMES));
        assertArrayEquals(A[1], file("V1,3|Précuneus,|Left PFC,5", "missing").vector(NAMES));
        assertArrayEquals(A[1], file("3|\"\"|5", "missing").vector(NAMES));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "V1 -1.5 0.0 3|Précuneus 2 10.25 3|Left PFC 1 1 1",
                "name x y z|V1 -1,5 0,0 3,0|Précuneus 2,0 10,25 3,0|Left PFC 1,0 1,0 1,5",
                "V1\t-1.5 0.0 3 None|Précuneus\t2 10.25 3 None|Left PFC\t1 1 1 None",
                "V1,-1.5,0.0,3|Précuneus,2,10.25,3|Left PFC,1,1,1",
                "1 V1|2 Précuneus|3 Left PFC",
                "# No. Name R G B A|0 Unknown 0 0 0 0|1 V1 9 9 9 0|2 Précuneus 9 8 9 0|3 Left PFC 9 9 7 0",
                "0\t???\t0\t0\t0|1\tV1\t9\t9\t9|2\tPrécuneus\t9\t9\t9|2\tPCUN\t9\t9\t9|3\tLeft PFC\t9\t9\t9",
                "0 0 0 0 \"Clear Label\"|1 9 9 9 \"V1\"|2 9 9 9 \"Précuneus\"|3 9 9 9 \"Left PFC\"",
                "V1|1 120 18 136 255|Précuneus|2 120 18 136 255|Left PFC|3 120 18 136 255",
                "Background|V1|Précuneus|Left PFC"
            })
    void labelsLeaveOutCoordinatesColoursAndTheBackground(String text) throws IOException {
        assertEquals(NAMES, file(text, "none").labels(3));
    }

    @Test
    void labelsKeepWhatBelongsToThem() throws IOException {
        assertEquals(
                List.of("Area 4", "Area 17"), file("Area 4|Area 17", "none").labels(2));
        assertEquals(
                List.of("Vis 1 2", "Vis 1 3"), file("Vis 1 2|Vis 1 3", "none").labels(2));
        assertEquals(List.of("Unknown", "V1"), file("0,Unknown|1,V1", "none").labels(2));
        assertEquals(
                List.of("a", "b"),
                file("name,Short|V1,a|V2,b", "none").select("short").labels(2));
        assertEquals(List.of(), warnings);
        assertEquals(List.of("b", "a"), file("2,b|1,a", "none").labels(2));
        assertTrue(warnings.get(0).contains("order of the rows"));
    }

    /** Makes options from their names. {@code missing} is 0. */
    static FileOptions options(String names) {
        List<String> given = List.of(names.split(" "));
        EdgeDirection edges = given.contains("undirected") ? EdgeDirection.UNDIRECTED : null;
        return new FileOptions(
                given.contains("missing") ? 0.0 : null,
                given.contains("names") ? true : null,
                given.contains("directed") ? EdgeDirection.DIRECTED : edges,
                List.of(),
                given.contains("symmetrize") ? true : null,
                null);
    }

    private ArrayOption file(String text, String options) throws IOException {
        return file(text, options(options));
    }

    private ArrayOption file(String text, FileOptions options) throws IOException {
        return ArrayFileTest.open(csv(text)).with(options, warnings::add);
    }
}
