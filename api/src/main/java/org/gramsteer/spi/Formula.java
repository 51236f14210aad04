package org.gramsteer.spi;

import java.util.List;

/**
 * A function from one column of each operand to one column of output, in two equivalent forms: a tree for backends
 * that work on whole arrays, and a compiled loop for backends that work on the host.
 *
 * <p>The tree is a list of {@link Node nodes}, each after its arguments, so that a shared branch is computed once. A
 * formula is immutable, and a backend may keep what it derives from one under its identity. Backends use formulas; only
 * Gramsteer implements them.
 */
public interface Formula {
    /** The row of an {@link Primitive#OPERAND} node that reads whichever row is being computed. */
    int SAME_ROW = -1;

    /**
     * Returns whether one expression gives every row of the output. Otherwise each row has its own, and no node reads
     * {@link #SAME_ROW}.
     */
    boolean elementwise();

    /** Returns the tree. */
    List<Node> nodes();

    /** Returns the index of the node for each row of the output; an element-wise formula has just one. */
    List<Integer> outputs();

    /**
     * Computes the first {@code rows} entries of one column by compiled code, on any thread.
     *
     * @param operands one column of each operand, in which row i has index i
     * @param out may be one of the operands if the formula is element-wise
     */
    void run(double[][] operands, double[] out, int rows);

    /**
     * One operation of the tree.
     *
     * @param primitive what it computes
     * @param first the index of its first argument among the nodes; for an operand, which operand
     * @param second the index of its second argument, if it has one; for an operand, the row or {@link #SAME_ROW}
     * @param value the value of a constant
     */
    record Node(Primitive primitive, int first, int second, double value) {}
}
