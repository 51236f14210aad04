package org.gramsteer.internal.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.GramianResult;
import org.gramsteer.api.Problem;
import org.gramsteer.api.ScalarFunction;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.ControllabilitySweep;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.search.Engine;
import org.gramsteer.internal.spectrum.SymmetricEigenvalues;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Chunks;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;

/** The Gramian along the trajectory of a given control, as users see it. */
public final class PathGramian implements GramianResult {
    /** The sweep holds some tens of matrices of this order, which is some hundreds of megabytes. As text, one takes 20 MB. */
    private static final int MAX_MATRIX_STATES = 1000;

    /** The traces need no matrix, but a column of the sweep for each state. On a sparse network of this size that takes an hour. */
    private static final int MAX_STATES = 20_000;

    /** The trajectory is as accurate as the sweep along it, and looser than the simulation that checks it. */
    private static final double TOLERANCE = 1e-11;

    /** Two integrations that end further apart than this share of a state's size leave fewer than six digits. */
    private static final double MAX_DOUBT = 1e-6;

    private final Problem problem;
    private final List<String> warnings;
    private final double[][] matrix;
    private final double[] eigenvalues;
    private final Map<String, Double> traces = new LinkedHashMap<>();

    private PathGramian(FixedProblem fixed, DrivenModel model) {
        problem = fixed.problem();
        warnings = new ArrayList<>(fixed.warnings());
        double[] byInput;
        try (Trajectory trajectory = trajectory(model)) {
            var sweep = new ControllabilitySweep(trajectory);
            matrix = swept(sweep, problem.system().states().size());
            byInput = sweep.traces();
        }
        if (!Double.isFinite(Vectors.largest(byInput))) {
            throw new IntegrationException("the Gramian has no finite value", 0);
        }
        problem.system().inputs().forEach(input -> traces.put(input, byInput[traces.size()]));
        eigenvalues = Arrays.stream(SymmetricEigenvalues.of(matrix))
                .map(value -> Math.max(0, value))
                .toArray();
        warnings.addAll(model.warnings());
        if (model.task.rates.hasUnlocatedJumps()) {
            warnings.add("The equations jump with the state or an input, and the Gramian does not see that."
                    + " Smooth the jump, as with tanh(k*x) for sign(x).");
        }
    }

    /**
     * Computes it for a problem of the engine's system.
     *
     * @throws IntegrationException if there is no trajectory, or the Gramian overflows
     */
    public static GramianResult of(Engine engine, Problem problem, GivenInputs inputs) {
        requireSize(problem);
        FixedProblem fixed = FixedProblem.of(motionOf(problem), inputs);
        var model = new DrivenModel(engine, fixed.problem(), inputs);
        if (!model.task.problem.knots().resets().isEmpty()) {
            throw new BadInputException(
                    "a Gramian cannot be carried across a reset; take the phases between resets one at a time",
                    "phases");
        }
        try {
            return new PathGramian(fixed, model);
        } catch (IntegrationException e) {
            double time = model.statedTime(Math.abs(e.time()));
            throw new IntegrationException(
                    "the motion or its linearisation cannot be followed past t = " + (float) time + ": "
                            + e.getMessage(),
                    time);
        }
    }

    private static void requireSize(Problem problem) {
        if (problem.system().inputs().isEmpty()) {
            throw new BadInputException("the system has no inputs, and so no Gramian", "system", "inputs");
        }
        int states = problem.system().states().size();
        if (states > MAX_STATES) {
            throw new BadInputException(
                    "a Gramian takes at most " + MAX_STATES + " states, as its sweep has a column for each;"
                            + " this system has " + states,
                    "system");
        }
    }

    /** Returns what decides the motion, without the target, the cost and the relations. */
    private static Problem motionOf(Problem stated) {
        List<String> states = stated.system().states();
        Problem motion = Problem.of(stated.system())
                .from(stated.start())
                .freeAtStart(IntStream.range(0, states.size())
                        .filter(stated::isFreeAtStart)
                        .mapToObj(states::get)
                        .toArray(String[]::new))
                .withFreeEndTime(stated.startTime(), stated.earliestEndTime(), stated.endTime())
                .withPhases(stated.phases());
        for (Map.Entry<String, double[]> unknown : stated.unknowns().entrySet()) {
            motion = motion.withUnknown(unknown.getKey(), unknown.getValue()[0], unknown.getValue()[1]);
        }
        for (Map.Entry<String, ScalarFunction> function : stated.functions().entrySet()) {
            motion = motion.withFunction(function.getKey(), function.getValue());
        }
        return motion;
    }

    /** A simulation gives the states' sizes, and a second opinion of the end point. */
    private Trajectory trajectory(DrivenModel model) {
        double span = model.task.horizon.span();
        Piecewise states = model.integrate(span);
        double[] sizes = StateSizes.of(model.task.problem, states.values()).scales();
        double floor = Math.ulp(Vectors.largest(sizes)) / TOLERANCE;
        double[] scales =
                Arrays.stream(sizes).map(size -> Math.max(size, floor)).toArray();
        var trajectory = Trajectory.under(
                model.task,
                model.applied(states, Mesh.over(model.breaks)),
                model::input,
                Accuracy.of(TOLERANCE, scales));
        double[] end = states.at(span);
        Arrays.setAll(end, i -> (end[i] - trajectory.end[i]) / Math.max(scales[i], Math.abs(end[i])));
        if (Vectors.largest(end) > MAX_DOUBT) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The trajectory is so sensitive that two integrations end %.1e of a state's size apart."
                            + " The Gramian is no more accurate than that.",
                    Vectors.largest(end)));
        }
        return trajectory;
    }

    /** Returns the matrix, or no rows if it is too large. The columns of the sweep then go in groups. */
    private double[][] swept(ControllabilitySweep sweep, int states) {
        if (states <= MAX_MATRIX_STATES) {
            double[] entries = sweep.matrix(states);
            double[][] rows = new double[states][states];
            for (int i = 0; i < states; i++) {
                for (int j = 0; j < states; j++) {
                    rows[i][j] = entries[i * states + j] / 2 + entries[j * states + i] / 2;
                }
            }
            return rows;
        }
        var groups = Chunks.of(states, MAX_MATRIX_STATES * MAX_MATRIX_STATES / states);
        for (int group = 0; group < groups.count(); group++) {
            sweep.addTraces(groups.first(group), groups.width(group));
        }
        warnings.add("The Gramian and its eigenvalues are given for at most " + MAX_MATRIX_STATES
                + " states. This system has " + states + ", so there is only the average controllability.");
        return new double[0][];
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public Optional<double[][]> matrix() {
        return matrix.length == 0
                ? Optional.empty()
                : Optional.of(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
    }

    @Override
    public double[] eigenvalues() {
        return eigenvalues.clone();
    }

    @Override
    public Map<String, Double> averageControllability() {
        return Collections.unmodifiableMap(traces);
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }
}
