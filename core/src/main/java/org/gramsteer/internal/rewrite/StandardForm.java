package org.gramsteer.internal.rewrite;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.formula.Parameters;
import org.gramsteer.internal.formula.ProblemScopes;
import org.gramsteer.internal.formula.RateFormulas;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.network.NodeFormulas;
import org.gramsteer.internal.network.NodeProblem;
import org.gramsteer.internal.network.NodeSystem;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.Description;
import org.gramsteer.internal.ocp.NodeTerms;
import org.gramsteer.internal.ocp.Ocp;
import org.jspecify.annotations.Nullable;

/**
 * A user's problem as the solvers know it: one phase from a given start, with held inputs and {@link Knots}. Most problems are stated
 * so, and are only read. Threads may share it.
 */
public final class StandardForm {
    private final Problem problem;
    private final Ocp model;
    private final @Nullable AnswerReader reader;
    private final GuessWriter writer;
    private final List<String> warnings;
    private final List<BitSet> replacedInputs;

    /** Its formulas over nodes, if its model has them or its result shows any. */
    private final @Nullable NodeProblem nodes;

    private StandardForm(
            Problem problem,
            Ocp model,
            @Nullable AnswerReader reader,
            GuessWriter writer,
            List<String> warnings,
            List<BitSet> replacedInputs,
            @Nullable NodeProblem nodes) {
        this.nodes = nodes;
        this.replacedInputs = replacedInputs;
        this.writer = writer;
        this.warnings = warnings;
        this.problem = problem;
        this.model = model;
        this.reader = reader;
    }

    /** Reads a problem, or refuses it. */
    public static StandardForm of(Problem given) {
        return of(given, true);
    }

    /** Reads a problem that is only to be integrated, and so needs no inputs. */
    public static StandardForm ofFixed(Problem given) {
        return of(given, false);
    }

    private static StandardForm of(Problem given, boolean toSolve) {
        NodeSystem system = given.system().capability(NodeSystem.class).orElse(null);
        if (system != null
                && system.hasDelays()
                && !(given.phases().isEmpty() && given.functions().isEmpty())) {
            throw given.phases().isEmpty()
                    ? new BadInputException(
                            "a Java function has no form with delays; write it as a formula", "functions")
                    : new BadInputException(
                            "phases have no form with delays; switch with step(...) at fixed times", "phases");
        }
        if (system == null || !given.phases().isEmpty() || !given.functions().isEmpty()) {
            return ofScalars(given, toSolve);
        }
        Problem problem = Ocp.withTarget(given);
        StandardForm plain = plainForm(given, system, toSolve)
                .filter(form -> NodeRoute.staysPlain(problem, form.model))
                .orElse(null);
        if (plain != null && !system.hasOutputs()) {
            return plain;
        }
        var formulas = new NodeProblem(problem, system);
        NodeCurves.requireCover(formulas);
        if (plain != null) {
            return new StandardForm(
                    problem, plain.model, plain.reader, plain.writer, plain.warnings, plain.replacedInputs, formulas);
        }
        if (toSolve && system.inputs().isEmpty() && formulas.ranges().isEmpty() && !hasFreeStart(problem)) {
            throw new BadInputException(
                    "the problem has no input, no unknown and no free start, and so nothing to choose",
                    "system",
                    "inputs");
        }
        return new StandardForm(
                problem,
                NodeRoute.model(formulas).askingSomething(given),
                null,
                new GuessWriter(problem),
                formulas.warnings(),
                List.of(),
                formulas);
    }

    /** Reads a network's problem for the solvers that know single states, if they can. Otherwise the reading over nodes says what is wrong. */
    private static Optional<StandardForm> plainForm(Problem given, NodeSystem system, boolean toSolve) {
        try {
            return NodeRoute.mayBePlain(given, system) ? Optional.of(ofScalars(given, toSolve)) : Optional.empty();
        } catch (BadInputException beyondThem) {
            return Optional.empty();
        }
    }

    private static StandardForm ofScalars(Problem given, boolean toSolve) {
        Problem problem = Ocp.withTarget(given);
        boolean isPlain = !hasOwnRates(problem) && !needsRewrite(problem);
        StatedFormulas stated = isPlain && !hasTables(problem) ? null : read(problem);
        if (stated != null && hasTables(problem)) {
            TableRanges.requireCover(stated);
        }
        if (stated == null || isPlain) {
            return new StandardForm(problem, Ocp.of(given), null, new GuessWriter(problem), List.of(), List.of(), null);
        }
        var path = new PathRewrite(stated);
        var assembly = new Assembly(path);
        if (toSolve) {
            assembly.requireChoice();
        }
        return new StandardForm(
                problem,
                assembly.model().askingSomething(given),
                new AnswerReader(path, assembly.waypoints()),
                new GuessWriter(path),
                List.copyOf(stated.warnings),
                stated.replacedInputs(),
                null);
    }

    /** Reads a problem, and keeps this one's formulas and their derivatives if only its start and its target differ. */
    public StandardForm changedTo(Problem given) {
        Problem changed = Ocp.withTarget(given);
        if ((reader != null && reader.readsStart())
                || hasFreeStart(changed)
                || model.nodes() != null
                || !StatedDescription.differInEndsAlone(problem, changed)) {
            return of(given);
        }
        return new StandardForm(changed, model.between(changed), reader, writer, warnings, replacedInputs, nodes);
    }

    /** Returns the model of a problem. */
    public static Ocp modelOf(Problem problem) {
        return of(problem).model;
    }

    /** Reads the formulas of a problem whose system has all that they need. */
    static StatedFormulas read(Problem problem) {
        if (problem.system().capability(RateFormulas.class).isEmpty()) {
            if (!problem.phases().isEmpty() || !problem.unknowns().isEmpty()) {
                String key = problem.phases().isEmpty() ? "unknowns" : "phases";
                throw needsEquations(key, key);
            }
            if (hasFreeStart(problem)) {
                throw needsEquations("the free components of a start", "from");
            }
        }
        return new StatedFormulas(problem);
    }

    static BadInputException needsEquations(String what, String key) {
        return new BadInputException(
                what + " need a system of plain equations, and this one is a network or a plug-in", key);
    }

    static boolean hasTables(Problem problem) {
        return problem.system()
                .capability(RateFormulas.class)
                .filter(RateFormulas::hasTables)
                .isPresent();
    }

    static boolean hasFreeStart(Problem problem) {
        return IntStream.range(0, problem.system().states().size()).anyMatch(problem::isFreeAtStart);
    }

    /** Returns whether a problem changes the rates of its system. */
    static boolean hasOwnRates(Problem problem) {
        return !problem.phases().isEmpty()
                || !problem.unknowns().isEmpty()
                || problem.system().inputs().isEmpty()
                || problem.system()
                        .capability(RateFormulas.class)
                        .filter(RateFormulas::mentionsFinalTime)
                        .isPresent();
    }

    private static boolean needsRewrite(Problem problem) {
        // A sum over nodes calls matrices, and is read by its network.
        Optional<String> running = problem.runningCost()
                .filter(cost -> problem.system().capability(NodeFormulas.class).isEmpty());
        return problem.steps() > 0
                || !problem.limitFormulas().isEmpty()
                || !problem.referenceFormulas().isEmpty()
                || hasFreeStart(problem)
                || Stream.of(
                                running.stream(),
                                problem.finalCost().stream(),
                                problem.constraints().stream(),
                                problem.endConditions().stream())
                        .flatMap(Function.identity())
                        .anyMatch(ProblemScopes::mayReadOtherTimes);
    }

    /** Returns the problem as it was stated, with a target. */
    public Problem problem() {
        return problem;
    }

    /** Returns what the user may have meant otherwise. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the problem that is solved. */
    public Ocp model() {
        return model;
    }

    /** Describes all but the rates, the start, the target, the unknowns, the steps and the phases. */
    public void describe(Description description) {
        // Journals hold what the plain reading says of a problem, wherever there is one.
        Optional<StandardForm> described = model.nodes() == null
                ? Optional.of(this)
                : plainForm(
                        problem, problem.system().capability(NodeSystem.class).orElseThrow(), true);
        if (described.isPresent() && described.get().reader == null) {
            described.get().model.describe(description);
        } else {
            StatedDescription.describe(problem, description);
        }
        Map<String, double[]> values = new TreeMap<>(problem.system()
                .capability(Parameters.class)
                .map(Parameters::parameterValues)
                .orElse(Map.of()));
        description.words(Description.PARAMETERS, List.copyOf(values.keySet()));
        values.forEach((name, numbers) -> description.numbers(Description.PARAMETER + name, numbers));
    }

    /** Returns the settings for the model, with the guess in its terms. */
    public Settings settings(Settings stated) {
        return stated.fullGuess().isEmpty() ? stated : stated.withGuess(writer.write(stated.fullGuess(), model));
    }

    /** Returns the definitions and the constraints along an answer. */
    public FormulaCurves curves(StatedAnswer answer) {
        return new FormulaCurves(answer, nodes);
    }

    /** Returns a control of the model with the values that phases pin its inputs to. */
    public Piecewise pinned(Piecewise control) {
        return reader == null ? control : reader.pinned(problem, control);
    }

    /** Returns for each phase the inputs that it pins, and that the model's formulas have a number for. It is empty if there are none. */
    public List<BitSet> replacedInputs() {
        return replacedInputs;
    }

    /** Returns the {@link #answer} for a control that its limits do not clip. */
    public StatedAnswer unclipped(Control control, @Nullable Piecewise trajectory) {
        return reader == null
                ? answer(model, control, trajectory)
                : reader.read(problem, model.withoutInputLimits(), control, trajectory);
    }

    /** Returns the costate along an answer of the model in the user's terms, given the user's T. */
    public Curve costate(Control control, Piecewise trajectory, Piecewise costate, double endTime) {
        return new HorizonCurve(
                reader == null ? costate : reader.costates.read(model, control, trajectory, costate),
                problem.startTime(),
                endTime);
    }

    /** Returns a control of the model, and as much of its trajectory as there is, in the user's terms, given the model with what was chosen of it. */
    public StatedAnswer answer(Ocp chosen, Control control, @Nullable Piecewise trajectory) {
        if (reader != null) {
            return reader.read(problem, model, control, trajectory);
        }
        double endTime = model.horizon().isFree() ? problem.startTime() + control.span() : problem.endTime();
        NodeTerms terms = chosen.nodes();
        if (terms == null) {
            return new StatedAnswer(problem, control, trajectory, null, endTime, Map.of(), List.of(), List.of());
        }
        return new StatedAnswer(
                hasFreeStart(problem) ? problem.from(chosen.start()) : problem,
                control,
                trajectory,
                null,
                endTime,
                terms.formulas().unknownsAt(terms.unknowns()),
                List.of(),
                Arrays.stream(terms.formulas().functions().shares())
                        .filter(share -> share > 0 && share < 1)
                        .sorted()
                        .mapToObj(share -> problem.startTime() + share * control.span())
                        .toList());
    }
}
