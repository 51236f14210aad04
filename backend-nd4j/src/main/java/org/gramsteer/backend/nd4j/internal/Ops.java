package org.gramsteer.backend.nd4j.internal;

import java.util.HashMap;
import java.util.Map;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.CustomOp;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.api.ops.OpContext;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Runs ND4J's operations by name, into outputs that exist. The methods of {@link INDArray} build a native context and
 * an array for each scalar at every call, which costs several times a small operation and is freed only by the garbage
 * collector. Here each thread keeps one of each.
 */
final class Ops {
    private static final ThreadLocal<Ops> OF_THREAD = ThreadLocal.withInitial(Ops::new);

    private final Map<String, CustomOp> byName = new HashMap<>();
    private final OpContext context = Nd4j.getExecutioner().buildContext();
    private final INDArray scalar = Nd4j.createUninitializedDetached(DataType.DOUBLE, 1, 1);

    private Ops() {
        context.shapeFunctionOverride(true);
    }

    /** Sets {@code out} to an operation of two arrays. An element-wise one broadcasts them to the shape of the output. */
    static void apply(String name, INDArray a, INDArray b, INDArray out) {
        OF_THREAD.get().run(name, a, b, out);
    }

    /** Sets {@code out} to an element-wise operation of an array and a number. */
    static void apply(String name, INDArray a, double b, INDArray out) {
        Ops ops = OF_THREAD.get();
        ops.scalar.data().put(0, b);
        ops.run(name, a, ops.scalar, out);
    }

    /** Copies an array, broadcasting it to the shape of the output. */
    static void assign(INDArray from, INDArray out) {
        apply("assign", out, from, out);
    }

    private void run(String name, INDArray a, INDArray b, INDArray out) {
        CustomOp op =
                byName.computeIfAbsent(name, key -> DynamicCustomOp.builder(key).build());
        try {
            context.setInputArray(0, a);
            context.setInputArray(1, b);
            context.setOutputArray(0, out);
            Nd4j.exec(op, context);
        } finally {
            context.purge();
        }
    }
}
