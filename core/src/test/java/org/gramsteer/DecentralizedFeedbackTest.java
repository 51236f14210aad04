package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.internal.Vectors;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;

class DecentralizedFeedbackTest {
    private static final int NODES = 201;

    @Test
    void isTheFullRegulatorWhereNodesAreUncoupled() {
        int copies = 34;
        FeedbackLaw full = uncoupled(1).feedback().orElseThrow();
        Result large = uncoupled(copies);
        FeedbackLaw law = large.feedback().orElseThrow();
        assertTrue(large.reached() && law.isDecentralized());
        assertFalse(full.isDecentralized());
        assertEquals(0, full.gainPattern().length);
        for (double t : new double[] {1, 1.7, 2}) {
            double[][] expected = full.gain(t);
            double[][] gain = law.gain(t);
            // The first copy has the first three of the inputs u, and the first of the inputs w.
            for (int input = 0; input < 4; input++) {
                for (int state = 0; state < 6; state++) {
                    assertEquals(
                            expected[input][state],
                            gain[input < 3 ? input : 3 * copies][state / 3 * 3 * copies + state % 3],
                            1e-6);
                }
            }
            assertEquals(2 * 4 * copies, law.gainEntries(t).length);
        }
        assertArrayEquals(new int[] {1, 3 * copies + 1}, law.gainPattern()[3 * copies]);
    }

    /** A node takes itself for x' = u, so its gain stays at 1, and the mode of all nodes together has the rate c − 1. */
    @Test
    void saysWhenTheCouplingOutgrowsIt() {
        for (double coupling : new double[] {0.5, 2}) {
            Problem problem = Problem.of(NodeEquations.inputs("u")
                            .matrix("W", meanOfOthers())
                            .parameter("c", coupling)
                            .variable("x", "c*W(x) + u")
                            .build())
                    .from(0)
                    .to(1)
                    .within(3)
                    .withFeedback(FeedbackWeights.of(1, 1, 1));
            Result result = Gramsteer.solve(problem);
            FeedbackLaw law = result.feedback().orElseThrow();
            assertTrue(result.reached());
            assertArrayEquals(Vectors.filled(NODES, 1), law.gainEntries(1), 1e-8);
            assertEquals(
                    1 + 0.01 * Math.exp(3 * (coupling - 1)),
                    Gramsteer.simulate(problem.from(0.01), law).at(3)[7],
                    1e-7);
            assertEquals(coupling > 1 ? 1 : 0, result.warnings().size(), result.warnings()::toString);
            assertTrue(result.warnings().stream().allMatch(text -> text.contains("can be 20 times as large")));
        }
    }

    /** Errors grow by e²⁵ in the open loop. Over so long a horizon, a node's least cost is ½ P x² with P = 10 + √200. */
    @Test
    void holdsAPathThatTheOpenLoopLoses() {
        Result result = Gramsteer.solve(Problem.of(NodeEquations.inputs("u")
                        .matrix("W", new double[NODES][NODES])
                        .variable("x", "10*x + u")
                        .build())
                .from(1)
                .within(2.5)
                .withRunningCost("50*x^2")
                .withFeedback(FeedbackWeights.of(1, 1, 1)));
        assertTrue(result.reached() && result.converged(), result::toString);
        assertEquals(5 + Math.sqrt(50), result.cost() / NODES, 1e-6);
    }

    @Test
    void leavesASpreadInputToThePlan() {
        Result result = Gramsteer.solve(withElectrode(NodeEquations.inputs("u", "w"), "u + F(w)"));
        FeedbackLaw law = result.feedback().orElseThrow();
        assertArrayEquals(Vectors.filled(NODES, Math.tanh(1)), law.gainEntries(0), 1e-8);
        assertEquals(result.control().at(0)[NODES], law.at(0, Vectors.filled(NODES, 1))[NODES], 1e-12);
        assertEquals(
                List.of(
                        "The decentralized feedback law has no gains for 1 of the 202 inputs, which enter no single node. They follow the plan."),
                result.warnings());
    }

    @Test
    void isRefusedWhereAllInputsAreSpread() {
        var refusal = assertThrows(
                BadInputException.class, () -> Gramsteer.solve(withElectrode(NodeEquations.inputs("w"), "F(w)")));
        assertTrue(String.valueOf(refusal.getMessage()).contains("a matrix spreads each"), refusal::toString);
    }

    private static Problem withElectrode(NodeEquations equations, String rate) {
        double[][] electrode = new double[NODES][];
        Arrays.fill(electrode, new double[] {0.1});
        return Problem.of(equations.matrix("F", electrode).variable("x", rate).build())
                .from(0)
                .to(1)
                .within(1)
                .withFeedback(FeedbackWeights.of(1, 1, 0));
    }

    /** Solves for copies of three different oscillators, of which the second has two inputs. */
    private static Result uncoupled(int copies) {
        int nodes = 3 * copies;
        int[] all = IntStream.range(0, nodes).toArray();
        Problem problem = Problem.of(NodeEquations.inputs("u", "w")
                        .matrix("W", SparseMatrix.of(nodes, nodes, all, all, Vectors.filled(nodes, 0.3)))
                        .parameter("omega", Vectors.repeat(new double[] {1, 2, 3}, copies))
                        .drive("w", Vectors.repeat(new double[] {0, 2, 0}, copies))
                        .variable("x", "omega*y + W(sin(x)) + w")
                        .variable("y", "-t*x - y^3 + (1 + x^2)*u")
                        .build())
                .from(0.1)
                .to(0.2)
                .between(1, 2);
        double[] state = Vectors.joined(
                Vectors.repeat(new double[] {1, 0, 3}, copies), Vectors.repeat(new double[] {4, 5, 0}, copies));
        double[] input = Vectors.joined(Vectors.repeat(new double[] {1, 2, 0.5}, copies), Vectors.filled(copies, 3));
        return Gramsteer.solve(problem.withFeedback(new FeedbackWeights(state, input, Vectors.times(2, state))));
    }

    private static double[][] meanOfOthers() {
        double[][] weights = new double[NODES][];
        for (int i = 0; i < NODES; i++) {
            weights[i] = Vectors.filled(NODES, 1.0 / (NODES - 1));
            weights[i][i] = 0;
        }
        return weights;
    }
}
