package org.gramsteer.internal.ocp;

import java.util.List;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.ProblemFormulas;
import org.gramsteer.spi.ControlAffineSystem;

/**
 * An optimal control problem, in the parts that the solvers use. Nothing changes its arrays, so threads may share it.
 *
 * @param stated the problem as its user gave it, with a target that is free if none was given
 */
public record Ocp(
        Problem stated,
        double[] start,
        Horizon horizon,
        Cost cost,
        InputSet inputSet,
        TerminalConstraint terminal,
        PathConstraint path,
        ProblemFormulas formulas) {
    /** Reads a user's problem. */
    public static Ocp of(Problem given) {
        Problem problem = given.hasTarget() ? given : withFreeTarget(given);
        var cost = new Cost(problem);
        var formulas =
                ProblemFormulas.of(problem, cost.overNodes().isPresent() ? Optional.empty() : problem.runningCost());
        double from = problem.startTime();
        double to = problem.endTime();
        return new Ocp(
                problem,
                problem.start(),
                Horizon.of(
                        problem,
                        problem.system().jumps(from, to),
                        formulas.path().jumps(from, to),
                        cost.overNodes().map(sum -> sum.jumps(from, to)).orElse(new double[0])),
                cost,
                InputSet.of(problem.lowerLimits(), problem.upperLimits()),
                TerminalConstraint.of(problem),
                new PathConstraint(problem.lowerStateLimits(), problem.upperStateLimits(), problem.constraints()),
                formulas);
    }

    private static Problem withFreeTarget(Problem given) {
        Problem problem = given.to(given.start()).free(given.system().states().toArray(new String[0]));
        boolean asksNothing = Vectors.largest(problem.stateCost()) == 0
                && problem.runningCost().isEmpty()
                && problem.finalCost().isEmpty()
                && problem.constraints().isEmpty()
                && problem.endConditions().isEmpty()
                && !new PathConstraint(problem.lowerStateLimits(), problem.upperStateLimits(), List.of())
                        .limitsStates();
        if (asksNothing) {
            throw new BadInputException("the problem has no 'to', and nothing else to reach or to minimise", "to");
        }
        return problem;
    }

    /** Returns the system. */
    public ControlAffineSystem system() {
        return stated.system();
    }

    /** Returns this problem with its inputs unlimited. */
    public Ocp withoutInputLimits() {
        return new Ocp(stated, start, horizon, cost, inputSet.unlimited(), terminal, path, formulas);
    }

    /** Returns the same constraints with an energy for their cost, in which each bounded input is measured by its range. */
    public Ocp withEnergyAsCost() {
        double[] weights = cost.metric().clone();
        for (int j = 0; j < weights.length; j++) {
            double range = inputSet.high()[j] - inputSet.low()[j];
            weights[j] = range > 0 && Double.isFinite(range) ? 1 / (range * range) : weights[j];
        }
        return of(stated.withInputCost(weights)
                .withStateCost(0)
                .withRunningCost("0")
                .withFinalCost("0"));
    }

    /** Returns this problem with T fixed, at this time since t₀. */
    public Ocp endingAt(double span) {
        return new Ocp(stated, start, horizon.endingAt(span), cost, inputSet, terminal, path, formulas);
    }

    /** Describes all but the system, the start and the target. */
    public void describe(Description description) {
        horizon.describe(description);
        terminal.describe(system().states(), description);
        cost.describe(description);
        inputSet.describe(description);
        path.describe(description);
        if (!path.relations().isEmpty() || stated.runningCost().isPresent()) {
            description.numbers(
                    "numbers in the running cost and the constraints",
                    formulas.path().constants());
        }
        if (!terminal.conditions().isEmpty() || stated.finalCost().isPresent()) {
            description.numbers(
                    "numbers in the final cost and the end conditions",
                    formulas.end().constants());
        }
        stated.feedback().ifPresent(weights -> {
            description.numbers("feedback's state weights", weights.state());
            description.numbers("feedback's input weights", weights.input());
            description.numbers("feedback's final weights", weights.finalState());
        });
    }
}
