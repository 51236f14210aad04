package org.gramsteer.cli;

import java.io.IOException;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.SimulationResult;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.problem.GivenMotion;
import org.gramsteer.io.internal.result.ReportedSimulation;
import org.gramsteer.io.internal.result.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gramsteer simulate}. */
@Command(
        name = ReportedSimulation.COMMAND,
        description = "Integrate a problem under no control or a given one.",
        footer = {"", "Exit status: 0 completed, 1 stopped early, 2 bad input."},
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
final class SimulateCommand extends AnalysisCommand {
    @Option(names = "--gains", description = "Close the loop with the gains in the result's folder.")
    boolean gains;

    @Option(names = "--samples", paramLabel = "N", description = "Evenly spaced rows in the tables (1001).")
    @Nullable
    Integer samples;

    @Override
    public Integer call() throws IOException {
        TableOptions tables = tables(samples);
        ProblemFile file = main.prefetch().file(path);
        GivenMotion motion = motion(
                file, ReportedSimulation.COMMAND, gains ? GivenMotion.GainUse.ALWAYS : GivenMotion.GainUse.NEVER);
        SimulationResult simulation;
        try {
            simulation = motion.simulate(settings());
        } catch (BadInputException e) {
            throw file.locate(e);
        }
        String headline = !simulation.completed()
                ? "The simulation stopped early."
                : control == null ? "Simulated under no control." : "Simulated under the given control.";
        simulation.message().ifPresent(why -> main.terminal().tell("stopped: " + why));
        report(new ReportedSimulation(simulation, gains, seconds(), warned(simulation.warnings())), headline, tables);
        return simulation.completed() ? Exit.REACHED : Exit.NOT_REACHED;
    }
}
