package org.gramsteer.internal.search;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.formula.Statement;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.gramian.DenseStorage;
import org.gramsteer.internal.network.NodeCost;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.PathConstraint;
import org.gramsteer.internal.sweep.Regulator;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.ConstraintCheck;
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
        requireBoundedInputs(task);
        requireSize(task);
        Regulator.requireRoom(task.problem.stated());
        requireValuesAtStart(task);
        requireAdmissibleStart(task);
    }

    /** The paper's maps know only the energy and a whole target. */
    private static void requirePlainTransfer(Task task, String who, String remedy) {
        Ocp problem = task.problem;
        String advice = "; use " + remedy;
        boolean costs = task.cost.hasStateTerm()
                || task.cost.isWeighted()
                || task.terminal.isPriced()
                || problem.stated().runningCost().isPresent()
                || problem.stated().finalCost().isPresent();
        refuseIf(costs, who + " has no form with costs" + advice, "cost");
        refuseIf(
                task.inputSet.isLimited() || problem.path().limitsStates(),
                who + " has no form with limits" + advice,
                "limits");
        refuseIf(!problem.path().isEmpty(), who + " has no form with constraints" + advice, "constraints");
        refuseIf(
                !task.terminal.conditions().isEmpty(), who + " has no form with conditions at the end" + advice, "end");
        refuseIf(task.horizon.isFree(), who + " has no form with a free final time" + advice, "time");
        refuseIf(task.terminal.enforced().length < task.states, who + " has no form with free ends" + advice, "to");
        DenseStorage.require(task, who, remedy);
    }

    private static void requireBoundedInputs(Task task) {
        Statement formulas = task.problem.formulas().path();
        boolean summed = task.cost.overNodes().filter(NodeCost::readsInput).isPresent();
        for (int j = 0; j < task.inputs; j++) {
            if (task.cost.inputWeights()[j] == 0 && !summed) {
                boolean below = Double.isFinite(task.inputSet.low()[j]) || formulas.mayBound(j, false);
                boolean above = Double.isFinite(task.inputSet.high()[j]) || formulas.mayBound(j, true);
                refuseIf(
                        !(below && above),
                        "the input " + Text.quote(task.problem.system().inputs().get(j))
                                + " costs nothing and is unbounded"
                                + (below ? " above" : above ? " below" : "")
                                + "; give it a positive weight, limits or a constraint",
                        "cost",
                        "input");
            }
        }
    }

    private static void requireSize(Task task) {
        Ocp problem = task.problem;
        if (Solvers.canShoot(problem) || Solvers.canCollocate(task)) {
            return;
        }
        String key = !problem.path().relations().isEmpty()
                ? "constraints"
                : !problem.path().isEmpty()
                        ? "limits"
                        : !task.terminal.conditions().isEmpty() ? "end" : task.horizon.isFree() ? "time" : "cost";
        throw new BadInputException(
                "this problem has " + (task.states + task.inputs) + " states and inputs together, and at most "
                        + Collocation.MOST_VARIABLES
                        + " can have constraints, limits on states, conditions at the end, a free final time, a final cost,"
                        + " inputs of weight 0, or a running cost that is not a sum over nodes; limits on inputs and"
                        + " 'cost.miss' work at any size",
                key);
    }

    /** With every input at 1, an entry of N or B that has no value shows in its equation's rate. */
    static void requireValuesAtStart(Task task) {
        try (Block time = task.backend.upload(1, 1, new double[] {task.horizon.origin()});
                Block state = task.backend.upload(task.states, 1, task.start);
                Block input = task.backend.allocate(task.inputs, 1);
                Block rate = task.backend.allocate(task.states, 1)) {
            input.fill(1);
            task.dynamics.rate(time, state, input, rate);
            double[] values = rate.read();
            for (int i = 0; i < values.length; i++) {
                if (!Double.isFinite(values[i])) {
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

    /** No input can mend a constraint on the states alone that the start breaks. */
    private static void requireAdmissibleStart(Task task) {
        PathConstraint path = task.problem.path();
        for (int i = 0; i < task.states; i++) {
            if (path.excess(i, task.start[i]) > ConstraintCheck.TOLERANCE * Math.abs(task.start[i])) {
                String name = task.problem.system().states().get(i);
                throw new BadInputException(
                        "the start has " + name + " = " + task.start[i] + ", which breaks the limit "
                                + path.limitText(task.problem.system(), i),
                        "limits",
                        name);
            }
        }
        for (Relation relation : task.problem.formulas().path().relations()) {
            Relation.Reading start =
                    relation.at(Arguments.of(task.horizon.origin(), task.start, new double[task.inputs]));
            if (!relation.readsInput() && !(start.violation() <= ConstraintCheck.TOLERANCE * start.size())) {
                throw relation.refuse(
                        "is broken at the start, where its sides are " + start.left() + " and " + start.right());
            }
        }
    }

    private static void refuseIf(boolean holds, String message, String... keys) {
        if (holds) {
            throw new BadInputException(message, keys);
        }
    }
}
