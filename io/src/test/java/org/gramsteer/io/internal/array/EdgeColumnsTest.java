package org.gramsteer.io.internal.array;

import static org.gramsteer.io.internal.array.ArrayFileTest.assertRefused;
import static org.gramsteer.io.internal.array.ArrayFileTest.fixture;
import static org.gramsteer.io.internal.array.FileOptionsTest.matrix;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.table.FileOptions;
import org.gramsteer.io.internal.table.FileOptions.EdgeDirection;
import org.gramsteer.spi.SparseMatrix;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which columns make an edge. Each sample leads from node 1 to 2 with the weight 5, and from 2 to 3 with 7; | ends a line. */
class EdgeColumnsTest extends InFolder {
    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            quoteCharacter = '`',
            value = {
                "pre\tpost\ttype\tsynapses|A\tB\tgap junction\t5|B\tC\tchemical\t7 > pre post synapses > 5 7",
                "Year,Head,N,Tail|2020,B,5,A|2021,C,7,B > tail head n > 5 7",
                "Year,Head,N,Tail|2020,B,5,A|2021,C,7,B > 4 2 3 > 5 7",
                "Year,Head,N,Tail|2020,B,5,A|2021,C,7,B > 4 head > 1 1",
                "source,target,weight|2,1,5|3,2,7 > target source weight > 5 7",
                "a,b|A,B|B,C > a b > 1 1",
                "1 2 5 1289241911|2 3 7 1289241941 > 1 2 3 > 5 7",
                "1 2 9|2 3 9 > 1 2 > 1 1",
                "A;pp;B;5,0|B;pd;C;7,0 > 1 3 4 > 5 7",
                "# A graph|# FromNodeId\tToNodeId\tn|1\t2\t5|2\t3\t7 > FromNodeId ToNodeId n > 5 7",
                "0 1 {'weight': 9, 'n': 5}|1 2 {'n': np.float64(7.0), 'weight': 9} > 1 2 n > 5 7",
                "0,1,{'a': {'n': 9}, 'b': 'n: 9', 'n': 5}|1,2,{'n': 7, 'c': [1, 2]} > 1 2 n > 5 7",
                "0 1 {'weight': 9}|1 2 {'weight': 9} > 1 2 > 1 1",
                "0 1 {\"weight\": 5}|1 2 {\"weight\": 7} > > 5 7",
                "0 1 {}|1 2 {} > > 1 1",
                "Unnamed: 0,source,target|0,1,2|1,2,3 > > 1 1",
                "index,source,target|7,1,2|3,2,3 > > 1 1",
                ",n1,n2,weight|0,1,2,5|1,2,3,7 > > 5 7",
                "ToNodeId,FromNodeId|2,1|3,2 > > 1 1",
                "# ToNodeId\tFromNodeId|2\t1|3\t2 > > 1 1",
                "bodyId_post,bodyId_pre,weight|2,1,5|3,2,7 > > 5 7",
                "bodyId_pre,bodyId_post,weight|A,B,5|B,C,7 > > 5 7",
                "source,target,weight|\"#a\",\"%b\",5|\"%b\",c,7|# a note, 2020, 3 > > 5 7",
                "\"#a\" b 5|b c 7 > > 5 7",
                "source,target,weight,ref|A,B,5.25,\"1,2\"|B,C,7,\"3,4\" > 1 2 3 > 5.25 7"
            })
    void chosenOrPlainColumnsNeedNoWarning(String text, @Nullable String columns, String weights) throws IOException {
        assertArrayEquals(chain(weights), file(text, columns).matrix());
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            quoteCharacter = '`',
            value = {
                "source,target,year|1,2,5|2,3,7 > 5 7 > 'year' was taken for the weights",
                "n1,n2,length|A,B,5|B,C,7 > 5 7 > columns: [n1, n2, length]",
                "id,neighbour,weight|A,B,5|B,C,7 > 5 7 > from the column 'id' to 'neighbour'",
                "source,target,weight|A,B,5|#c,A,9|B,C,7 > 5 7 > row 3, '#c A 9', and any others like it",
                "#c,A,9|A,B,5|B,C,7 > 5 7 > row 1, '#c A 9', and any others like it",
                "% sym unweighted|1 2|2 3 > 1 1 > 'edges: undirected'",
                "A;B;1.125|B;C;7,5 > 1125 7.5 > '1.125', was read as 1125",
                "pre,post,type,synapses|A,B,x,5|B,C,y,7 > 5 7 > left out: type",
                "source,target,count,weight|1,2,9,5|2,3,9,7 > 5 7 > left out: count",
                "source,target,type|1,2,x|2,3,y > 1 1 > the weight 1",
                "edge,source,target|1,1,2|2,2,3 > 1 1 > left out: edge",
                "0 1 {'fibres': 5}|1 2 {'fibres': 7} > 1 1 > columns: [1, 2, fibres]",
                "0 1 {'weight': 5, 'length': 9}|1 2 {'weight': 7} > 5 7 > left out: length",
                "0 1 {'weight': 5}|1 2 {} > 5 1 > or 1 where an edge lacks it",
                "V1 visual 5|visual Visual 7 > 5 7 > 'visual' and 'Visual' differ only in letter case",
                "source target weight|1 A B 5|2 B C 7|3 A C 0 > 5 7 > one name short",
                "index,n1,n2|0,1,2|1,2,3 > 1 1 > left out: index",
                "3|1 2 5|2 3 7 > 5 7 > row 1, '3', was left out",
                "Worm, 2020||source,target,weight|A,B,5|B,C,7 > 5 7 > row 1, 'Worm 2020', was left out"
            })
    void whatIsGuessedOrDroppedIsTold(String text, String weights, String warning) throws IOException {
        assertArrayEquals(chain(weights), file(text, null).matrix());
        assertEquals(1, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).contains(warning), warnings::toString);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            quoteCharacter = '`',
            value = {
                "pre,post,n|A,B,5 > pre post synapses > no such column as 'synapses'",
                "1 2 5|2 3 7 > pre post > no header",
                "% bip unweighted|% 3 2 2|1 1|1 2|2 1 > > bipartite",
                "%%MatrixMarket matrix coordinate real symmetric|3 3 2|2 1 5|3 2 7 > > this is a sparse matrix",
                "1 2 5|2 3 7 > 0 1 > count from 1 to 3",
                "a,b|1,2 > a 1 > one column twice",
                "pre,post,type|A,B,gap > pre post type > weight in row 2 is 'gap'",
                "0 1 {'fibres': 5} > 1 2 fibers > did you mean 'fibres'",
                "0 1 {'n': 5}|1 2 {} > 1 2 n > weight in row 2 is empty",
                "source,target,n,m|1,2,5,9|2,3,7,9 > > which column of the edges is their weight",
                "target,weight|1,5|2,7 > > which columns of the edges are their source and their target",
                "i j n|A B 5|Left PFC C 7 > i j n > row 3 has more than 3 cells"
            })
    void refusesWhatCannotBeChosen(String text, @Nullable String columns, String reason) throws IOException {
        assertRefused(file(text, columns)::matrix, reason);
    }

    @Test
    void aColumnThatIsNotReadHasNoSayInTheNotation() throws IOException {
        String text = "source,target,weight,refs|a,b,1.125,\"1,2\"|b,c,2.375,\"3,4\"";
        assertArrayEquals(
                chain("1.125 2.375"), file(text, "source target weight").matrix());
        assertTrue(warnings.get(0).contains("was read as 1.125"), warnings::toString);
    }

    @Test
    void theColumnsOfABinaryArrayAreChosenByNumber() {
        SparseMatrix edges =
                fixture("matrix.npy").with(options("2 3 1"), warnings::add).sparseMatrix();
        assertEquals(SparseMatrix.of(8, 8, new int[] {5, 0}, new int[] {0, 7}, new double[] {3, 6}), edges);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "columns: [1, 2] > weights.columns: this is for a list of edges",
                "edges: directed, columns: [1] > the source, the target and perhaps the weight",
                "edges: directed, columns: [1, 4] > from 1 to 3"
            })
    void theKeyIsChecked(String keys, String reason) throws IOException {
        Files.writeString(folder.resolve("e.csv"), "1,2,5\n");
        Path problem = Files.writeString(
                folder.resolve("p.yaml"),
                "system: {name: network, weights: {file: e.csv, " + keys + "}}\nfrom: 0\nto: 1\ntime: 1\n");
        assertRefused(() -> ProblemFile.read(problem).problem(), reason);
    }

    private static double[][] chain(String weights) {
        double[] both = matrix(weights)[0];
        return new double[][] {{0, 0, 0}, {both[0], 0, 0}, {0, both[1], 0}};
    }

    private static FileOptions options(@Nullable String columns) {
        return new FileOptions(
                null,
                null,
                EdgeDirection.DIRECTED,
                columns == null ? List.of() : List.of(columns.split(" ")),
                null,
                null);
    }

    private ArrayOption file(String text, @Nullable String columns) throws IOException {
        return ArrayFileTest.open(csv(text)).with(options(columns), warnings::add);
    }
}
