package org.gramsteer.internal.ode;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.VectorField;

/**
 * A field of few rows that is computed on the host. The built-in integrators then keep its values in plain arrays, as calling a
 * backend would take several times as long as the arithmetic.
 */
public interface ArrayField extends VectorField {
    /** Sets {@code out} to f(t, y). Both hold one column after another. */
    void evaluate(double t, double[] y, double[] out);

    @Override
    default void evaluate(double t, Block y, Block out) {
        double[] values = y.read();
        double[] rates = new double[values.length];
        evaluate(t, values, rates);
        out.write(rates);
    }
}
