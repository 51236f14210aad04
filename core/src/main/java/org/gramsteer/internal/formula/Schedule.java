package org.gramsteer.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.Formula.Node;

/**
 * Cuts a formula into stages that are small enough for the JIT, and gives a slot of scratch space to each value that one
 * stage leaves for a later one.
 *
 * <p>HotSpot does not compile a method of more than 8,000 bytecodes. It does not vectorise a loop whose body has more than
 * 60 of its own nodes, or a call.
 */
final class Schedule {
    /** The slot of a value that stays within its stage. */
    static final int NO_SLOT = -1;

    /** A step takes at most 66 bytecodes, with the loading of its arguments and the saving of its result. */
    private static final int STEPS_PER_METHOD = 120;

    private static final int STEPS_PER_LOOP = 20;

    /**
     * Computes a node, or copies it to a row of the output.
     *
     * @param node the index of the node
     * @param row the row of the output, if it is copied there
     * @param reads the indices of the nodes whose values this needs
     */
    record Step(int node, int row, int[] reads) {
        boolean isOutput() {
            return row >= 0;
        }
    }

    private final List<List<Step>> stages = new ArrayList<>();
    private final int[] slotOf;
    private int slots;
    private int room;

    Schedule(Formula formula) {
        List<Node> nodes = formula.nodes();
        int capacity = formula.elementwise() ? STEPS_PER_LOOP : STEPS_PER_METHOD;
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            int[] reads = Arrays.copyOf(
                    new int[] {node.first(), node.second()}, node.primitive().arity());
            if (reads.length > 0) {
                append(new Step(i, -1, reads), formula.elementwise() ? sizeInLoop(node) : 1, capacity);
            }
        }
        for (int row = 0; row < formula.outputs().size(); row++) {
            int node = formula.outputs().get(row);
            append(new Step(node, row, new int[] {node}), formula.elementwise() ? 0 : 1, capacity);
        }
        slotOf = new int[nodes.size()];
        assignSlots();
    }

    List<List<Step>> stages() {
        return stages;
    }

    int slots() {
        return slots;
    }

    int slotOf(int node) {
        return slotOf[node];
    }

    private static int sizeInLoop(Node node) {
        return switch (node.primitive()) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX, SQRT, ABS -> 1;
            case STEP -> 5;
            default -> STEPS_PER_LOOP;
        };
    }

    private void append(Step step, int size, int capacity) {
        if (stages.isEmpty() || size > room) {
            stages.add(new ArrayList<>());
            room = capacity;
        }
        stages.get(stages.size() - 1).add(step);
        room -= size;
    }

    /** A slot is free again after the last stage that reads it. */
    private void assignSlots() {
        int[] lastReader = new int[slotOf.length];
        List<List<Integer>> freedBy = new ArrayList<>();
        for (int stage = 0; stage < stages.size(); stage++) {
            freedBy.add(new ArrayList<>());
            for (Step step : stages.get(stage)) {
                for (int node : step.reads()) {
                    lastReader[node] = stage;
                }
            }
        }
        Arrays.fill(slotOf, NO_SLOT);
        Deque<Integer> free = new ArrayDeque<>();
        for (int stage = 0; stage < stages.size(); stage++) {
            for (Step step : stages.get(stage)) {
                if (!step.isOutput() && lastReader[step.node()] > stage) {
                    slotOf[step.node()] = free.isEmpty() ? slots++ : free.removeLast();
                    freedBy.get(lastReader[step.node()]).add(slotOf[step.node()]);
                }
            }
            free.addAll(freedBy.get(stage));
        }
    }
}
