package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Result;
import org.gramsteer.spi.ControlAffineSystem;

/** Evaluates the formulas of a solved problem at any point, with the unknowns and the final time that were chosen. */
public final class ResultFormulas {
    private final Graph graph = new Graph();
    private final int states;

    /** One for each phase, or for the whole horizon. They share a graph, so a formula that no phase changes is one expression. */
    private final List<Scope> scopes = new ArrayList<>();

    /** A formula in (t, x, u). */
    public static final class PointFormula {
        private final PointFunctions function;
        private final int states;

        private PointFormula(Expression expression, int states) {
            function = new PointFunctions(List.of(expression), states);
            this.states = states;
        }

        public double at(double time, double[] state, double[] input) {
            return function.at(Arguments.of(time, state, input))[0];
        }

        /** Returns the indices of the states that it reads, ascending. */
        public List<Integer> states() {
            return IntStream.of(function.variables())
                    .filter(variable -> variable != Arguments.TIME && variable <= states)
                    .mapToObj(variable -> variable - 1)
                    .sorted()
                    .toList();
        }

        private boolean readsOnlyStates() {
            return states().size() == function.variables().length;
        }
    }

    public ResultFormulas(Result result) {
        ControlAffineSystem system = result.problem().system();
        states = system.states().size();
        Map<String, Expression> chosen = new HashMap<>(Map.of(Scope.FINAL_TIME, graph.constant(result.endTime())));
        result.unknowns().forEach((name, value) -> chosen.put(name, graph.constant(value)));
        List<Phase> phases = result.problem().phases();
        for (Phase phase : phases.isEmpty() ? List.of(Phase.named("")) : phases) {
            scopes.add(ProblemScopes.of(result.problem(), graph, chosen, phase.parameters()));
        }
    }

    /** Returns whether a system's formulas name {@code tf}, so that it would move otherwise over a shorter horizon. */
    public static boolean mentionsFinalTime(ControlAffineSystem system) {
        return system.capability(RateFormulas.class)
                .filter(RateFormulas::mentionsFinalTime)
                .isPresent();
    }

    /** Returns a formula as it is during a phase, unless it has no value at a single point. Without phases, the index is 0. */
    public Optional<PointFormula> during(int phase, String formula) {
        return read(scopes.get(phase), formula).map(expression -> new PointFormula(expression, states));
    }

    /** Returns, for each inequality of the states alone that no phase changes, a function that is positive where it is broken. */
    public List<PointFormula> stateInequalities(String relation) {
        List<List<Expression>> byPhase =
                scopes.stream().map(scope -> excesses(scope, relation)).toList();
        return byPhase.get(0).stream()
                .filter(excess -> byPhase.stream().allMatch(inPhase -> inPhase.contains(excess)))
                .map(excess -> new PointFormula(excess, states))
                .filter(PointFormula::readsOnlyStates)
                .toList();
    }

    private List<Expression> excesses(Scope scope, String relation) {
        try {
            return Comparison.parse(scope, relation).stream()
                    .filter(link -> !link.sign().equals("=="))
                    .map(link -> link.sign().equals("<=")
                            ? graph.subtract(link.left(), link.right())
                            : graph.subtract(link.right(), link.left()))
                    .toList();
        } catch (BadInputException readsOtherTimes) {
            return List.of();
        }
    }

    private static Optional<Expression> read(Scope scope, String formula) {
        try {
            return Optional.of(scope.parse(new Text(formula)));
        } catch (BadInputException readsOtherTimes) {
            return Optional.empty();
        }
    }
}
