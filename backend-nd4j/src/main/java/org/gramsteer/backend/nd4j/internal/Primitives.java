package org.gramsteer.backend.nd4j.internal;

import org.gramsteer.spi.Primitive;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.transforms.floating.Sqrt;
import org.nd4j.linalg.api.ops.impl.transforms.same.Abs;
import org.nd4j.linalg.api.ops.impl.transforms.same.Reciprocal;
import org.nd4j.linalg.api.ops.impl.transforms.same.Sign;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Cos;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Exp;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Log;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sin;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sinh;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Tanh;
import org.nd4j.linalg.factory.Nd4j;

/** The {@link Primitive}s of a formula as ND4J operations on whole blocks, mended where ND4J departs from Java. */
record Primitives(Pool pool) {
    void unary(Primitive primitive, Nd4jBlock a, Nd4jBlock out) {
        INDArray x = a.array();
        INDArray z = out.array();
        switch (primitive) {
            case SQRT -> Nd4j.exec(new Sqrt(x, z));
            case EXP -> Nd4j.exec(new Exp(x, z));
            case LOG -> Nd4j.exec(new Log(x, z));
            case SIN -> Nd4j.exec(new Sin(x, z));
            case COS -> Nd4j.exec(new Cos(x, z));
            case SINH -> Nd4j.exec(new Sinh(x, z));
            case ABS -> Nd4j.exec(new Abs(x, z));
            case TANH -> tanh(a, z);
            case STEP -> step(a, out);
            default -> throw new IllegalArgumentException(primitive + " does not take one argument");
        }
    }

    /** Either argument may have one row or one column where {@code out} has more. */
    void binary(Primitive primitive, Nd4jBlock a, Nd4jBlock b, Nd4jBlock out) {
        String name = switch (primitive) {
            case ADD -> "add";
            case SUBTRACT -> "subtract";
            case MULTIPLY -> "multiply";
            case DIVIDE -> "divide";
            case POWER -> "Pow";
            case ATAN2 -> "tf_atan2";
            case MIN -> "minimum";
            case MAX -> "maximum";
            default -> throw new IllegalArgumentException(primitive + " does not take two arguments");
        };
        Ops.apply(name, a.array(), b.array(), out.array());
        if (primitive == Primitive.MIN || primitive == Primitive.MAX) {
            keepNaN(a, out);
            keepNaN(b, out);
        } else if (primitive == Primitive.POWER) {
            spoilPowersOfOne(a, b, out);
        }
    }

    /** tanh a = sign a / √(1 + sinh⁻² a). ND4J's own loses digits near 0: at 1e-9 it has seven left. */
    private void tanh(Nd4jBlock a, INDArray z) {
        try (Nd4jBlock scratch = pool.allocate(a.rows(), a.columns())) {
            INDArray root = Nd4j.exec(new Sinh(a.array(), scratch.array()));
            Nd4j.exec(new Reciprocal(root, root));
            Ops.apply("multiply", root, root, root);
            Ops.apply("add", root, 1, root);
            Nd4j.exec(new Sqrt(root, root));
            Ops.apply("divide", Nd4j.exec(new Sign(a.array(), z)), root, z);
        }
    }

    /** step a = min(sign a + 1, 1). */
    private void step(Nd4jBlock a, Nd4jBlock out) {
        INDArray z = Nd4j.exec(new Sign(a.array(), out.array()));
        Ops.apply("add", z, 1, z);
        Ops.apply("minimum", z, 1, z);
        keepNaN(a, out);
    }

    /** Where |a| = 1 and b is not finite, C has aᵇ = 1 and Java has NaN, as has b · sign(|a| − 1). */
    private void spoilPowersOfOne(Nd4jBlock a, Nd4jBlock b, Nd4jBlock out) {
        try (Nd4jBlock side = pool.allocate(a.rows(), a.columns());
                Nd4jBlock product = pool.allocate(out.rows(), out.columns())) {
            INDArray z = Nd4j.exec(new Abs(a.array(), side.array()));
            Ops.apply("subtract", z, 1, z);
            Ops.apply("multiply", Nd4j.exec(new Sign(z, z)), b.array(), product.array());
            keepNaN(product, out);
        }
    }

    /** ND4J's comparisons may drop a NaN. Adding 0 · tanh(argument) brings it back, and is harmless at infinity. */
    private void keepNaN(Nd4jBlock argument, Nd4jBlock out) {
        try (Nd4jBlock zeros = pool.allocate(argument.rows(), argument.columns())) {
            Nd4j.exec(new Tanh(argument.array(), zeros.array()));
            Ops.apply("multiply", zeros.array(), 0, zeros.array());
            Ops.apply("add", out.array(), zeros.array(), out.array());
        }
    }
}
