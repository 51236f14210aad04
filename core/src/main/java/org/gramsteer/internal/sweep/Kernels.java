package org.gramsteer.internal.sweep;

import java.util.List;
import org.gramsteer.Formulas;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.LinearAlgebraBackend;

/** The element-wise operations of the sweeps, in place. Each is compiled when it is first used. */
public final class Kernels {
    private Kernels() {}

    /** Multiplies each row by its entry of one column. */
    public static void scaleRows(LinearAlgebraBackend backend, Block block, Block column) {
        backend.evaluate(Rows.FORMULA, block, block, column);
    }

    /** Multiplies each run of columns by its entry of one row. */
    public static void scaleColumns(LinearAlgebraBackend backend, Block block, Block row) {
        backend.evaluate(Columns.FORMULA, block, block, row);
    }

    /** Keeps each row within its limits. */
    static void clip(LinearAlgebraBackend backend, Block block, Block low, Block high) {
        backend.evaluate(Clip.FORMULA, block, block, low, high);
    }

    /** Subtracts the state cost's gradient q (x − z). */
    static void subtractPull(LinearAlgebraBackend backend, Block block, Block q, Block x, Block z) {
        backend.evaluate(Pull.FORMULA, block, block, q, x, z);
    }

    private static final class Rows {
        static final Formula FORMULA = Formulas.elementwise("a*s", "a", "s");
    }

    private static final class Columns {
        static final Formula FORMULA = Formulas.elementwise("a*s", List.of("a"), List.of("s"));
    }

    private static final class Clip {
        static final Formula FORMULA = Formulas.elementwise("min(max(v, low), high)", "v", "low", "high");
    }

    private static final class Pull {
        static final Formula FORMULA = Formulas.elementwise("a - q*(x - z)", "a", "q", "x", "z");
    }
}
