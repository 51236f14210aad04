package org.gramsteer.cli;

import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands on the examples, so that the launcher can note which classes they load and store them. */
final class ClassArchiveTraining {
    private ClassArchiveTraining() {}

    /** Takes the folder of the examples, and a folder to write in. */
    public static void main(String[] arguments) {
        Path examples = Path.of(arguments[0]);
        String out = arguments[1];
        var terminal = new Terminal(System.out, System.err, true);
        String small = examples.resolve("pendulum.yaml").toString();
        String network = examples.resolve("mindy100.yaml").toString();
        String batch = examples.resolve("network-batch.yaml").toString();
        Main.run(terminal, "solve", small, "--out", out + "/small");
        Main.run(terminal, "solve", network, "--out", out + "/network");
        Main.run(terminal, "solve", examples.resolve("unicycle.yaml").toString(), "--method", "general");
        for (String constrained : List.of("crane.yaml", "least-time.yaml")) {
            Main.run(terminal, "solve", examples.resolve(constrained).toString());
        }
        Main.run(terminal, "batch", batch, "--out", out + "/batch");
        Main.run(terminal, "batch", examples.resolve("linear-batch.yaml").toString(), "--out", out + "/linear");
        Main.main(new String[] {"list"});
    }
}
