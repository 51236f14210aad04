package org.gramsteer.internal.rewrite;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Expression;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.Timeline;

/** Writes a user's guess in the terms of the model: its time, and the inputs and states that the rewrite has added. Threads may share it. */
final class GuessWriter {
    /** A phase that is guessed to take no time takes this share of its first duration, as its speed must stay within its limits. */
    private static final double LEAST_SPEED = 1e-3;

    /**
     * Something that the solvers choose.
     *
     * @param first its value where its held input is zero
     * @param input that input, or −1 if it is a constant after all
     */
    private record Chosen(double first, int input) {}

    private final Problem problem;
    private final Map<String, Chosen> unknowns = new LinkedHashMap<>();
    private final List<Chosen> start = new ArrayList<>();

    /** Makes one for a problem that needs no rewrite. */
    GuessWriter(Problem problem) {
        this.problem = problem;
    }

    GuessWriter(PathRewrite path) {
        problem = path.stated.problem;
        for (int i = 0; i < path.unknowns.size(); i++) {
            unknowns.put(path.stated.unknowns.get(i), chosen(path, path.unknowns.get(i)));
        }
        path.start.forEach(component -> start.add(chosen(path, component)));
    }

    private static Chosen chosen(PathRewrite path, Expression value) {
        double first = path.graph
                .substitute(List.of(value), Expression::isVariable, e -> path.graph.constant(0))
                .get(0)
                .value;
        return new Chosen(
                first,
                Expression.inOrder(List.of(value)).stream()
                        .filter(Expression::isVariable)
                        .mapToInt(e -> e.row)
                        .findFirst()
                        .orElse(-1));
    }

    /** Returns a guess for a model. Its curves are stretched to the durations that the model then has. */
    Guess write(Guess given, Ocp model) {
        return stretched(ResultCurves.given(given), model);
    }

    private Guess stretched(Guess guess, Ocp model) {
        for (String name : guess.unknowns().keySet()) {
            if (!problem.unknowns().containsKey(name)) {
                throw new BadInputException(
                        "the guess has a value for " + Text.quote(name) + ", which is not an unknown of this problem");
            }
        }
        double origin = problem.startTime();
        List<Double> ends = guess.endTimes().isEmpty() && (model.horizon().isFree() || !start.isEmpty())
                ? endOfPieces(guess)
                : guess.endTimes();
        double given = ends.isEmpty() ? Double.NaN : ends.get(ends.size() - 1) - origin;
        if (!ends.isEmpty() && !(given > 0 && Double.isFinite(given))) {
            throw new BadInputException("the guess ends at t = " + (origin + given) + ", which is not after the start");
        }
        Curve added = addedInputs(guess, model, ends);
        Timeline timeline = model.knots().timeline();
        double span = !model.horizon().isFree() || ends.isEmpty()
                ? model.horizon().span()
                : Math.max(
                        model.horizon().shortest(),
                        Math.min(
                                model.horizon().span(),
                                given
                                        + model.horizon().span()
                                        - timeline.elapsed(model.horizon().span(), added)));
        double stretch = ends.isEmpty() ? 1 : given / timeline.elapsed(span, added);
        Guess written = Guess.none()
                .withEndTimes(model.horizon().isFree() && !ends.isEmpty() ? List.of(origin + span) : List.of());
        if (start.isEmpty() && Math.abs(stretch - 1) < Durations.ROUNDING) {
            return guess.withEndTimes(written.endTimes());
        }
        DoubleUnaryOperator stated = t -> Math.min(
                ends.isEmpty() ? problem.endTime() : origin + given,
                origin + stretch * timeline.elapsed(t - origin, added));
        int inputs = problem.system().inputs().size();
        Curve control = guess.control().orElse(t -> new double[inputs]);
        Guess all = written.withUnknowns(guess.unknowns()).withControl(t -> {
            double[] values = added.at(t - origin);
            System.arraycopy(sized("control has", control.at(stated.applyAsDouble(t)), inputs), 0, values, 0, inputs);
            return values;
        });
        return guess.trajectory()
                .map(states -> all.withTrajectory(t -> {
                    double[] values = Vectors.filled(model.states(), Double.NaN);
                    int count = problem.system().states().size();
                    System.arraycopy(
                            sized("states have", states.at(stated.applyAsDouble(t)), count), 0, values, 0, count);
                    return values;
                }))
                .orElse(all);
    }

    private static List<Double> endOfPieces(Guess guess) {
        if (guess.control().orElse(null) instanceof PiecewisePolynomial pieces) {
            double[] last = pieces.times(pieces.pieces() - 1);
            return List.of(last[last.length - 1]);
        }
        return List.of();
    }

    private static double[] sized(String what, double[] values, int count) {
        if (values.length != count) {
            throw new BadInputException(
                    "the given " + what + " " + values.length + " components, but " + count + " are needed");
        }
        return values;
    }

    /** Returns the held inputs that give the unknowns, the start and the durations their guessed values. */
    private Curve addedInputs(Guess guess, Ocp model, List<Double> ends) {
        double[] constant = new double[model.inputs()];
        unknowns.forEach((name, chosen) -> set(chosen, guess.unknowns().getOrDefault(name, Double.NaN), constant));
        guess.trajectory()
                .map(states -> sized(
                        "states have",
                        states.at(problem.startTime()),
                        problem.system().states().size()))
                .ifPresent(first -> {
                    for (int i = 0; i < start.size(); i++) {
                        set(start.get(i), first[i], constant);
                    }
                });
        Timeline timeline = model.knots().timeline();
        boolean hasDurations = timeline.speedInput() >= 0
                && ends.size() == Math.max(1, problem.phases().size());
        return t -> {
            double[] values = constant.clone();
            for (Timeline.Segment segment : hasDurations ? timeline.segments() : List.<Timeline.Segment>of()) {
                if (segment.slope() != 0 && segment.from() <= t && t <= segment.to()) {
                    double duration = ends.get(segment.phase())
                            - (segment.phase() == 0 ? problem.startTime() : ends.get(segment.phase() - 1));
                    double speed = Math.max(LEAST_SPEED, duration / (segment.to() - segment.from()));
                    values[timeline.speedInput()] =
                            model.inputSet().project(timeline.speedInput(), (speed - 1) / segment.slope());
                }
            }
            return values;
        };
    }

    private static void set(Chosen chosen, double value, double[] inputs) {
        if (chosen.input >= 0 && Double.isFinite(value)) {
            inputs[chosen.input] = value - chosen.first;
        }
    }
}
