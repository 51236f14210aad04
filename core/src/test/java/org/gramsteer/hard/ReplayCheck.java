package org.gramsteer.hard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.hard.PhaseReplay.PathPoint;

/**
 * Holds an answer against all that its problem states, along a {@link PhaseReplay}. A relation has one sign. If it begins with a state
 * or an input, it is in that variable's units.
 */
final class ReplayCheck {
    /** The default tolerance of 1e-8 of a size, with room for a relation that sums several states. */
    private static final double TOLERANCE = 5e-8;

    /** An inequality may be off by 1e-6 of its larger side, and the replay by a little more. */
    private static final double RELATION_TOLERANCE = 1.1e-6;

    /** The share by which a reported cost may differ from the replay's. */
    private static final double COST_TOLERANCE = 1e-6;

    /** A cost of about 1 that the solver has driven to 0 is known no better than this. */
    private static final double COST_FLOOR = 1e-12;

    /** The share of the horizon within which two times are one, after rounding at t₀. */
    private static final double TIME_ROUNDING = 1e-12;

    /** A corner inside a step costs the square of its length, which at this many steps is below the tolerance. */
    private static final int MAX_STEPS = 100_000;

    /** Each piece of the control is cut once more for this many steps, so that its steps shorten with the others. */
    private static final int STEPS_PER_CUT = 5000;

    private final Problem problem;
    private final Result result;
    private final Decisions decisions;
    private final PhaseReplay replay;
    private final double span;
    private final Map<String, Double> sizes = new HashMap<>();
    private final List<String> faults = new ArrayList<>();

    private ReplayCheck(ReferenceSystem system, Problem problem, Result result, int steps) {
        this.problem = problem;
        this.result = result;
        decisions = Decisions.of(result, 1 + steps / STEPS_PER_CUT);
        replay = new PhaseReplay(system, problem, decisions, steps);
        span = result.endTime() - problem.startTime();
        problem.system().states().forEach(state -> sizes.put(state, replay.size(state)));
        problem.system().inputs().forEach(input -> sizes.put(input, replay.size(input)));
    }

    /** Returns what is untrue of an answer. The steps are shortened until nothing is, or until they cannot be the reason. */
    static List<String> faults(ReferenceSystem system, Problem problem, Result result, int leastSteps) {
        List<String> faults = new ReplayCheck(system, problem, result, leastSteps).all();
        return faults.isEmpty() || leastSteps >= MAX_STEPS
                ? faults
                : faults(system, problem, result, Math.min(10 * leastSteps, MAX_STEPS));
    }

    private List<String> all() {
        checkEnds();
        checkChoices();
        for (int phase = 0; phase < replay.phases().size(); phase++) {
            checkDuration(phase);
            checkPhase(phase);
        }
        for (int step = 0; step < problem.steps(); step++) {
            checkHeld(step);
        }
        double cost = replay.cost();
        require(
                Math.abs(cost - result.cost()) <= COST_TOLERANCE * Math.abs(cost) + COST_FLOOR,
                "the cost is " + cost + ", not " + result.cost());
        return faults;
    }

    private void checkEnds() {
        List<String> states = problem.system().states();
        for (int i = 0; i < states.size(); i++) {
            require(
                    problem.isFreeAtStart(i) || decisions.start()[i] == problem.start()[i],
                    states.get(i) + " starts elsewhere");
            if (problem.hasTarget() && !problem.isFree(i)) {
                checkRelation(states.get(i) + " == " + problem.target()[i], List.of(replay.end()));
            }
        }
        problem.endConditions().forEach(relation -> checkRelation(relation, List.of(replay.end())));
    }

    private void checkChoices() {
        problem.unknowns()
                .forEach((name, range) -> checkRange(
                        name, result.unknowns().get(name), range[0], range[1], TOLERANCE * (range[1] - range[0])));
        checkRange("T", result.endTime(), problem.earliestEndTime(), problem.endTime(), TOLERANCE * span);
        checkRange(
                "the last phase's end", decisions.endTime(), result.endTime(), result.endTime(), TIME_ROUNDING * span);
    }

    private void checkDuration(int index) {
        Phase phase = replay.phases().get(index);
        double from = index == 0 ? problem.startTime() : decisions.phaseTimes().get(index - 1);
        double duration = decisions.phaseTimes().get(index) - from;
        checkRange("duration " + (index + 1), duration, phase.minDuration(), phase.maxDuration(), TOLERANCE * span);
    }

    private void checkPhase(int index) {
        Phase phase = replay.phases().get(index);
        List<PathPoint> nodes = replay.nodesOf(index).stream()
                .filter(node -> node.weight() > TIME_ROUNDING * span)
                .toList();
        problem.constraints().forEach(relation -> checkRelation(relation, nodes));
        phase.constraints().forEach(relation -> checkRelation(relation, nodes));
        phase.endConditions().forEach(relation -> checkRelation(relation, List.of(replay.endOf(index))));
        limitsOf(phase).forEach((name, limits) -> {
            if (!limits.low().equals("-inf")) {
                checkRelation(name + " >= " + limits.low(), nodes);
            }
            if (!limits.high().equals("inf")) {
                checkRelation(name + " <= " + limits.high(), nodes);
            }
        });
    }

    private Map<String, Limits> limitsOf(Phase phase) {
        Map<String, Limits> limits = new HashMap<>();
        putLimits(limits, problem.system().inputs(), problem.lowerLimits(), problem.upperLimits());
        putLimits(limits, problem.system().states(), problem.lowerStateLimits(), problem.upperStateLimits());
        limits.putAll(problem.limitFormulas());
        limits.putAll(phase.limits());
        return limits;
    }

    private static void putLimits(Map<String, Limits> limits, List<String> names, double[] low, double[] high) {
        for (int i = 0; i < names.size(); i++) {
            limits.put(names.get(i), Limits.of(low[i], high[i]));
        }
    }

    private void checkRelation(String relation, List<PathPoint> points) {
        String[] sides = relation.split("[<>=]=");
        String leading = relation.split("\\W", 2)[0];
        double share = problem.system().inputs().contains(leading) ? RELATION_TOLERANCE : TOLERANCE;
        double absolute = share * sizes.getOrDefault(leading, 0.0);
        double relative = relation.contains("==") ? TOLERANCE : RELATION_TOLERANCE;
        for (PathPoint point : points) {
            double left = point.of(sides[0]);
            double right = point.of(sides[1]);
            double violation = relation.contains("<=")
                    ? left - right
                    : relation.contains(">=") ? right - left : Math.abs(left - right);
            if (!(violation <= absolute + relative * Math.max(Math.abs(left), Math.abs(right)))) {
                faults.add("%s has the sides %s and %s at t = %s".formatted(relation, left, right, point.value("t")));
                return;
            }
        }
    }

    /** Every row of every piece that overlaps the step has the same bits. */
    private void checkHeld(int step) {
        double from = problem.startTime() + span * step / problem.steps();
        double to = from + span / problem.steps();
        PiecewisePolynomial pieces = result.controlPieces();
        List<double[]> rows = new ArrayList<>();
        for (int piece = 0; piece < pieces.pieces(); piece++) {
            double[] times = pieces.times(piece);
            if (Math.min(to, times[times.length - 1]) - Math.max(from, times[0]) > TIME_ROUNDING * span) {
                rows.addAll(List.of(pieces.values(piece)));
            }
        }
        require(
                rows.stream().allMatch(row -> Arrays.equals(row, rows.get(0))),
                "the control varies on step " + (step + 1));
    }

    private void checkRange(String name, double value, double low, double high, double slack) {
        require(
                low - slack <= value && value <= high + slack,
                "%s is %s, outside [%s, %s]".formatted(name, value, low, high));
    }

    private void require(boolean holds, String fault) {
        if (!holds) {
            faults.add(fault);
        }
    }
}
