package org.gramsteer.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Map;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** Sensitivities and prepared problems on the route of the descent on a grid, against closed forms. */
class GridSolvingAgainTest extends InFolder {
    private static final double TOLERANCE = 1e-4;

    private Problem read(String yaml) throws IOException {
        return problemFile(yaml).problem();
    }

    private Result solve(String yaml) throws IOException {
        Result result = Gramsteer.solve(read(yaml), Settings.defaults().withSensitivities(true));
        assertEquals(Route.DAMPED, result.route());
        return result;
    }

    /** Each input is constant: u = (x¹ − W 1 − b)/g = (1, −2). The costate is −(u + λ sign u)/g. */
    @Test
    void sensitivitiesWithAPriceOnTheInputs() throws IOException {
        Sensitivities found = solve("""
                        system:
                          {inputs: [u], matrices: {W: [[0, 0.5], [1, 0]]}, drive: [2, 1],
                           parameters: {b: [0.5, 0], price: 0.25, wave: 0}, equations: {x: W(1) + b + wave*sin(300*t) + u}}
                        from: 0
                        to: [3, -1]
                        time: 1
                        cost: {running: price*abs(u)}
                        """).sensitivities().orElseThrow();
        double[] costate = {-0.625, 2.25};
        assertArrayEquals(costate, found.costate().at(0.3), TOLERANCE);
        assertArrayEquals(costate, found.start(), TOLERANCE);
        assertArrayEquals(new double[] {0.625, -2.25}, found.target(), TOLERANCE);
        assertArrayEquals(costate, found.parameters().get("b"), TOLERANCE);
        assertArrayEquals(costate, found.edges("W"), TOLERANCE);
        assertArrayEquals(new double[] {-0.625, -4.5}, found.drive().get("u"), TOLERANCE);
        assertEquals(3, found.parameters().get("price")[0], TOLERANCE);
        assertEquals(1.625 * (1 - Math.cos(300)) / 300, found.parameters().get("wave")[0], 1e-6);
        assertEquals(3.25 - 0.625 * 3 - 2.25, found.time(), TOLERANCE);
    }

    /** The first node is held by its relation, at u = 1, and the second by its limit, at u = 2. */
    @Test
    void multipliersAreGivenByNode() throws IOException {
        Sensitivities found = solve("""
                        system: {inputs: [u], matrices: {W: [[0, 1], [1, 0]]}, parameters: {top: [1, 9]}, equations: {x: 0*W(x) + u}}
                        from: 0
                        time: 1
                        limits: [-9, 2]
                        end: [x <= top]
                        cost: {final: -5*x}
                        """).sensitivities().orElseThrow();
        Map<String, Double> multipliers = found.multipliers();
        assertEquals(4, multipliers.get("x <= top"), TOLERANCE);
        assertEquals(4, multipliers.get("x <= top at node 1"), TOLERANCE);
        assertEquals(null, multipliers.get("x <= top at node 2"));
        assertEquals(0, multipliers.get("upper limit of u[1]"), TOLERANCE);
        assertEquals(3, multipliers.get("upper limit of u[2]"), TOLERANCE);
        assertArrayEquals(new double[] {-4, 0}, found.parameters().get("top"), TOLERANCE);
    }

    /** The second node gathers w g(t − τ) with g = k(1 + t), and k before the start: that is w k (1 + (1 − τ)²/2). Its cost is half its square. */
    @Test
    void sensitivitiesToADelayedEdgeAndToWhatItCarries() throws IOException {
        Sensitivities found = solve("""
                        system:
                          {inputs: [u], matrices: {W: [[0, 0], [2, 0]]}, delays: {W: 0.4}, drive: [0, 1],
                           parameters: {k: [0.5, 7], rise: [1, 0]}, equations: {x: rise + W(k*x) + u}}
                        from: [1, 0]
                        to: [free, 0]
                        time: 1
                        """).sensitivities().orElseThrow();
        double gathered = 1.18;
        assertEquals(gathered * gathered / 2, found.edges("W")[0], TOLERANCE);
        assertArrayEquals(
                new double[] {2 * gathered * gathered, 0}, found.parameters().get("k"), TOLERANCE);
        assertArrayEquals(new double[] {gathered, gathered}, found.start(), TOLERANCE);
        assertEquals(0.6 * gathered, found.costate().at(0)[0], 1e-3);
    }

    @Test
    void aDelayByNodeHasNoSensitivity() throws IOException {
        Result result = solve("""
                system: {inputs: [u], matrices: {W: [[0, 1], [1, 0]]}, parameters: {lag: [0.2, 0.5]}, equations: {x: W(x) - x(t - lag) + u}}
                from: [1, 0]
                to: 0
                time: 1
                """);
        assertTrue(
                Double.isNaN(result.sensitivities().orElseThrow().parameters().get("lag")[0]));
        assertTrue(result.warnings().stream().anyMatch(warning -> warning.contains("no sensitivity to 'lag'")));
    }

    @Test
    void aPreparedProblemGoesOnWithItsMultipliers() throws IOException {
        Problem problem = read("""
                system: {inputs: [u], matrices: {W: [[0, 1], [0.5, 0]]}, equations: {x: 2*tanh(W(x) + u) - x}}
                from: [0.1, 0]
                to: [0.5, 0.3]
                time: 1
                cost: {state: 1, running: 0.1*abs(u)}
                """);
        var prepared = Gramsteer.prepare(problem, Settings.defaults());
        Result first = prepared.solve();
        Problem moved = problem.from(0.101, 0);
        Result cold = Gramsteer.solve(moved);
        Result warm = prepared.solve(moved);
        assertEquals(cold.cost(), warm.cost(), 1e-5 * cold.cost());
        assertTrue(warm.history().size() < cold.history().size());

        Problem later = problem.from(first.trajectory().at(0.1));
        assertEquals(Gramsteer.solve(later).cost(), prepared.solve(later, 0.1).cost(), 1e-5 * cold.cost());
    }
}
