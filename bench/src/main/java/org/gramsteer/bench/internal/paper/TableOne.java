package org.gramsteer.bench.internal.paper;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Quadrature;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.bench.internal.common.PaperSettings;
import org.gramsteer.bench.internal.common.SyntheticModel;
import org.gramsteer.systems.Systems;

/** The transfers of the paper's Table I, with a synthetic model in place of its fitted one. */
final class TableOne {
    private static final int NODES = 100;
    private static final int DRIVEN = 50;
    private static final double HALF_DRIVEN_HORIZON = 4;
    private static final int CHEBYSHEV_ORDER = 5;
    private static final int NETWORK_QUADRATURE = 128;

    private TableOne() {}

    /** Returns them all by title, in the table's order. */
    static Map<String, Problem> problems() {
        Map<String, Problem> problems = new LinkedHashMap<>();
        problems.put(
                "Pendulum",
                Problem.of(Systems.pendulum()).from(0, 0).to(Math.PI, 0).between(0.5, 1.5));
        problems.put("Unicycle", unicycle(2));
        problems.put(
                "Spacecraft",
                Problem.of(Systems.spacecraft())
                        .from(0.3, 0.2, 0.1, 0, 0, 0)
                        .to(0)
                        .within(5));
        problems.put(
                "SIR",
                Problem.of(Systems.sir()).from(1, 0.2, 0.1).to(0.5, 0.25, 0.2).within(0.5));
        problems.put("Hopfield, 2 inputs", hopfield());
        problems.put(
                "Hopfield, 1 input",
                Problem.of(Systems.hopfieldUnderactuated()).from(1).to(-1).within(1.5));
        problems.put(
                "MINDy, 100 inputs",
                Problem.of(model().network().build()).from(1).to(-0.5).within(3));
        problems.put("MINDy, 50 inputs", halfDriven());
        return problems;
    }

    static Problem unicycle(double horizon) {
        return Problem.of(Systems.unicycle())
                .from(0.5, 0.25, Math.PI / 12)
                .to(1, 0.75, 4 * Math.PI / 3)
                .within(horizon);
    }

    static Problem hopfield() {
        return Problem.of(Systems.hopfield()).from(1).to(-1).within(1.5);
    }

    /** Returns the transfer from a Gaussian state to where {@link #referenceControl} leads. */
    static Problem halfDriven() {
        double[] drive = new double[NODES];
        Arrays.fill(drive, 0, DRIVEN, 1);
        Problem open = Problem.of(model().network().drive(drive).build())
                .from(gaussian(NODES, 1, new Random(2)))
                .within(HALF_DRIVEN_HORIZON);
        return open.to(Gramsteer.simulate(open, referenceControl()).at(HALF_DRIVEN_HORIZON));
    }

    /** Returns u(t) = Σ cₙ Tₙ(2t/T − 1) up to order five, with each input's cₙ drawn from N(0, 0.2²). */
    static Curve referenceControl() {
        var random = new Random(3);
        double[][] coefficients = new double[CHEBYSHEV_ORDER + 1][];
        Arrays.setAll(coefficients, n -> gaussian(DRIVEN, 0.2, random));
        return t -> {
            double angle = Math.acos(Math.max(-1, Math.min(1, 2 * t / HALF_DRIVEN_HORIZON - 1)));
            double[] u = new double[DRIVEN];
            for (int n = 0; n <= CHEBYSHEV_ORDER; n++) {
                double chebyshev = Math.cos(n * angle);
                for (int i = 0; i < DRIVEN; i++) {
                    u[i] += coefficients[n][i] * chebyshev;
                }
            }
            return u;
        };
    }

    /** Runs a fixed number of Picard iterations. On a network, Gauss's rule saves most of the nodes. */
    static Result picard(Problem problem, Method method, int iterations) {
        Settings settings = PaperSettings.picard(method, iterations);
        if (problem.system().states().size() == NODES) {
            settings = settings.withQuadrature(Quadrature.GAUSS).withNodes(NETWORK_QUADRATURE);
        }
        return Gramsteer.solve(problem, settings);
    }

    private static SyntheticModel model() {
        return SyntheticModel.draw(NODES, 1);
    }

    private static double[] gaussian(int count, double deviation, Random random) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> deviation * random.nextGaussian());
        return values;
    }
}
