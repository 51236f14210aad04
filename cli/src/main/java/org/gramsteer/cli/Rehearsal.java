package org.gramsteer.cli;

import java.nio.file.Path;

/** Runs the usual commands on the examples, so that the launcher can note which classes they load and store them. */
final class Rehearsal {
    private Rehearsal() {}

    /** Takes the folder of the examples, and a folder to write in. */
    public static void main(String[] arguments) {
        Path examples = Path.of(arguments[0]);
        String out = arguments[1];
        var terminal = new Terminal(System.out, System.err, true);
        Main.run(terminal, "solve", examples.resolve("pendulum.yaml").toString(), "--out", out);
        Main.run(terminal, "solve", examples.resolve("pendulum.yaml").toString(), "--method", "general");
        Main.run(terminal, "solve", examples.resolve("mindy100.yaml").toString(), "--out", out);
        Main.run(terminal, "batch", examples.resolve("network-batch.yaml").toString(), "--out", out + "/batch");
        Main.main(new String[] {"list"});
    }
}
