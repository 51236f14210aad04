package org.gramsteer.internal.search;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;

/** What a prepared problem keeps from one solve to the next. */
final class Shapes {
    private Shapes() {}

    static void requireSame(Problem one, Problem other) {
        require(one.system().states().equals(other.system().states()), "states", "system");
        require(one.system().inputs().equals(other.system().inputs()), "inputs", "system");
        int states = one.system().states().size();
        for (int i = 0; i < states; i++) {
            require(one.isFreeAtStart(i) == other.isFreeAtStart(i), "free components of the start", "from");
        }
        for (int i = 0; i < states; i++) {
            require(one.isFree(i) == other.isFree(i), "free components of the target", "to");
        }
        require(one.unknowns().keySet().equals(other.unknowns().keySet()), "unknowns", "unknowns");
        require(one.steps() == other.steps(), "number of steps", "steps");
        require(one.phases().size() == other.phases().size(), "number of phases", "phases");
        require(one.constraints().size() == other.constraints().size(), "number of constraints", "constraints");
        require(one.endConditions().size() == other.endConditions().size(), "number of end conditions", "end");
        require(hasFreeEnd(one) == hasFreeEnd(other), "choice between a fixed and a free final time", "time");
    }

    private static boolean hasFreeEnd(Problem problem) {
        return problem.earliestEndTime() < problem.endTime();
    }

    private static void require(boolean same, String what, String key) {
        if (!same) {
            throw new BadInputException(
                    "a prepared problem takes other numbers, but keeps its " + what
                            + "; prepare the changed problem anew",
                    key);
        }
    }
}
