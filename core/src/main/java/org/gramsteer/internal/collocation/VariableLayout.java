package org.gramsteer.internal.collocation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.BlockChain;
import org.gramsteer.internal.nlp.Tie;
import org.gramsteer.internal.ocp.HeldInputs;
import org.gramsteer.internal.ocp.PathFunctions;

/**
 * The order of the unknowns within an interval's block: the state at its start, the inputs at each point, the state at each
 * point, and the parameters. Inputs come first because each touches few others, which makes them cheap to eliminate.
 *
 * @param inputs with the running cost's slack variables
 * @param endSlacks the final cost's slack variables, which are the first parameters; the unknown times follow them
 */
record VariableLayout(Radau radau, int states, int inputs, int endSlacks) {
    /** Evaluating and assembling a block take about as long as factorising one with this many more variables. */
    private static final int OVERHEAD = 15;

    static VariableLayout of(int stages, PathFunctions functions) {
        return new VariableLayout(Radau.of(stages), functions.states, functions.inputs, functions.endSlacks);
    }

    int stages() {
        return radau.stages;
    }

    int stride() {
        return radau.stages * (states + inputs);
    }

    /** Returns where the state at a node begins. Node 0 is the interval's start, and node j + 1 is point j. */
    int state(int node) {
        return node == 0 ? 0 : radau.stages * inputs + node * states;
    }

    /** Returns where the inputs at a point begin. */
    int input(int point) {
        return states + point * inputs;
    }

    int parameter(int index) {
        return states + stride() + index;
    }

    int unknownTime(int index) {
        return parameter(endSlacks + index);
    }

    /** Returns the place of a variable other than t, as {@link Arguments} numbers them, at a node. */
    int of(int node, int variable) {
        return variable <= states ? state(node) + variable - 1 : input(Math.max(0, node - 1)) + variable - 1 - states;
    }

    /** Returns about how many multiplications a step takes for each interval. */
    double workPerInterval() {
        return Math.pow(stride() + states + OVERHEAD, 3) / 6;
    }

    /** Returns about how many bytes it takes. */
    double bytesPerInterval() {
        return Double.BYTES * Math.pow(stride() + states + OVERHEAD, 2);
    }

    /** Returns the number of all variables on a grid. */
    int size(TimeGrid grid) {
        return grid.intervals() * stride() + states + endSlacks + grid.unknowns();
    }

    /** Returns their blocks, in which the values of each held input are tied. */
    BlockChain chain(TimeGrid grid, HeldInputs held) {
        List<Tie> ties = new ArrayList<>();
        for (HeldInputs.Hold hold : held.holds()) {
            var lastBlocks = new BitSet();
            for (int end = 1; end < hold.breaks().length; end++) {
                lastBlocks.set(grid.intervalBefore(hold.breaks()[end]));
            }
            ties.add(new Tie(
                    IntStream.range(0, stages())
                            .map(point -> input(point) + hold.input())
                            .toArray(),
                    lastBlocks));
        }
        return new BlockChain(grid.intervals(), states, stride(), endSlacks + grid.unknowns(), stages() * inputs, ties);
    }
}
