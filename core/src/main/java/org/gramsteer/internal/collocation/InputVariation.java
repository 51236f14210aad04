package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Legendre;
import org.gramsteer.internal.nlp.Front;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * A cost on how an input without a weight varies within an interval. It vanishes as the grid is refined. If nothing else is curved in the
 * input, its variance is charged, which stops chatter on a singular arc.
 *
 * <p>Radau's rule is not symplectic. Where the Hamiltonian has a term in both u and x, the rule adds ½ h² Hᵤₓ B m² to an interval's cost,
 * with m the input's highest Legendre moment. If that is negative, it rewards chatter on any grid, so its sign is reversed. A curved
 * input needs that too, as √(1 + u²) is about linear in a spike.
 */
final class InputVariation {
    /** What a variance of the input's own size costs, as a share of the objective. */
    private static final double SHARE = 1e-3;

    private final DiscretePath shape;
    private final Radau radau;
    private final int[] inputs;
    private final double[] varianceWeights;

    /** The weights of the points in m, and that of m² for each interval and input. */
    private final double[] moment;

    private final double[][] momentWeights;

    InputVariation(Task task, Scales scales, DiscretePath path, PathSamples samples) {
        shape = path;
        radau = path.layout().radau();
        inputs = IntStream.range(0, task.inputs)
                .filter(j -> !task.problem.knots().held().holds(j) && !task.controls.hasWeight(j))
                .toArray();
        varianceWeights = Arrays.stream(inputs)
                .mapToDouble(j -> isCurvedIn(task, samples, j)
                        ? 0
                        : SHARE * scales.objective() / path.grid().span() / Math.pow(scales.of(1 + task.states + j), 2))
                .toArray();
        moment = new double[radau.stages];
        Arrays.setAll(
                moment,
                point -> radau.weights[point]
                        * Legendre.values(radau.stages, 2 * radau.points[point] - 1)[radau.stages - 1]);
        momentWeights = Vectors.zeros(path.grid().intervals(), inputs.length);
    }

    private static boolean isCurvedIn(Task task, PathSamples samples, int input) {
        return task.rates.isCurvedIn(input)
                || Arrays.stream(samples.along).anyMatch(map -> map.diagonalEntry(1 + task.states + input) >= 0);
    }

    /** Returns whether it applies to any input. */
    boolean isNeeded() {
        return inputs.length > 0;
    }

    /** Takes Hᵤₓ B from samples that have their Jacobians, and their weights in the Lagrangian. */
    void measure(PathSamples samples) {
        samples.rates.differentiateTwice();
        Arrays.stream(samples.along).forEach(SampledMap::differentiateTwice);
        int states = shape.layout().states();
        for (int interval = 0; interval < momentWeights.length; interval++) {
            for (int n = 0; n < inputs.length; n++) {
                int variable = 1 + states + inputs[n];
                double sum = 0;
                for (int point = 0; point < radau.stages; point++) {
                    int sample = interval * radau.stages + point;
                    for (int i = 0; i < states; i++) {
                        double mixed = samples.rates.mixedDerivative(sample, variable, 1 + i);
                        for (SampledMap map : samples.along) {
                            mixed += map.mixedDerivative(samples.node(interval, point + 1), variable, 1 + i);
                        }
                        sum += mixed * samples.rates.slope(sample, i, variable);
                    }
                }
                momentWeights[interval][n] = 2 * shape.grid().width(interval) * Math.max(0, -sum);
            }
        }
    }

    /** Returns its value in an interval, and adds its gradient if that is asked for. */
    double value(double[] w, int interval, double @Nullable [] gradient) {
        double penalty = 0;
        for (int n = 0; n < inputs.length; n++) {
            double first = w[shape.input(interval, 0) + inputs[n]];
            for (int a = 0; a < radau.stages; a++) {
                double slope = 0;
                for (int b = 1; b < radau.stages; b++) {
                    slope += entry(interval, n, a, b) * (w[shape.input(interval, b) + inputs[n]] - first);
                }
                penalty += slope * (w[shape.input(interval, a) + inputs[n]] - first) / 2;
                if (gradient != null) {
                    gradient[shape.input(interval, a) + inputs[n]] += slope;
                }
            }
        }
        return penalty;
    }

    void addHessian(int interval, Front matrix) {
        VariableLayout layout = shape.layout();
        for (int n = 0; n < inputs.length; n++) {
            for (int a = 0; a < radau.stages; a++) {
                for (int b = a; b < radau.stages; b++) {
                    matrix.add(layout.input(a) + inputs[n], layout.input(b) + inputs[n], entry(interval, n, a, b));
                }
            }
        }
    }

    /** Returns its second derivative by an input's values at two points. Each row sums to zero. */
    private double entry(int interval, int n, int a, int b) {
        return varianceWeights[n]
                        * shape.grid().width(interval)
                        * radau.weights[a]
                        * ((a == b ? 1 : 0) - radau.weights[b])
                + momentWeights[interval][n] * moment[a] * moment[b];
    }
}
