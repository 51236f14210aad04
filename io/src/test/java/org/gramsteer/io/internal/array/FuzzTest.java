package org.gramsteer.io.internal.array;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.spi.Option;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damages good files at random: each must give an answer or a short refusal. {@code -Dfuzz=N} runs N times as many. */
class FuzzTest {
    private static final int SCALE = Integer.getInteger("fuzz", 1);
    private static final List<String> NODES = List.of("a", "b", "c");
    private static final String[] CELLS = {
        "0", "1", "2", "3", "-0.5", "1,5", "1e3", "a", "b", "c", "", "NaN", "#", "\"", "index", "é", ",", ";", " ",
        "\t", "\n"
    };
    private static final String[] YAML = {
        "[", "]", "{", "}", ": ", ", ", "\n", "\n  ", "- ", "&a ", "*a", "? ", "!!int ", "\"", "'", "|", "\\U", "\t",
        "---", "%YAML ", "free", "file", "name", "others", "1e999", "x", "0", ".", "/", "\0", "states"
    };

    private final Random random = new Random(20);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"plain.mat", "compressed.mat", "strings.mat", "v73.mat", "plain.h5", "matrix.npy", "csr.npz"})
    void binaryFiles(String name) throws IOException {
        byte[] good = Files.readAllBytes(ArrayFileTest.FIXTURES.resolve(name));
        for (int run = 0; run < SCALE * (good.length > 10_000 ? 10 : 40); run++) {
            byte[] bytes = Arrays.copyOf(good, run % 8 == 0 ? 1 + random.nextInt(good.length) : good.length);
            for (int hits = 1 + random.nextInt(2 + good.length / 500); hits > 0; hits--) {
                bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt() : 0x7f);
            }
            walk(ArrayFileTest.open(Files.write(folder.resolve("data"), bytes)), 3);
        }
    }

    @Test
    void tables() throws IOException {
        for (int run = 0; run < 500 * SCALE; run++) {
            StringBuilder text = new StringBuilder();
            String separator = pick(new String[] {",", ";", " ", "\t"});
            int columns = 1 + random.nextInt(4);
            for (int cell = 1, cells = columns * random.nextInt(6); cell <= cells; cell++) {
                text.append(random.nextInt(3) > 0 ? CELLS[random.nextInt(5)] : pick(CELLS));
                text.append(cell % columns == 0 ? "\n" : separator);
            }
            ArrayOption table = ArrayFileTest.open(Files.writeString(folder.resolve("data"), text));
            for (Runnable reading : List.<Runnable>of(
                    table::matrix,
                    table::matrixLabels,
                    table::labels,
                    () -> table.vector(NODES),
                    () -> table.states(NODES))) {
                String refusal = refusal(reading);
                assertTrue(!refusal.contains("damaged"), () -> refusal + "\n" + text);
            }
        }
    }

    @Test
    void problemFiles() throws IOException {
        String[] good = {
            "system:\n  inputs: [u]\n  parameters: {k: 2}\n  equations: {x: v, v: u - k*x}\nfrom: {x: k, others: 0}\n"
                    + "to: [1, free]\ntime: [0, 2]\ncost: {state: 1}\nlimits: {u: [-1, .inf]}\n",
            "system: {name: network, weights: [[0, 1], [2, 0]], labels: [a, b]}\nfrom: 0\nto: {file: p.yaml}\ntime: 1\n"
        };
        for (int run = 0; run < 400 * SCALE; run++) {
            StringBuilder text = new StringBuilder(pick(good));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), pick(YAML));
            }
            Path file = Files.write(folder.resolve("p.yaml"), text.toString().getBytes(UTF_8));
            String refusal = refusal(() -> ProblemFile.read(file).problem());
            assertTrue(refusal.isEmpty() || refusal.lastIndexOf(file.toString()) == 0, () -> refusal + "\n" + text);
        }
    }

    private static void walk(Option value, int depth) {
        refusal(value::matrix);
        refusal(value::labels);
        if (depth > 0) {
            refusal(() -> value.fields().forEach(field -> walk(value.get(field), depth - 1)));
            refusal(() -> value.elements().stream().limit(10).forEach(element -> walk(element, depth - 1)));
        }
    }

    /** Returns the message of a refusal, or nothing if there is none. Any other failure fails the test. */
    private static String refusal(Runnable reading) {
        try {
            reading.run();
            return "";
        } catch (BadInputException e) {
            assertTrue(e.getMessage().length() < 1200 && !e.getMessage().contains("\n"), e::getMessage);
            return e.getMessage();
        }
    }

    private String pick(String[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
