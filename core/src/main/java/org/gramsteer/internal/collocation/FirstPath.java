package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.Sparsity;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.HeldInputs;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.EvaluationBudget;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * The path from which collocation starts, drawn from a seed. Seed 0 is close to the straight line, which most often leads to
 * the lowest cost; for a stiff or a large system it follows the uncontrolled trajectory, and so starts on the slow manifold.
 * Of the others, a third follow the system's own motion under a random control, which makes about the right
 * number of turns where the inputs are weak beside the drift. The rest are the line with waves of any width.
 */
final class FirstPath {
    /** The height of the waves on seed 0, which only break a symmetry, and the greatest height, in sizes of a state. */
    static final double LOWEST_WAVES = 0.05;

    private static final double HIGHEST_WAVES = 0.5;

    /** Low waves may raise the rates by this factor. More shows a state that acts within a small part of its size. */
    private static final double MAX_RATE_GROWTH = 10;

    /** One seed in this many follows a random control. */
    private static final int SEEDS_PER_RANDOM_CONTROL = 3;

    /** With more states than this, some are sure to wind the wrong way round from a straight line. */
    private static final int FEW_STATES = 40;

    /** The number of sine waves that are added. */
    private static final int WAVES = 4;

    /** Of this many random controls, the one that ends nearest to the target is followed. */
    private static final int DRAWS = 8;

    /** A trajectory that needs more steps than this is escaping, or too fast for the grid, unless the system is stiff. */
    private static final int STEPS_PER_INTERVAL = 2;

    /** What a step of the explicit integrator takes, with its dense output. */
    private static final int EVALUATIONS_PER_STEP = 16;

    /** A first path needs no more accuracy than this. */
    private static final double TOLERANCE = 1e-4;

    /** The path is bent to the target as this power of the time, so that most of it stays a motion of the system. */
    private static final int BEND = 8;

    /** How far inside their limits inputs start, and slack variables above their bounds, as a share of their size. */
    private static final double MARGIN = 0.1;

    final Task task;
    final PathFunctions functions;
    final Scales scales;
    private final VariableLayout layout;
    private final TimeGrid grid;
    private final RandomGenerator random;

    FirstPath(
            Task task,
            PathFunctions functions,
            Scales scales,
            VariableLayout layout,
            TimeGrid grid,
            RandomGenerator random) {
        this.task = task;
        this.functions = functions;
        this.scales = scales;
        this.layout = layout;
        this.grid = grid;
        this.random = random;
    }

    /** Returns the {@link Polyline}, with inputs near zero. */
    DiscretePath line() {
        return through(new Polyline(task, grid.span()), t -> new double[task.inputs]);
    }

    /** Returns the path of a seed. */
    DiscretePath seeded(int seed) {
        Optional<DiscretePath> followed = seed % SEEDS_PER_RANDOM_CONTROL == 1
                ? drawn()
                : seed == 0 && (scales.stiff || task.states > FEW_STATES) ? following(rest(), null) : Optional.empty();
        if (followed.isPresent()) {
            return followed.get();
        }
        double height = seed == 0
                ? LOWEST_WAVES
                : HIGHEST_WAVES * Math.pow(LOWEST_WAVES / HIGHEST_WAVES, random.nextDouble() / 2);
        DiscretePath line = line();
        for (HeldInputs.Hold hold : seed == 0 ? List.<HeldInputs.Hold>of() : functions.held.auxiliary()) {
            Curve drawn = randomHold(hold);
            for (int n = 0; n < grid.intervals() * layout.stages(); n++) {
                int interval = n / layout.stages();
                line.values()[line.input(interval, n % layout.stages()) + hold.input()] =
                        drawn.at(grid.time(interval, 0.5))[0];
            }
        }
        return withWaves(line, height);
    }

    /** Draws an unknown, a start or durations: on either side of the guess, and mostly near it. */
    private Curve randomHold(HeldInputs.Hold hold) {
        double[] values = new double[hold.breaks().length - 1];
        for (int i = 0; i < values.length; i++) {
            double limit = (random.nextBoolean() ? task.inputSet.low() : task.inputSet.high())[hold.input()];
            double reach =
                    Double.isFinite(limit) ? limit : Math.copySign(2 * scales.of(functions.input(hold.input())), limit);
            values[i] = (1 - MARGIN) * reach * Math.pow(random.nextDouble(), 2);
        }
        return t -> new double[] {values[Breaks.intervalAt(hold.breaks(), t)]};
    }

    /** Returns the constant control nearest to zero that an interior point method can start from. */
    static Control leastControl(Task task, double span) {
        Piecewise control = Piecewise.zero(Mesh.over(task.horizon.endingAt(span).jumps()), task.inputs);
        for (int n = 0; n < control.values().length; n++) {
            double low = task.inputSet.low()[n % task.inputs];
            double high = task.inputSet.high()[n % task.inputs];
            boolean isOwn = n % task.inputs < task.problem.knots().held().controls();
            double margin = isOwn && Double.isFinite(high - low) ? MARGIN * (high - low) / 2 : 0;
            control.values()[n] = Math.max(low + margin, Math.min(high - margin, 0));
        }
        return new Control(task.inputSet, control);
    }

    /** Returns the states under a control before any size is known, unless there are none. */
    static Optional<Piecewise> motion(Task task, Control control) {
        Accuracy accuracy = Accuracy.of(
                TOLERANCE * TOLERANCE, OcpSolution.zero(task.problem).sizes().scales());
        return simulate(task, control, accuracy, trajectory -> trajectory.path.tabulate());
    }

    private Control rest() {
        Mesh mesh = Mesh.over(task.horizon.endingAt(grid.span()).jumps());
        return new Control(task.inputSet, Piecewise.zero(mesh, task.inputs));
    }

    /** Returns the path of a control along its states, which are integrated if they are not known, unless there are none. */
    Optional<DiscretePath> following(Control control, @Nullable Piecewise known) {
        return Optional.ofNullable(known)
                .or(() -> simulate(task, control, trajectory -> trajectory.path.tabulate()))
                .map(states -> bent(states, control))
                .filter(this::isDefined);
    }

    /** Returns the path through known states and inputs, with the inputs inside their limits. */
    DiscretePath through(Curve states, Curve inputs) {
        DiscretePath path = DiscretePath.through(layout, grid, task.start, states, inputs);
        for (PathFunctions.Cone cone : functions.cones) {
            for (int n = 0; n < grid.intervals() * layout.stages(); n++) {
                double t = path.time(n / layout.stages(), n % layout.stages());
                double norm = cone.norm().at(Arguments.of(task.horizon.clock(t), states.at(t), inputs.at(t)))[0];
                path.values()[
                                n / layout.stages() * layout.stride()
                                        + layout.of(n % layout.stages() + 1, cone.variable())] =
                        norm + MARGIN * scales.of(cone.variable());
            }
        }
        InputInterior.enter(
                functions.limits,
                path,
                (interval, input, coefficient, upper) -> MARGIN * scales.of(functions.input(input)));
        return path;
    }

    /** Puts each slack variable of a corner above its branches. */
    void raiseSlacks(DiscretePath path) {
        if (functions.inputs == task.inputs && functions.endSlacks == 0) {
            return;
        }
        PathSamples samples = new PathSamples(functions, task.horizon, scales, path);
        for (PathFunctions.Requirement bound : functions.along.requirements()) {
            for (int interval = 0;
                    interval < grid.intervals()
                            && bound.form() == PathFunctions.Form.MIXED
                            && bound.variable() >= functions.input(task.inputs);
                    interval++) {
                for (int node = 1; node <= layout.stages(); node++) {
                    int at = interval * layout.stride() + layout.of(node, bound.variable());
                    double branch = samples.value(bound.output(), samples.node(interval, node));
                    path.values()[at] = Math.max(path.values()[at], branch + MARGIN * scales.of(bound.variable()));
                }
            }
        }
        for (PathFunctions.Requirement bound : functions.atEnd.requirements()) {
            if (bound.variable() > task.states) {
                int at = samples.endIndex(bound.output().map(), bound.variable());
                path.values()[at] = Math.max(path.values()[at], samples.endValue(bound.output()));
            }
        }
    }

    /** Adds random waves that vanish at both ends, and lower ones while they lead to where a rate is huge or has no value. */
    DiscretePath withWaves(DiscretePath path, double highest) {
        double speed = speed(path);
        speed = Double.isFinite(speed) ? speed : Double.MAX_VALUE;
        for (double height = highest; height > TOLERANCE * highest; height /= 2) {
            double[] heights = new double[task.states * WAVES];
            for (int n = 0; n < heights.length; n++) {
                heights[n] = height * scales.of(1 + n / WAVES) * random.nextGaussian() / (1 + n % WAVES);
            }
            DiscretePath wavy = path.with(path.values().clone());
            for (int interval = 0; interval < grid.intervals(); interval++) {
                for (int point = 0; point < layout.stages(); point++) {
                    for (int wave = 0; wave < WAVES; wave++) {
                        double sine = Math.sin((wave + 1) * Math.PI * path.time(interval, point) / grid.span());
                        for (int i = 0; i < task.states; i++) {
                            wavy.values()[path.state(interval, point + 1) + i] += heights[i * WAVES + wave] * sine;
                        }
                    }
                }
            }
            if (highest > LOWEST_WAVES) {
                matchRates(wavy);
            }
            if (speed(wavy) <= MAX_RATE_GROWTH * (1 + speed) * (1 + 10 * height)) {
                return wavy;
            }
        }
        return path;
    }

    /** Where one state's rate depends on just one other state, as a position's does on its speed, makes that one match. */
    private void matchRates(DiscretePath path) {
        Sparsity pattern = functions.rates.jacobian();
        boolean[] matched = new boolean[task.states];
        SampledMap rates = new PathSamples(functions, task.horizon, scales, path).rates.differentiate();
        for (int i = 0; i < task.states; i++) {
            int other = pattern.starts()[i + 1] - pattern.starts()[i] == 1
                    ? pattern.columns()[pattern.starts()[i]] - 1
                    : -1;
            if (other < 0 || other >= task.states || other == i || matched[i] || matched[other]) {
                continue;
            }
            matched[other] = true;
            for (int sample = 0; sample < rates.values.length; sample++) {
                int interval = sample / layout.stages();
                int point = sample % layout.stages();
                double slope = path.states(interval, layout.radau().slopes[point])[i] / grid.width(interval);
                double change = (slope - rates.values[sample][i]) / rates.slope(sample, i, 1 + other);
                path.values()[path.state(interval, point + 1) + other] += Double.isFinite(change) ? change : 0;
            }
        }
    }

    private boolean isDefined(DiscretePath path) {
        return Double.isFinite(speed(path));
    }

    /** Returns the largest rate along a path, in sizes per horizon. It is NaN if any formula has no value. */
    private double speed(DiscretePath path) {
        var samples = new PathSamples(functions, task.horizon, scales, path);
        double largest = 0;
        for (double[] values : samples.rates.values) {
            for (int i = 0; i < values.length; i++) {
                largest = Math.max(largest, Math.abs(values[i]) * grid.span() / scales.of(1 + i));
            }
        }
        for (double[] values : samples.along[PathFunctions.FORMULAS].values) {
            if (!Double.isFinite(Vectors.largest(values))) {
                return Double.NaN;
            }
        }
        return Double.isInfinite(largest) ? Double.NaN : largest;
    }

    /** Follows the random control that ends nearest to the target. */
    private Optional<DiscretePath> drawn() {
        Control nearest = null;
        double least = Double.POSITIVE_INFINITY;
        for (int draw = 0; draw < DRAWS; draw++) {
            Control control = randomControl();
            long steps = scales.stiff
                    ? Integer.MAX_VALUE
                    : (long) STEPS_PER_INTERVAL * grid.intervals() + control.breaks().length;
            double distance = simulate(
                            task.with(new EvaluationBudget(EVALUATIONS_PER_STEP * steps)), control, this::distance)
                    .orElse(least);
            if (distance < least) {
                least = distance;
                nearest = control;
            }
        }
        return Optional.ofNullable(nearest).flatMap(control -> following(control, null));
    }

    /** An input with two limits ranges between them; any other from a third to ten times as strong as it must be to matter. */
    private Control randomControl() {
        double strength = Math.pow(30, random.nextDouble()) / 3;
        Mesh mesh = rest().smooth().mesh();
        double[] values = new double[mesh.size() * task.inputs];
        for (int n = 0; n < values.length; n++) {
            int j = n % task.inputs;
            double range = task.inputSet.high()[j] - task.inputSet.low()[j];
            values[n] = Double.isFinite(range)
                    ? task.inputSet.low()[j] + range * random.nextDouble()
                    : strength * scales.of(functions.input(j)) * random.nextGaussian();
        }
        for (HeldInputs.Hold hold : functions.held.auxiliary()) {
            Curve drawn = randomHold(hold);
            for (int node = 0; node < mesh.size(); node++) {
                values[node * task.inputs + hold.input()] =
                        drawn.at(mesh.nodes().times()[node])[0];
            }
        }
        return new Control(task.inputSet, functions.held.project(new Piecewise(mesh, values)));
    }

    /** Returns something of the trajectory under a control, unless it has none. */
    private <T> Optional<T> simulate(Task limited, Control control, Function<Trajectory, T> reading) {
        double[] sizes = new double[task.states];
        Arrays.setAll(sizes, i -> scales.of(1 + i));
        return simulate(limited, control, Accuracy.of(TOLERANCE, sizes), reading);
    }

    private static <T> Optional<T> simulate(
            Task task, Control control, Accuracy accuracy, Function<Trajectory, T> reading) {
        Task fixed = task.with(task.problem.endingAt(control.span()));
        try (var trajectory = new Trajectory(fixed, control, accuracy, new StepSizeHistory())) {
            return Optional.of(reading.apply(trajectory));
        } catch (IntegrationException e) {
            return Optional.empty();
        }
    }

    private double distance(Trajectory trajectory) {
        double[] miss = task.terminal.miss(trajectory.end);
        Arrays.setAll(miss, i -> miss[i] / scales.of(1 + i));
        return Vectors.norm(miss);
    }

    private DiscretePath bent(Piecewise states, Control control) {
        double[] miss = task.terminal.miss(states.at(grid.span()));
        DiscretePath path = through(t -> Vectors.plus(states.at(t), Math.pow(t / grid.span(), BEND), miss), control);
        return withWaves(path, LOWEST_WAVES / 10);
    }
}
