package org.gramsteer.internal.search;

import java.util.Optional;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.formula.Statement;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.gramian.DenseStorage;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.NodeInspection;
import org.gramsteer.internal.ocp.NodeTerms;
import org.gramsteer.internal.ocp.PathConstraint;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.ocp.SummedCost;
import org.gramsteer.internal.paper.Picard;
import org.gramsteer.internal.shooting.Accelerated;
import org.gramsteer.internal.sweep.Regulator;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.Block;

/** Refuses a task that no solver should start on. */
final class Admission {
    private Admission() {}

    static void check(Task task) {
        boolean picard = task.settings.iteration() == Iteration.PICARD;
        if (picard || task.settings.method() == Method.GENERAL) {
            requirePlainTransfer(
                    task,
                    picard ? "the Picard iteration" : "the general map",
                    picard ? "the accelerated iteration" : "the minimum-energy method");
        }
        refuseIf(
                picard && task.settings.starts() > 1,
                "the Picard iteration has one start; use the accelerated iteration");
        refuseIf(
                !picard && task.settings.regularization() > 0,
                "only the Picard iteration takes a regularization; the accelerated one needs none");
        NodeTerms nodes = task.problem.nodes();
        if (nodes != null) {
            checkOverNodes(task, nodes);
            return;
        }
        requireBoundedInputs(task);
        requireSize(task);
        Regulator.requireRoom(task.problem);
        requireValuesAtStart(task);
        requireAdmissibleStart(task);
    }

    private static void checkOverNodes(Task task, NodeTerms nodes) {
        refuseIf(
                nodes.hasDelays() && task.problem.feedback() != null,
                "feedback has no form with delays, since a regulator would need the whole past for its state",
                "feedback");
        Regulator.requireRoom(task.problem);
        Problem problem = nodes.formulas().problem();
        if (nodes.unknowns().length == 0 && IntStream.range(0, task.states).noneMatch(problem::isFreeAtStart)) {
            requireValuesAtStart(task);
            NodeInspection.brokenAtStart(task.problem, nodes, task.settings.tolerance())
                    .ifPresent(refusal -> {
                        throw refusal;
                    });
        }
    }

    private static void requirePlainTransfer(Task task, String who, String remedy) {
        task.problem.firstOutside(Picard.FEATURES).ifPresent(feature -> {
            throw new BadInputException(
                    who + " has no form with " + feature.description() + "; use " + remedy, feature.key());
        });
        DenseStorage.require(task, who, remedy);
    }

    private static void requireBoundedInputs(Task task) {
        Statement formulas = task.problem.path().formulas();
        SummedCost sum = task.cost.summed();
        boolean summed = sum != null && sum.formula().readsInput();
        for (int j = 0; j < task.inputs; j++) {
            if (!task.controls.hasWeight(j)
                    && !summed
                    && !task.problem.knots().held().holds(j)
                    && !task.rates.isCurvedIn(j)
                    && !task.rates.hasInputCorners()) {
                boolean below = Double.isFinite(task.inputSet.low()[j]) || formulas.mayBound(j, false);
                boolean above = Double.isFinite(task.inputSet.high()[j]) || formulas.mayBound(j, true);
                if (!(below && above)) {
                    throw new BadInputException(
                            "the input "
                                    + Text.quote(task.problem.system().inputs().get(j))
                                    + " costs nothing and is unbounded"
                                    + (below ? " above" : above ? " below" : "")
                                    + "; give it a positive weight, limits or a constraint",
                            "cost",
                            "input");
                }
            }
        }
    }

    private static void requireSize(Task task) {
        Optional<Feature> beyondShooting = task.problem.firstOutside(Accelerated.FEATURES);
        if (beyondShooting.isEmpty() || Solvers.canCollocate(task)) {
            return;
        }
        throw new BadInputException(
                "this problem has " + (task.states + task.inputs) + " states and inputs together, and at most "
                        + Collocation.MAX_VARIABLES
                        + " can have constraints, limits on states, conditions at the end, a free final time, a final cost,"
                        + " inputs of weight 0, or a running cost; limits on inputs and 'cost.miss' work at any size, and"
                        + " so does everything in equations over nodes",
                beyondShooting.get().key());
    }

    /** With every input at 1, an entry of N or B that has no value shows in its equation's rate. */
    static void requireValuesAtStart(Task task) {
        if (Feature.DELAYS.occursIn(task.problem) || task.inputs == 0) {
            return;
        }
        try (Block time = task.backend.upload(1, 1, new double[] {task.horizon.origin()});
                Block state = task.backend.upload(task.states, 1, task.start);
                Block input = task.backend.allocate(task.inputs, 1);
                Block rate = task.backend.allocate(task.states, 1)) {
            input.fill(1);
            task.dynamics.rate(time, state, input, rate);
            double[] values = rate.read();
            for (int i = 0; i < values.length; i++) {
                if (!Double.isFinite(values[i]) && !task.rates.mayRestrictInputs(i)) {
                    var system = task.problem.system();
                    throw new BadInputException(
                            "the equation " + system.equation(i) + " has no value at the start",
                            "system",
                            "equations",
                            system.states().get(i));
                }
            }
        }
    }

    /** No input can mend a relation in the states alone that the start breaks. */
    private static void requireAdmissibleStart(Task task) {
        PathConstraint path = task.problem.path();
        if (path.isEmpty()) {
            return;
        }
        double[] inputs = new double[task.inputs];
        var tolerance =
                new RelationTolerance(task.problem, task.settings.tolerance(), StateSizes.of(task.problem), inputs);
        Arguments start = Arguments.of(task.horizon.origin(), task.start, inputs);
        for (int i = 0; i < task.states; i++) {
            for (Relation limit : path.limitsOf(i)) {
                if (!tolerance.read(limit, start).holds()) {
                    String name = path.states().get(i);
                    throw new BadInputException(
                            "the start has " + name + " = " + task.start[i] + ", which breaks the limit "
                                    + limit.text(),
                            "limits",
                            name);
                }
            }
        }
        for (Relation relation : path.relations()) {
            RelationTolerance.Reading reading = tolerance.read(relation, start);
            if (relation.appliesAt(0) && !relation.readsInput() && !reading.holds()) {
                throw relation.refuse(
                        "is broken at the start, where its sides are " + reading.left() + " and " + reading.right());
            }
        }
    }

    private static void refuseIf(boolean holds, String message, String... keys) {
        if (holds) {
            throw new BadInputException(message, keys);
        }
    }
}
