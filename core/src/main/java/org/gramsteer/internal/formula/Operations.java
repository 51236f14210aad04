package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Dynamics} of rates f(t, x, u), as one formula for each operation. With A = ∂f/∂x and B = ∂f/∂u, these are f,
 * A v, Aᵀp, B w and Bᵀp. Each is derived when it is first used, and then serves every backend and every solve.
 */
public final class Operations {
    /** The operands of the rates. A vector that a matrix multiplies comes after them, or in place of an unused input. */
    public static final int TIME = 0;

    public static final int STATE = 1;
    public static final int INPUT = 2;

    private enum Derivation {
        RATE,
        FORWARD,
        BACKWARD
    }

    private final List<Expression> rates;
    private final int inputs;
    private final boolean affine;

    private final DerivedFormula rate = new DerivedFormula(Derivation.RATE, STATE, true);
    private final DerivedFormula drift = new DerivedFormula(Derivation.RATE, STATE, false);
    private final DerivedFormula input = new DerivedFormula(Derivation.FORWARD, INPUT, true);
    private final DerivedFormula inputAdjoint = new DerivedFormula(Derivation.BACKWARD, INPUT, true);
    private final DerivedFormula jacobian = new DerivedFormula(Derivation.FORWARD, STATE, true);
    private final DerivedFormula jacobianAdjoint = new DerivedFormula(Derivation.BACKWARD, STATE, true);
    private final DerivedFormula driftJacobian = new DerivedFormula(Derivation.FORWARD, STATE, false);
    private final DerivedFormula driftJacobianAdjoint = new DerivedFormula(Derivation.BACKWARD, STATE, false);

    Operations(List<Expression> rates, int inputs, boolean affine) {
        this.affine = affine;
        this.rates = rates;
        this.inputs = inputs;
    }

    Dynamics on(LinearAlgebraBackend backend) {
        return new FormulaDynamics() {
            @Override
            public Program rate() {
                return rate.formula();
            }

            @Override
            public Program jacobian() {
                return jacobian.formula();
            }

            @Override
            public Program jacobianAdjoint() {
                return jacobianAdjoint.formula();
            }

            @Override
            public Program input() {
                return input.formula();
            }

            @Override
            public Program inputAdjoint() {
                return inputAdjoint.formula();
            }

            @Override
            public void rate(Block t, Block x, @Nullable Block u, Block out) {
                if (u == null) {
                    drift.formula().evaluate(backend, out, t, x);
                } else {
                    rate.formula().evaluate(backend, out, t, x, u);
                }
            }

            @Override
            public void input(Block t, Block x, Block w, Block out) {
                input(t, x, null, w, out);
            }

            @Override
            public void input(Block t, Block x, @Nullable Block u, Block w, Block out) {
                productWithB(input, t, x, u, w, out);
            }

            @Override
            public void inputAdjoint(Block t, Block x, Block p, Block out) {
                inputAdjoint(t, x, null, p, out);
            }

            @Override
            public void inputAdjoint(Block t, Block x, @Nullable Block u, Block p, Block out) {
                productWithB(inputAdjoint, t, x, u, p, out);
            }

            private void productWithB(DerivedFormula product, Block t, Block x, @Nullable Block u, Block v, Block out) {
                if (affine) {
                    product.formula().evaluate(backend, out, t, x, v);
                } else if (u != null) {
                    product.formula().evaluate(backend, out, t, x, u, v);
                } else {
                    try (Block zero = backend.upload(inputs, 1, new double[inputs])) {
                        product.formula().evaluate(backend, out, t, x, zero, v);
                    }
                }
            }

            @Override
            public void jacobian(Block t, Block x, @Nullable Block u, Block v, Block out) {
                if (u == null) {
                    driftJacobian.formula().evaluate(backend, out, t, x, v);
                } else {
                    jacobian.formula().evaluate(backend, out, t, x, u, v);
                }
            }

            @Override
            public void jacobianAdjoint(Block t, Block x, @Nullable Block u, Block p, Block out) {
                if (u == null) {
                    driftJacobianAdjoint.formula().evaluate(backend, out, t, x, p);
                } else {
                    jacobianAdjoint.formula().evaluate(backend, out, t, x, u, p);
                }
            }
        };
    }

    /** The rates or a product with their derivative by one operand, with the inputs or with zero in their place. */
    private final class DerivedFormula {
        private final Derivation kind;
        private final int variable;
        private final boolean driven;
        private volatile @Nullable Program formula;

        DerivedFormula(Derivation kind, int variable, boolean driven) {
            this.kind = kind;
            this.variable = variable;
            this.driven = driven;
        }

        Program formula() {
            Program known = formula;
            return known == null ? deriveOnce() : known;
        }

        private synchronized Program deriveOnce() {
            Program known = formula;
            if (known == null) {
                known = Program.ofRows(derive(new Graph()));
                formula = known;
            }
            return known;
        }

        private List<Expression> derive(Graph graph) {
            List<Expression> f = graph.copy(rates, e -> !driven && e.reads(INPUT));
            List<Expression> x = rows(graph, variable, variable == STATE ? rates.size() : inputs);
            // B does not depend on the input if the rates are affine in that.
            int vector = driven && (variable == STATE || !affine) ? INPUT + 1 : INPUT;
            return switch (kind) {
                case RATE -> f;
                case FORWARD -> new Derivatives(graph).forward(f, x, rows(graph, vector, x.size()));
                case BACKWARD -> new Derivatives(graph).backward(f, x, rows(graph, vector, f.size()));
            };
        }
    }

    private static List<Expression> rows(Graph graph, int operand, int count) {
        List<Expression> rows = new ArrayList<>();
        for (int row = 0; row < count; row++) {
            rows.add(graph.operand(operand, row));
        }
        return rows;
    }
}
