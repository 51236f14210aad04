package org.gramsteer.internal.formula;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A formula in x and y that is finite everywhere, with its meaning in plain Java.
 *
 * @param text has only the brackets that precedence needs
 * @param precedence 0 for a sum, 1 for a product, 2 for a sign or a power, 3 for an atom
 */
record RandomFormula(String text, int precedence, DoubleBinaryOperator meaning) {
    static RandomFormula draw(Random random, int depth) {
        if (depth == 0) {
            double number = (1 + random.nextInt(8)) / 4.0;
            return switch (random.nextInt(3)) {
                case 0 -> new RandomFormula("x", 3, (x, y) -> x);
                case 1 -> new RandomFormula("y", 3, (x, y) -> y);
                default -> new RandomFormula(Double.toString(number), 3, (x, y) -> number);
            };
        }
        RandomFormula a = draw(random, depth - 1);
        RandomFormula b = draw(random, random.nextInt(depth));
        return switch (random.nextInt(26)) {
            case 0, 1 -> a.join(b, a.text + " + " + b.within(1), 0, (p, q) -> p + q);
            case 2, 3 -> a.join(b, a.text + "-" + b.within(1), 0, (p, q) -> p - q);
            case 4, 5 -> a.join(b, a.within(1) + "*" + b.within(2), 1, (p, q) -> p * q);
            case 6 -> a.join(b.positive(), a.within(1) + "/" + b.positive().within(2), 1, (p, q) -> p / q);
            case 7 -> a.join(a, "-" + a.within(2), 2, (p, q) -> -p);
            case 8 -> a.join(a, a.within(3) + "**3", 2, (p, q) -> p * p * p);
            case 9 ->
                a.positive()
                        .join(
                                b.small(),
                                a.positive().within(3) + "^-" + b.small().within(2),
                                2,
                                (p, q) -> Math.pow(p, -q));
            case 10 -> a.join(b, "min(" + a.text + ", " + b.text + ")", 3, Math::min);
            case 11 -> a.join(b, "max(" + a.text + ", " + b.text + ")", 3, Math::max);
            case 12 -> a.positive().join(b, "atan2(" + a.positive().text + ", " + b.text + ")", 3, Math::atan2);
            case 13 -> a.call("sin", Math::sin);
            case 14 -> a.call("cos", Math::cos);
            case 15 -> a.small().call("tan", Math::tan);
            case 16 -> a.small().call("asin", Math::asin);
            case 17 -> a.small().call("acos", Math::acos);
            case 18 -> a.call("atan", Math::atan);
            case 19 -> a.small().call("sinh", Math::sinh);
            case 20 -> a.small().call("cosh", Math::cosh);
            case 21 -> a.call("tanh", Math::tanh);
            case 22 -> a.small().call("exp", Math::exp);
            case 23 -> a.positive().call("log", Math::log);
            case 24 -> a.positive().call("sqrt", Math::sqrt);
            default -> a.call("abs", Math::abs);
        };
    }

    double at(double x, double y) {
        return meaning.applyAsDouble(x, y);
    }

    private RandomFormula positive() {
        return join(this, "1 + " + within(3) + "^2", 0, (p, q) -> 1 + p * p);
    }

    private RandomFormula small() {
        return join(this, "(0.75*sin(" + text + "))", 3, (p, q) -> 0.75 * Math.sin(p));
    }

    private RandomFormula call(String name, DoubleUnaryOperator function) {
        return new RandomFormula(name + "(" + text + ")", 3, (x, y) -> function.applyAsDouble(at(x, y)));
    }

    private RandomFormula join(RandomFormula other, String text, int precedence, DoubleBinaryOperator operation) {
        return new RandomFormula(text, precedence, (x, y) -> operation.applyAsDouble(at(x, y), other.at(x, y)));
    }

    private String within(int least) {
        return precedence >= least ? text : "(" + text + ")";
    }
}
