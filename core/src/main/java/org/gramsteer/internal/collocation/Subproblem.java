package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.SmoothRates;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.nlp.AugmentedLagrangian;
import org.gramsteer.internal.nlp.InteriorPoint;
import org.gramsteer.internal.nlp.Retraction;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;

/** A problem on one grid, with the interior point method's iterate on it. */
final class Subproblem {
    /** An input's jump at a break is an error of the grid, and no switch, if it is below this share of the input's size. */
    private static final double JOINABLE = 1e-4;

    /** An inequality within this share of its size from zero is active, or kept from it only by the barrier. */
    static final double ACTIVE = 1e-2;

    final Task task;
    final PathFunctions functions;
    final Scales scales;
    final Transcription program;
    final InteriorPoint solver;

    /** Whether its steps end with a {@link Rollout}. They do without on a grid where the first one fails. */
    final boolean rollsOut;

    final Formulation formulation;

    private final AugmentedLagrangian lagrangian;
    private final double costScale;
    private DiscretePath path;

    /** The rows whose violations were last asked for, and those. */
    private double[] measured = {};

    private double[] violations = {};

    /**
     * Starts at a path.
     *
     * @param multipliers one for each row, or none at all
     * @param barrier the barrier parameter, in the cost's unit
     */
    Subproblem(
            Formulation formulation,
            DiscretePath first,
            double[] multipliers,
            double[] penalties,
            double barrier,
            double damping) {
        this.formulation = formulation;
        task = formulation.task();
        functions = formulation.functions();
        scales = formulation.scales();
        first.hold(functions.held);
        Retraction rollout = formulation.rollsOut() ? new Rollout(formulation, first) : Retraction.NONE;
        double[] rolledOut = formulation.rollsOut() ? rollout.of(first.values()) : null;
        rollsOut = rolledOut != null;
        path = rolledOut == null ? first : first.with(rolledOut);
        if (!rollsOut) {
            StateInterior.enter(task, scales, path, multipliers.length == 0 ? StateInterior.FIRST_MARGIN : 0);
        }
        program = new Transcription(formulation, path, rollsOut);
        double[] y = program.stiff.ofRows(Arrays.copyOf(multipliers, program.rows.size()));
        program.measureVariation(y);
        costScale = scales.cost();
        lagrangian = new AugmentedLagrangian(program.scaling.rows);
        lagrangian.set(y, onRows(penalties), barrier);
        solver = new InteriorPoint(
                program,
                rollsOut ? rollout : Retraction.NONE,
                lagrangian,
                path.values(),
                y,
                program.scaling.metric,
                costScale,
                damping);
        if (formulation.keepsSides()) {
            solver.keepWithinAllRows();
        }
    }

    /** Returns the same iterate on another grid or in another order, or on the same with the present scales. */
    Subproblem on(VariableLayout layout, TimeGrid grid, boolean newMultipliers, double[] penalties, double barrier) {
        WarmStart start = WarmStart.of(
                task,
                functions,
                program,
                formulation.curved().unwrapped(path(), task.inputSet),
                program.stiff.ofDefects(newMultipliers ? solver.multipliers() : lagrangian.anchors()),
                layout,
                grid,
                TimeMap.SAME,
                barrier);
        return new Subproblem(formulation, start.path(), start.multipliers(), penalties, barrier, solver.damping());
    }

    /** Returns whether an angle has turned between two points. */
    boolean isWrapped() {
        return formulation.curved().unwrapped(path(), task.inputSet).values() != path().values();
    }

    /** Returns an iterate at another path, which knows no multipliers. */
    Subproblem restartedAt(DiscretePath other, double[] penalties, double barrier) {
        return new Subproblem(formulation, other, new double[0], penalties, barrier, InteriorPoint.FIRST_DAMPING);
    }

    /** Sets the augmented Lagrangian's parameters, and if asked to, takes the iterate's multipliers for its own. */
    void update(boolean newMultipliers, double[] penalties, double barrier) {
        lagrangian.set(newMultipliers ? solver.multipliers() : lagrangian.anchors(), onRows(penalties), barrier);
        solver.refresh(0);
    }

    private double[] onRows(double[] penalties) {
        double[] raised = penalties.clone();
        Arrays.fill(raised, 0, rollsOut ? task.states : 0, Rollout.defectPenalty(Vectors.largest(penalties)));
        return raised;
    }

    /** Returns the iterate's path. */
    DiscretePath path() {
        if (path.values() != solver.variables()) {
            path = program.shape.with(solver.variables());
        }
        return path;
    }

    /** Returns the violation of each state's equation, and then of each requirement. */
    double[] violations() {
        if (measured != solver.rows()) {
            measured = solver.rows();
            violations = lagrangian.violations(measured, functions.groups(), costScale);
        }
        return violations;
    }

    /** Returns the norm of those. */
    double violation() {
        return Vectors.norm(violations());
    }

    /** Returns the Lagrangian, which is what the path will cost once it is feasible, to first order. */
    double costEstimate() {
        return solver.objective() + Vectors.dot(solver.multipliers(), solver.rows());
    }

    double dualGain() {
        return lagrangian.dualGain(solver.rows());
    }

    double dualityGap() {
        return lagrangian.dualityGap(solver.rows());
    }

    /** Returns by how much the cost can change when each variable does so by its own value: directly, and through the costates. */
    double sensitivity() {
        DiscretePath present = path();
        double[] y = program.stiff.ofDefects(solver.multipliers());
        int stages = present.layout().stages();
        double largest = 0;
        for (int interval = 0; interval < present.grid().intervals(); interval++) {
            int row = program.rows.defects(interval) + (stages - 1) * task.states;
            for (int i = 0; i < task.states; i++) {
                largest =
                        Math.max(largest, Math.abs(y[row + i] * present.values()[present.state(interval, stages) + i]));
            }
        }
        return solver.sensitivity() + largest / present.layout().radau().weights[stages - 1];
    }

    /** Returns how far the relaxed rates would carry any state from where the true ones do, relative to its size. */
    double relaxationGap() {
        program.samples.load(solver.variables());
        double[][] relaxed = program.samples.rates.values;
        double[][] exact = program.samples.rates.valuesOf(
                task.rates.smooth().map(SmoothRates::rates).orElse(functions.rates));
        int stages = path.layout().stages();
        double[] gaps = new double[task.states];
        for (int n = 0; n < exact.length; n++) {
            for (int i = 0; i < gaps.length; i++) {
                double weight =
                        program.samples.widths[n / stages] * path.layout().radau().weights[n % stages];
                gaps[i] += weight * Math.abs(relaxed[n][i] - exact[n][i]) / scales.of(1 + i);
            }
        }
        return Vectors.largest(gaps);
    }

    /** Returns about how many multiplications a factorisation takes. */
    double work() {
        return path.grid().intervals() * path.layout().workPerInterval();
    }

    /** Estimates the grid's errors at the iterate. */
    Refinement errors() {
        program.setLagrangianWeights(solver.variables(), solver.multipliers());
        return new Refinement(
                path(),
                new ResidualErrors(task, functions, scales, program, path(), program.stiff.defects(solver.rows())),
                new CostErrors(task, program, path(), solver.rows(), solver.multipliers()));
    }

    /** Returns whether some requirement along the way holds the iterate back. */
    boolean isConstrained() {
        return IntStream.range(0, path.grid().intervals())
                .anyMatch(interval ->
                        IntStream.range(0, program.rows.along.length).anyMatch(r -> isActive(r, interval)));
    }

    /** Returns whether a formula does so in an interval. */
    boolean isConstrained(int interval) {
        return IntStream.range(0, program.rows.along.length)
                .anyMatch(r -> program.rows.along[r].variable() < 0 && isActive(r, interval));
    }

    /** Returns whether one does so in an interval. */
    boolean isActive(int requirement, int interval) {
        RowLayout rows = program.rows;
        for (int m = 0; m < rows.combinations[requirement].length; m++) {
            if (solver.rows()[rows.row(interval, requirement) + m]
                    > -ACTIVE * program.scaling.size(requirement, interval)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a requirement at the end does so. */
    boolean isActiveAtEnd(int requirement) {
        PathFunctions.Requirement row = program.rows.atEnd[requirement];
        return row.equality()
                || solver.rows()[program.rows.endRow(requirement)] > -ACTIVE * scales.of(row, program.samples.atEnd);
    }

    /** Returns λ = p(T) in the targeted components. */
    double[] finalCostate() {
        VariableLayout layout = path.layout();
        int last = layout.stages() - 1;
        int row = program.rows.defects(path.grid().intervals() - 1) + last * task.states;
        double[] costate = new double[task.states];
        double[] y = program.stiff.ofDefects(solver.multipliers());
        for (int i : task.terminal.targeted()) {
            costate[i] = y[row + i] / layout.radau().weights[last];
        }
        return costate;
    }

    /** Returns a path's control, continuous where it should be, unless constraints depend on its exact polynomials. */
    static Piecewise control(Task task, DiscretePath path) {
        double[] joinable = Arrays.copyOfRange(path.magnitudes(), 1 + task.states, 1 + task.states + task.inputs);
        Piecewise control = JoinedControl.of(
                path,
                Vectors.times(task.problem.path().isEmpty() ? JOINABLE : 0, joinable),
                task.problem.hasOnly(Feature.OF_CURVED_COST));
        // A pinned input is put well beyond its limit, where its projection is exact and never switches.
        for (int at = 0; at < control.values().length; at++) {
            double pin = task.inputSet.low()[at % task.inputs];
            control.values()[at] =
                    task.inputSet.isPinned(at % task.inputs) ? pin + 1 + Math.abs(pin) : control.values()[at];
        }
        return task.problem.knots().held().project(control);
    }

    static OcpSolution guess(Task task, DiscretePath path, double[] multiplier, double error) {
        return new OcpSolution(control(task, path), multiplier, sizes(task, path), error, path.trajectory());
    }

    static StateSizes sizes(Task task, DiscretePath path) {
        return StateSizes.of(task.problem, Arrays.copyOfRange(path.magnitudes(), 1, 1 + task.states));
    }
}
