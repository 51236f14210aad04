package org.gramsteer.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Reference;
import org.gramsteer.api.internal.ProblemSource;
import org.gramsteer.api.internal.ProblemSources;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.ProblemScopes;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.mesh.AdaptiveQuadrature;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.network.NodeFormulas;
import org.gramsteer.internal.ocp.Extremal;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.StateSizes;

/**
 * The derivatives by the start, the target and the final time. The first two are the costate at t₀ and the target's multipliers, unless the
 * ends stand in the problem's formulas too.
 */
final class EndSlopes {
    /** A free T that is further than this share of itself from both its limits is not held by them. */
    private static final double INTERIOR = 1e-4;

    private final Problem problem;
    private final Ocp model;
    private final Extremal extremal;
    private final LagrangianSlopes slopes;
    private final StateSizes sizes;
    private final double[] byReference;

    /** Whether the reference follows the ends, and is integrated in a rewritten time. */
    private final boolean hasRewrittenReference;

    EndSlopes(Problem problem, Ocp model, Extremal extremal, LagrangianSlopes slopes, StateSizes sizes) {
        this.problem = problem;
        this.model = model;
        this.extremal = extremal;
        this.slopes = slopes;
        this.sizes = sizes;
        boolean follows = problem.referenceRule().isPresent() && (model.cost().hasStateTerm() || model.nodes() != null);
        hasRewrittenReference = follows && !ParameterSlopes.addsNothing(problem, model);
        byReference = new double[model.states()];
        if (follows && !hasRewrittenReference) {
            double[] weights = extremal instanceof GridExtremal onGrid
                    ? Vectors.times(onGrid.stretch(), weightsOfNumbers(problem))
                    : model.cost().stateWeights();
            double[] reference =
                    model.nodes() != null ? problem.reference() : model.cost().reference();
            for (QuadratureRule rule : AdaptiveQuadrature.parts(extremal.breaks())) {
                double[] states = extremal.at(rule.times()).states();
                for (int at = 0; at < states.length; at++) {
                    int i = at % byReference.length;
                    byReference[i] +=
                            rule.weights()[at / byReference.length] * weights[i] * (reference[i] - states[at]);
                }
            }
        }
    }

    /** Returns the weights of the states whose reference is no formula. */
    private static double[] weightsOfNumbers(Problem problem) {
        double[] weights = problem.stateCost();
        List<String> states = problem.system().states();
        List<String> variables =
                problem.system().capability(NodeFormulas.class).orElseThrow().variables();
        for (String name : problem.referenceFormulas().keySet()) {
            int nodes = states.size() / variables.size();
            int first = states.contains(name) ? states.indexOf(name) : variables.indexOf(name) * nodes;
            Arrays.fill(weights, first, first + (states.contains(name) ? 1 : nodes), 0);
        }
        return weights;
    }

    double[] byStart() {
        boolean isCostate = model.nodes() != null || (!hasRewrittenReference && !mayReadStart());
        double[] costate = extremal instanceof GridExtremal onGrid
                ? onGrid.duals.byStart()
                : extremal.costate().at(0);
        double[] start = problem.start();
        double[] derivatives = new double[start.length];
        Arrays.setAll(
                derivatives,
                i -> problem.isFreeAtStart(i)
                        ? Double.NaN
                        : isCostate
                                ? costate[i] + (1 - targetShare(i)) * byReference[i]
                                : byComponent("from", i, change -> problem.from(moved(start, i, change))));
        return derivatives;
    }

    double[] byTarget() {
        double[] multipliers = extremal.byTarget();
        double[] target = problem.target();
        double[] derivatives = new double[target.length];
        Arrays.setAll(
                derivatives,
                i -> problem.isFree(i)
                        ? Double.NaN
                        : hasRewrittenReference
                                ? byComponent("to", i, change -> problem.to(moved(target, i, change)))
                                : multipliers[i] + targetShare(i) * byReference[i]);
        return derivatives;
    }

    /** Takes the answer's T. The limit that holds a free one is moved alone, as the other may be unable to. */
    double byTime(double endTime) {
        double start = problem.startTime();
        double earliest = problem.earliestEndTime();
        double latest = problem.endTime();
        double span = endTime - start;
        ProblemSource source = ProblemSources.of(problem).orElse(null);
        if (source != null
                && source.parametersInNumbers().contains(Scope.FINAL_TIME)
                && !source.parameters().contains(Scope.FINAL_TIME)) {
            return slopes.by("'time'", span, change -> source.read(Scope.FINAL_TIME, latest + change));
        }
        boolean isEarliest = endTime - earliest <= INTERIOR * span;
        boolean isLatest = latest - endTime <= INTERIOR * span;
        return !isEarliest && !isLatest
                ? 0
                : slopes.by(
                        "'time'",
                        span,
                        change -> problem.withFreeEndTime(
                                start, earliest + (isEarliest ? change : 0), latest + (isLatest ? change : 0)));
    }

    /** A sum over nodes calls matrices, and reads no other time. */
    private boolean mayReadStart() {
        return !problem.phases().isEmpty()
                || !problem.limitFormulas().isEmpty()
                || !problem.referenceFormulas().isEmpty()
                || ParameterSlopes.otherFormulas(problem).stream()
                        .skip(model.cost().summed() == null ? 0 : 1)
                        .anyMatch(ProblemScopes::mayReadOtherTimes);
    }

    /** Returns the derivative of a component of the reference by the target. The rest of it follows the start. */
    private double targetShare(int state) {
        Reference rule = problem.referenceRule().orElse(Reference.FROM);
        return rule == Reference.FROM || problem.isFree(state) ? 0 : rule == Reference.MIDPOINT ? 0.5 : 1;
    }

    private double byComponent(String key, int state, DoubleFunction<Problem> family) {
        return slopes.by(
                Text.quote(problem.system().states().get(state)) + " in '" + key + "'",
                sizes.known(state) ? sizes.size(state) : 0,
                family);
    }

    private static double[] moved(double[] vector, int component, double change) {
        double[] moved = vector.clone();
        moved[component] += change;
        return moved;
    }
}
