package org.gramsteer.api;

import java.util.List;
import java.util.Map;
import org.gramsteer.spi.SparseMatrix;

/**
 * The derivatives of a problem's least cost, at the minimum that a solve has found. One that does not exist or cannot be had is NaN, and
 * {@link Result#warnings()} says why. Threads may share it.
 */
public interface Sensitivities {
    /** Returns the costate: at each t, the derivative of the cost still to come by x(t). */
    Curve costate();

    /** Returns the derivative by each component of x⁰, which is NaN where that is free. */
    double[] start();

    /** Returns the derivative by each component of x¹, which is NaN where that is free. */
    double[] target();

    /** Returns the derivative by T or, if that is free, by both its limits together. It is zero unless T is at one of them. */
    double time();

    /** Returns the total derivative by each parameter: one number, or one for each of its values by node. */
    Map<String, double[]> parameters();

    /** Returns the values of those parameters. */
    Map<String, double[]> parameterValues();

    /** Returns the derivative by the drive of each input of a network: one number, or one for each of its values by node. */
    Map<String, double[]> drive();

    /** Returns the matrices of a network, as its equations use them. */
    Map<String, SparseMatrix> matrices();

    /**
     * Returns the derivative by each stored entry of one of the {@link #matrices()}, in their order.
     *
     * @throws BadInputException if there is no such matrix
     */
    double[] edges(String matrix);

    /** Returns the labels of a network's nodes, or none for another system. */
    List<String> nodes();

    /**
     * Returns the multiplier of each relation by its text, and of each limit as in "upper limit of u". That is the rate at which the cost
     * falls as it is loosened by the same amount at all times, or as the right side of an equality rises.
     */
    Map<String, Double> multipliers();
}
