package org.gramsteer.internal.collocation;

import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.PointFunctions;
import org.gramsteer.internal.nlp.Retraction;
import org.gramsteer.internal.ocp.Horizon;
import org.gramsteer.internal.ocp.MethodOfMultipliers;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a path's states by those that its inputs lead to, solving the collocation equations interval after interval by Newton's
 * method. That is the Radau IIA integrator on the path's own grid (Hairer and Wanner 1996, §IV.8). Steps that end with it make a
 * feasible-path method, in which no virtual input can lower the cost. It fails where errors grow fast.
 */
final class Rollout implements Retraction {
    /** Past this growth of errors along a path, rounding alone moves its end by more than a finished path may miss by. */
    static final double MAX_ERROR_GROWTH = 1e6;

    /** Newton's method starts near its solution, so it is diverging if it needs more steps than this. */
    private static final int MAX_STEPS = 10;

    /** The step, in sizes of the states, after which no more than rounding errors are left. */
    private static final double LAST_STEP = 1e-9;

    /** After a step below this, the next one is as good with the same Jacobian. */
    private static final double SAME_JACOBIAN = 1e-5;

    /** The defects' penalty is this many times that of the constraints, which keeps each step on the linearised equations. */
    private static final double PENALTY_RATIO = 1e5;

    private final PathFunctions functions;
    private final Horizon horizon;
    private final Scales scales;
    private final DiscretePath shape;
    private final Radau radau;
    private final int states;
    private final Arguments[] points;
    private final SampledMap rates;
    private final PointFunctions divisors;
    private final double[] firstDivisors;

    /** Serves paths on the grid of this one. */
    Rollout(Formulation formulation, DiscretePath shape) {
        Task task = formulation.task();
        functions = formulation.functions();
        horizon = task.horizon;
        divisors = task.problem.path().formulas().divisors();
        firstDivisors = divisors.at(Arguments.of(horizon.origin(), task.start, new double[task.inputs]));
        scales = formulation.scales();
        this.shape = shape;
        radau = shape.layout().radau();
        states = shape.layout().states();
        points = new Arguments[radau.stages];
        double[] modes = scales.modes(shape.grid().arcOf(0).signs());
        for (int point = 0; point < points.length; point++) {
            points[point] = new Arguments(new double[1], new double[states], new double[functions.inputs], modes);
        }
        rates = new SampledMap(functions.rates, points);
    }

    /** Returns the penalty on the defects in the steps that end with a rollout, given the largest other penalty. */
    static double defectPenalty(double penalty) {
        return Math.min(MethodOfMultipliers.HIGHEST, PENALTY_RATIO * Math.max(PenaltyRounds.FIRST_PENALTY, penalty));
    }

    /** Returns a path's values with the new states, unless Newton's method fails. The old ones are its first guess. */
    @Override
    public double @Nullable [] of(double[] guess) {
        double[] w = guess.clone();
        double[] breaks =
                shape.grid().breaksAt(w, shape.parameter(shape.layout().endSlacks()));
        for (int interval = 0; interval < shape.grid().intervals(); interval++) {
            int start = shape.state(interval, 0);
            for (int n = 0; n < radau.stages * states; n++) {
                w[shape.state(interval, 1) + n] += w[start + n % states] - guess[start + n % states];
            }
            if (!solve(w, interval, breaks[interval], breaks[interval + 1]) || isPastPole()) {
                return null;
            }
        }
        return w;
    }

    private boolean solve(double[] w, int interval, double from, double to) {
        double[] modes = scales.modes(shape.grid().arcOf(interval).signs());
        System.arraycopy(modes, 0, points[0].modes(), 0, modes.length);
        for (int point = 0; point < points.length; point++) {
            points[point].time()[0] =
                    horizon.clock(Math.min(from + radau.points[point] * (to - from), Math.nextDown(to)));
            System.arraycopy(w, shape.input(interval, point), points[point].input(), 0, functions.inputs);
        }
        DenseLu factors = null;
        for (int count = 0; count < MAX_STEPS; count++) {
            for (int point = 0; point < points.length; point++) {
                System.arraycopy(w, shape.state(interval, point + 1), points[point].state(), 0, states);
            }
            rates.evaluate();
            factors = factors != null ? factors : new DenseLu(jacobian(radau, rates.differentiate(), 0, to - from));
            double[] step = factors.solve(defects(w, interval, to - from));
            double largest = 0;
            for (int n = 0, first = shape.state(interval, 1); n < step.length; n++) {
                w[first + n] -= step[n];
                largest = Math.max(largest, Math.abs(step[n]) / scales.of(1 + n % states));
            }
            factors = largest < SAME_JACOBIAN ? factors : null;
            if (!(largest > LAST_STEP)) {
                return largest <= LAST_STEP;
            }
        }
        return false;
    }

    /** A step can leap over a pole of the running cost, as the system cannot, and find it unbounded on the other side. */
    private boolean isPastPole() {
        for (Arguments point : points) {
            double[] values = divisors.at(point);
            for (int n = 0; n < values.length; n++) {
                if (values[n] * firstDivisors[n] < 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private double[] defects(double[] w, int interval, double width) {
        double[] defects = new double[radau.stages * states];
        shape.slopes(w, interval, defects, 0);
        for (int point = 0, n = 0; point < radau.stages; point++) {
            for (double rate : rates.values[point]) {
                defects[n++] -= width * rate;
            }
        }
        return defects;
    }

    /** Returns the derivative of an interval's defects by the states at its points, whose rates begin at some sample. */
    static double[][] jacobian(Radau radau, SampledMap rates, int firstSample, double width) {
        int states = rates.values[0].length;
        double[][] matrix = Vectors.zeros(radau.stages * states, radau.stages * states);
        for (int n = 0; n < matrix.length; n++) {
            int point = n / states;
            int i = n % states;
            for (int other = 0; other < radau.stages; other++) {
                matrix[n][other * states + i] = radau.slopes[point][other + 1];
            }
            for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                if (rates.columns[at] != Arguments.TIME && rates.columns[at] <= states) {
                    matrix[n][point * states + rates.columns[at] - 1] -=
                            width * rates.jacobians[firstSample + point][at];
                }
            }
        }
        return matrix;
    }
}
