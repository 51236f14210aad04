package org.gramsteer.backend.simd.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.gramsteer.spi.Block;
import org.junit.jupiter.api.Test;

/** Starts other JVMs, because a process settles its kernel and its threads once. */
class JvmOptionsTest {
    /** Prints the backend's description, and a digest of a product that is large enough to be shared. */
    public static void main(String[] arguments) {
        System.out.println(new SimdProvider().description());
        System.out.println(digest());
    }

    private static int digest() {
        try (var backend = new SimdProvider().create()) {
            Block a = backend.upload(600, 30, new Random(1).doubles(600 * 30).toArray());
            Block out = backend.upload(600, 600, new double[600 * 600]);
            backend.addProduct(0.1, a, false, a, true, out);
            return Arrays.hashCode(out.read());
        }
    }

    private static String run(String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(options));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), JvmOptionsTest.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }

    @Test
    void givesTheSameBitsWithoutTheVectorModuleOnAnyNumberOfThreads() throws Exception {
        assumeTrue(Fma.IN_HARDWARE);
        for (String threads : List.of("1", "7")) {
            String output = run("-D" + Team.THREADS_PROPERTY + "=" + threads);
            assertTrue(output.contains("without --add-modules jdk.incubator.vector"), output);
            assertTrue(output.contains(Integer.toString(digest())), output);
        }
    }

    @Test
    void noticesThatMultiplyAddsAreNotFused() throws Exception {
        assumeTrue(System.getProperty("java.vm.name").contains("Server VM"));
        String output = run("-XX:-UseFMA");
        assertTrue(output.contains("no fused multiply-add"), output);
    }
}
