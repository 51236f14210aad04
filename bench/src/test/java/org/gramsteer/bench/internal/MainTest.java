package org.gramsteer.bench.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "scaling --backend smid | is none of [simd, ejml]",
                "kernels --backend nd4j-cpu | GRAMSTEER_PLUGINS",
                "scaling --nodes 100 | an odd number",
                "scaling --nodes 1 | the number of nodes",
                "scaling --max-dimension 1 | at least 2",
                "scaling --paper-nodes --nodes 11 | fixes the nodes"
            })
    void badOptionsAreRefusedBeforeAnyWork(String arguments, String message) {
        Path out = folder.resolve("out");
        assertTrue(refusal(arguments, out).contains(message));
        assertFalse(Files.exists(out));
    }

    @Test
    void aFileInPlaceOfTheFolderIsRefused() throws IOException {
        assertTrue(refusal("paper", Files.createFile(folder.resolve("file"))).contains("cannot write"));
    }

    private static String refusal(String arguments, Path out) {
        var errors = new StringWriter();
        String[] all = Stream.concat(Arrays.stream(arguments.split(" ")), Stream.of("--out", out.toString()))
                .toArray(String[]::new);
        assertEquals(2, Main.command().setErr(new PrintWriter(errors)).execute(all));
        return errors.toString();
    }
}
