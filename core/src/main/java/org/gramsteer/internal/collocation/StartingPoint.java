package org.gramsteer.internal.collocation;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** Where one start of collocation begins: its sizes, its first path with a free T, and its first penalty. */
record StartingPoint(Formulation formulation, DiscretePath path, double penalty) {
    /** A penalty this many times the first keeps a path near where it is. */
    static final double PENALTY_RANGE = 1000;

    /** A control that is not trusted is followed at this many times the first penalty. */
    private static final double GUESS_PENALTY_FACTOR = 10;

    /** Most steps are taken far from the answer, where this many points are accurate enough, at a third of the work of five. */
    private static final int FIRST_STAGES = 3;

    /** A free T starts at this share of its range for seed 0, and for others at the square of a share between these. */
    private static final double FIRST_SPAN = 1 / 3.0;

    private static final double[] SPAN_ROOTS = {0.15, 0.99};

    /** From this seed on, which an easy problem never comes to, every other one seeks a {@link Detour}. */
    private static final int FIRST_DETOUR = 3;

    /** A guessed T is kept this share of its range inside it. */
    private static final double SPAN_MARGIN = 1e-3;

    /**
     * Starts from the {@link FirstPath} of a seed, which also draws the first penalty and a free T.
     *
     * @param known an earlier answer, whose sizes and cost are then taken for those to expect
     */
    static StartingPoint seeded(Task task, int seed, @Nullable KnownAnswer known) {
        RandomGenerator random = new SplittableRandom(seed).split();
        double span = span(task, seed == 0 ? FIRST_SPAN : Math.pow(random.nextDouble(SPAN_ROOTS[0], SPAN_ROOTS[1]), 2));
        double factor = seed == 0 ? 1 : Math.pow(PENALTY_RANGE, random.nextDouble());
        FirstPath paths = nearLine(task, span, FIRST_STAGES, random);
        if (known != null) {
            paths.scales.learn(known.sizes(), known.control(), known.cost());
        }
        Optional<DiscretePath> detour = seed >= FIRST_DETOUR && seed % 2 == 1 ? Detour.find(paths) : Optional.empty();
        return detour.map(path -> of(paths, path, PENALTY_RANGE, false).keepingSides())
                .orElseGet(() -> of(paths, paths.seeded(seed), factor, false));
    }

    /** Starts as seed 0 does, with a penalty at which a virtual input may be as large as the system's own rates. */
    static StartingPoint loose(Task task) {
        StartingPoint start = seeded(task, 0, null);
        double turns = Math.max(1, Math.min(StiffScaling.STIFF, start.formulation.scales().turns));
        return new StartingPoint(start.formulation, start.path, start.penalty / (turns * turns));
    }

    /** Starts from an earlier solution, or as seed 0 does if that has no trajectory. It is to stay near one that is near an answer. */
    static StartingPoint following(Task task, OcpSolution earlier) {
        var control = new Control(task.inputSet, earlier.control());
        boolean trusted = earlier.error() < OcpSolution.NEAR;
        double span = Math.max(span(task, SPAN_MARGIN), Math.min(span(task, 1 - SPAN_MARGIN), control.span()));
        FirstPath paths = nearLine(task, span, trusted ? Radau.MAX_STAGES : FIRST_STAGES, new SplittableRandom(0));
        DiscretePath path = paths.following(control, earlier.states()).orElseGet(() -> paths.seeded(0));
        StartingPoint start = of(paths, path, trusted ? PENALTY_RANGE : GUESS_PENALTY_FACTOR, false);
        return !trusted
                        && earlier.states() != null
                        && task.settings.fullGuess().trajectory().isPresent()
                ? start.keepingSides()
                : start;
    }

    private StartingPoint keepingSides() {
        return new StartingPoint(formulation.keepingSides(), path, penalty);
    }

    /**
     * Starts from the system's motion under a control, or else under the least inputs, if it has one, and takes all sizes from that.
     * A target is likeliest to be within reach late, so a free T then starts late.
     */
    static Optional<StartingPoint> rolledOut(Task task, @Nullable Piecewise given) {
        Control control = given == null
                ? FirstPath.leastControl(
                        task, span(task, task.terminal.hasTarget() ? Math.pow(SPAN_ROOTS[1], 2) : FIRST_SPAN))
                : new Control(task.inputSet, given);
        return FirstPath.motion(task, control).map(motion -> {
            FirstPath paths =
                    along(task, motion.mesh().breaks(), motion, control, FIRST_STAGES, new SplittableRandom(0));
            return of(paths, paths.through(motion, control), 1, true);
        });
    }

    /** Returns the least control over the time that the system's fastest motion takes, if a free T would else start far later. */
    static Optional<Piecewise> brief(Task task) {
        double span = span(task, FIRST_SPAN);
        double turns =
                task.horizon.isFree() ? nearLine(task, span, FIRST_STAGES, new SplittableRandom(0)).scales.turns : 0;
        return FIRST_SPAN * turns > 1
                ? Optional.of(FirstPath.leastControl(task, span(task, FIRST_SPAN / turns))
                        .smooth())
                : Optional.empty();
    }

    private static double span(Task task, double share) {
        return task.horizon.shortest() + share * (task.horizon.span() - task.horizon.shortest());
    }

    private static FirstPath nearLine(Task task, double span, int stages, RandomGenerator random) {
        return along(
                task, new double[] {0, span}, new Polyline(task, span), t -> new double[task.inputs], stages, random);
    }

    /** Measures the sizes along some states and inputs, and chooses a first grid that is as fine as the steps that gave them. */
    private static FirstPath along(
            Task task, double[] steps, Curve states, Curve inputs, int stages, RandomGenerator random) {
        double span = steps[steps.length - 1];
        PathFunctions functions = task.functions();
        var scales = new Scales(task, functions, span, states);
        int lastStages = Collocation.stages(task);
        TimeGrid grid = GridControl.first(task, functions, scales, VariableLayout.of(lastStages, functions), steps);
        var paths = new FirstPath(
                task, functions, scales, VariableLayout.of(Math.min(lastStages, stages), functions), grid, random);
        scales.sizeDifferences(functions, grid);
        scales.measure(functions, new PathSamples(functions, task.horizon, scales, paths.through(states, inputs)));
        return paths;
    }

    private static StartingPoint of(FirstPath paths, DiscretePath path, double penaltyFactor, boolean rollsOut) {
        paths.raiseSlacks(path);
        return new StartingPoint(
                Formulation.of(paths.task, paths.functions, paths.scales, path, rollsOut),
                path,
                PenaltyRounds.FIRST_PENALTY * penaltyFactor);
    }
}
