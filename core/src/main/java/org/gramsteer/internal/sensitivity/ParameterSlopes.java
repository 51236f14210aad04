package org.gramsteer.internal.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.internal.ProblemSource;
import org.gramsteer.api.internal.ProblemSources;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Parameters;
import org.gramsteer.internal.formula.RateFormulas;
import org.gramsteer.internal.formula.RateGradient;
import org.gramsteer.internal.formula.SystemText;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.mesh.AdaptiveQuadrature;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.network.BlockGradient;
import org.gramsteer.internal.network.FrameGradient;
import org.gramsteer.internal.network.HostProducts;
import org.gramsteer.internal.network.NodeGradient;
import org.gramsteer.internal.network.NodeSystem;
import org.gramsteer.internal.ocp.Extremal;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.SparseMatrix;
import org.gramsteer.spi.SystemProperty;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives by a system's parameters, drives and edges. All that stand in smooth rates alone come from one reverse pass along the answer.
 * Each of the others, which may also stand in a relation, a limit or a time, is left to the {@link LagrangianSlopes}. Until then all are NaN.
 */
final class ParameterSlopes {
    /** An integral below this share of the cost may be rounding error alone, as that by the coupling of nodes that move as one. */
    private static final double NOISE = 1e-13;

    final Map<String, double[]> values = new LinkedHashMap<>();
    final Map<String, double[]> parameters = new LinkedHashMap<>();
    final Map<String, double[]> drives = new LinkedHashMap<>();
    final Map<String, double[]> edges = new LinkedHashMap<>();
    final Map<String, SparseMatrix> matrices;
    final List<String> nodes;
    final List<String> warnings = new ArrayList<>();

    private final Problem problem;
    private final Ocp model;
    private final LinearAlgebraBackend backend;
    private final Optional<ProblemSource> source;
    private final @Nullable NodeGradient network;

    ParameterSlopes(Problem problem, Ocp model, LinearAlgebraBackend backend) {
        this.problem = problem;
        this.model = model;
        source = ProblemSources.of(problem);
        Optional<NodeSystem> system = problem.system().capability(NodeSystem.class);
        this.backend = backend;
        network = system.map(NodeSystem::gradient).orElse(null);
        nodes = system.map(NodeSystem::nodes).orElse(List.of());
        matrices = network == null ? Map.of() : network.matrices();
        if (network == null) {
            problem.system().capability(Parameters.class).ifPresent(own -> values.putAll(own.parameterValues()));
        } else {
            network.factors().forEach((name, value) -> values.put(name, new double[] {value}));
            values.putAll(network.values());
            network.drives().forEach((input, sums) -> drives.put(input, missing(sums)));
            network.edges().forEach((matrix, sums) -> edges.put(matrix, missing(sums)));
        }
        source.ifPresent(written -> values.keySet().retainAll(written.parameters()));
        values.forEach((name, given) -> parameters.put(name, missing(given)));
    }

    private static double[] missing(double[] like) {
        return Vectors.filled(like.length, Double.NaN);
    }

    /** A parameter that is an unknown is only its first guess, on which the least cost does not depend. */
    void differentiate(Extremal extremal, LagrangianSlopes slopes, double cost) {
        Map<String, double[]> atOnce = atOnce(extremal, NOISE * Math.abs(cost));
        Set<String> inNumbers = source.map(ProblemSource::parametersInNumbers).orElse(Set.of());
        values.forEach((name, value) -> {
            double[] known = inNumbers.contains(name) ? null : atOnce.get(name);
            if (problem.unknowns().containsKey(name)) {
                parameters.put(name, new double[1]);
            } else if (known != null) {
                parameters.put(name, checked(Text.quote(name), known));
            } else if (value.length == 1) {
                double slope = slopes.by(
                        Text.quote(name),
                        Math.abs(value[0]),
                        change -> inNumbers.contains(name)
                                ? source.orElseThrow().read(name, value[0] + change)
                                : problem.withParameter(name, value[0] + change));
                parameters.put(name, new double[] {slope});
            } else if (network != null && network.inJumps().contains(name)) {
                warnOfJump(name);
            } else if (inNumbers.contains(name)) {
                warnOfNumbers(name);
            }
        });
        matrices.keySet().stream().filter(inNumbers::contains).forEach(matrix -> {
            edges.computeIfPresent(matrix, (same, sums) -> missing(sums));
            warnOfNumbers(matrix);
        });
    }

    private void warnOfNumbers(String name) {
        warnings.add("There are no sensitivities to " + Text.quote(name)
                + ", since it has many values, and the problem's own numbers are computed from them.");
    }

    /** The system itself may lack the jumps for which its derivatives are refused. */
    private Map<String, double[]> atOnce(Extremal extremal, double noise) {
        try {
            return network != null ? ofNetwork(network, extremal, noise) : ofRates(extremal, noise);
        } catch (BadInputException refusal) {
            if (network != null) {
                warnings.add("There are no sensitivities to drives, edges and values by node: with every term of the"
                        + " equations present, " + refusal.getMessage() + ".");
            }
            return Map.of();
        }
    }

    /** Returns the answer's breaks with the jumps that a gradient has between two of the system's own times. */
    private double[] breaks(Extremal extremal, BiFunction<Double, Double, double[]> jumps) {
        double[] own = extremal.breaks();
        double origin = model.horizon().origin();
        return Breaks.with(
                own,
                Arrays.stream(jumps.apply(origin, origin + own[own.length - 1]))
                        .map(t -> t - origin)
                        .toArray());
    }

    private void integrateOnBlocks(BlockGradient gradient, Extremal extremal, double noise) {
        AdaptiveQuadrature.Integrands rows = times -> {
            Extremal.AnswerSamples at = extremal.at(times);
            return gradient.rows(at.times(), at.states(), at.inputs(), at.costates());
        };
        integrate(
                rows,
                breaks(extremal, gradient::jumps),
                extremal,
                noise,
                (values, rule) -> gradient.add(values, rule.weights()));
    }

    private void integrateOnGrid(NodeSystem system, NodeGradient sums, GridExtremal extremal, double noise) {
        try (var products = new HostProducts(backend)) {
            var gradient = new FrameGradient(problem, system, sums, products);
            var quadrature = new GridQuadrature(extremal, gradient, products);
            integrate(quadrature::rows, breaks(extremal, gradient::jumps), extremal, noise, quadrature::add);
            quadrature.finish();
        }
    }

    /** Finds the panels that resolve some rows, and hands on their values there. Those of a row that none resolve are NaN. */
    private static void integrate(
            AdaptiveQuadrature.Integrands rows,
            double[] breaks,
            Extremal extremal,
            double noise,
            BiConsumer<double[][], QuadratureRule> sum) {
        AdaptiveQuadrature.Integrals panels =
                AdaptiveQuadrature.of(rows, breaks, noise, extremal.quadratureTolerance());
        for (QuadratureRule rule : AdaptiveQuadrature.parts(panels.breaks())) {
            double[][] values = rows.at(rule.times());
            panels.unresolved().stream().forEach(row -> Arrays.fill(values[row], Double.NaN));
            sum.accept(values, rule);
        }
    }

    private Map<String, double[]> ofNetwork(NodeGradient gradient, Extremal extremal, double noise) {
        NodeSystem system = problem.system().capability(NodeSystem.class).orElseThrow();
        if (extremal instanceof GridExtremal onGrid) {
            integrateOnGrid(system, gradient, onGrid, noise);
        } else {
            String summed =
                    model.cost().summed() == null ? null : problem.runningCost().orElseThrow();
            integrateOnBlocks(new BlockGradient(system, summed, gradient, backend), extremal, noise);
        }
        gradient.drives()
                .forEach((input, sums) -> drives.put(input, checked("the drive of " + Text.quote(input), sums)));
        gradient.edges().forEach((matrix, sums) -> {
            if (gradient.inJumps().contains(matrix)) {
                warnOfJump(matrix);
            } else {
                edges.put(matrix, checked(Text.quote(matrix), sums));
            }
        });
        Map<String, double[]> known = new LinkedHashMap<>(gradient.parameters());
        known.keySet().removeAll(gradient.inJumps());
        return known;
    }

    private Map<String, double[]> ofRates(Extremal extremal, double noise) {
        RateFormulas formulas = problem.system().capability(RateFormulas.class).orElse(null);
        SystemText text = problem.system().capability(SystemText.class).orElse(null);
        if (formulas == null || text == null || values.isEmpty() || !hasPlainRates(formulas)) {
            return Map.of();
        }
        var gradient = new RateGradient(formulas, text, otherFormulas(problem));
        if (gradient.names().isEmpty()) {
            return Map.of();
        }
        AdaptiveQuadrature.Integrals sums = AdaptiveQuadrature.of(
                times -> rows(gradient, extremal.at(times)), breaks(extremal, gradient::jumps), noise);
        Map<String, double[]> known = new LinkedHashMap<>();
        for (int k = 0; k < gradient.names().size(); k++) {
            // A difference may still have a value, as that of x^k has at x = 0.
            if (Double.isFinite(sums.values()[k]) && !sums.unresolved().get(k)) {
                known.put(gradient.names().get(k), new double[] {sums.values()[k]});
            }
        }
        return known;
    }

    private double[][] rows(RateGradient gradient, Extremal.AnswerSamples at) {
        double[][] byTime = new double[at.times().length][];
        Arrays.setAll(
                byTime,
                n -> gradient.at(
                        at.times()[n],
                        part(at.states(), n, model.states()),
                        part(at.inputs(), n, model.inputs()),
                        part(at.costates(), n, model.states())));
        double[][] rows = new double[byTime[0].length][];
        Arrays.setAll(
                rows,
                k -> Arrays.stream(byTime).mapToDouble(slopes -> slopes[k]).toArray());
        return rows;
    }

    /** Returns whether the solvers have seen the rates as they are written, and no jump in them escapes the reverse pass. */
    private boolean hasPlainRates(RateFormulas formulas) {
        return addsNothing(problem, model)
                && problem.unknowns().isEmpty()
                && problem.limitFormulas().isEmpty()
                && problem.referenceFormulas().isEmpty()
                && !formulas.hasTables()
                && !formulas.mentionsFinalTime()
                && !problem.system().declares(SystemProperty.JUMPS_WITH_STATE);
    }

    /** Returns whether a model has the states, the inputs and the time of the stated problem. */
    static boolean addsNothing(Problem problem, Ocp model) {
        return problem.phases().isEmpty()
                && model.states() == problem.system().states().size()
                && model.inputs() == problem.system().inputs().size();
    }

    /** Returns a problem's costs and relations. */
    static List<String> otherFormulas(Problem problem) {
        return Stream.of(
                        problem.runningCost().stream(),
                        problem.finalCost().stream(),
                        problem.constraints().stream(),
                        problem.endConditions().stream())
                .flatMap(formulas -> formulas)
                .toList();
    }

    private static double[] part(double[] vectors, int index, int length) {
        return Arrays.copyOfRange(vectors, index * length, (index + 1) * length);
    }

    private double[] checked(String subject, double[] derivatives) {
        if (!Arrays.stream(derivatives).allMatch(Double::isFinite)) {
            warnings.add(
                    "The sensitivity to " + subject
                            + " is missing where the equations have no derivative by it, or one that varies too fast to be integrated.");
        }
        return Arrays.stream(derivatives)
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }

    private void warnOfJump(String name) {
        warnings.add("There is no sensitivity to " + Text.quote(name)
                + ": it has several values, and places a jump, a delay or a sample in time.");
    }
}
