package org.gramsteer.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares sensitivities with central differences of whole solves, for parameters wherever a file may have them. */
class SensitivityDifferencesTest extends InFolder {
    private static final double STEP = 2e-3;
    private static final double TOLERANCE = 1e-3;
    private static final String CART = "inputs: [u], equations: {x: v, v: u - drag*v}";
    private static final String RING = "inputs: [u], matrices: {W: [[0, 1, 0], [0, 0, 0.7], [-0.5, 0.2, 0]]}";

    static Stream<Arguments> problems() {
        return Stream.of(
                Arguments.of("parameters in every number", Route.DIRECT, """
                        system: {%s, parameters: {drag: 0.3, a: 0.8, top: 3.2*a, goal: 1, q: 2, none: 0, T: 1.3}}
                        from: [0.1*a, 0]
                        to: [goal, 0.2]
                        time: T
                        limits: {u: [-top, top]}
                        cost: {input: 1 + none, state: {v: q, others: 0}, reference: midpoint}
                        """.formatted(CART)),
                Arguments.of("a miss cost and time in the rates", Route.DIRECT, """
                        system: {inputs: [u], parameters: {m: 5, onset: 0.4, w: 0.5}, equations: {x: u - x*t + step(t - onset)}}
                        from: 0.5
                        to: 2
                        time: [0.1, 1]
                        cost: {miss: m, state: w, reference: 3}
                        """),
                Arguments.of("a switch that is crossed", null, """
                        system: {inputs: [u], parameters: {edge: 0.4, push: 0.3}, equations: {x: u + push*step(2*x - 2*edge) - x}}
                        from: 0
                        to: 1
                        time: 1
                        """),
                Arguments.of("active constraints and limits", Route.RELAXED, """
                        system: {%s, parameters: {drag: 0.3, fast: 1.25, top: 5.3, k: 0.5}}
                        from: [0, 0]
                        to: [1, free]
                        time: 1
                        limits: {u: [-top, top], v: [-9, fast]}
                        constraints: [u + v <= 6*k + 2.5]
                        end: [v <= k*x]
                        cost: {running: k*abs(u), final: k*v^2}
                        """.formatted(CART)),
                Arguments.of("a free final time", Route.RELAXED, """
                        system: {%s, parameters: {drag: 0.3, top: 1.5}}
                        from: [0, 0.2]
                        to: [1, 0]
                        time: {max: 5}
                        limits: {u: [-top, 1]}
                        cost: {input: 0, final: t}
                        """.formatted(CART)),
                Arguments.of("a free final time at its limit", Route.RELAXED, """
                        system: {%s, parameters: {drag: 0.3, first: 2, hurry: 9}}
                        from: [0, 0]
                        to: [1, 0]
                        time: {min: first, max: 5}
                        cost: {running: hurry}
                        """.formatted(CART)),
                Arguments.of("unknowns, steps and a free start", Route.RELAXED, """
                        system: {inputs: [u], parameters: {drag: 0.3, most: 1.5, gain: 1}, equations: {x: v, v: gain*u - drag*v}}
                        unknowns: {gain: [0.5, most]}
                        from: [0.1, free]
                        to: [1, 0]
                        time: 1
                        steps: 6
                        end: [v(0) <= drag]
                        cost: {state: 1, reference: to}
                        """),
                Arguments.of("waypoints and integrals", Route.RELAXED, """
                        system: {%s, parameters: {drag: 0.3, when: 0.4, area: 0.9}}
                        from: [0.1, 0]
                        to: [free, 0]
                        time: 1
                        end: [x(when) == 0.5*x + x(0), integral(x) >= area]
                        """.formatted(CART)),
                Arguments.of("phases with a reset", Route.RELAXED, """
                        system: {%s, parameters: {drag: 0.3, first: 0.5, loss: 0.8}}
                        from: [0, 0.1]
                        to: [2, 0]
                        time: 2
                        phases:
                          - {duration: first, reset: {v: loss*v}}
                          - {duration: {min: 0.1, max: 2}, parameters: {drag: 1}, end: [x == 1]}
                          - {duration: {min: 0.1, max: 2}}
                        """.formatted(CART)),
                Arguments.of("a network", null, """
                        system:
                          {%s, drive: [1, 0, 0.5], parameters: {G: 1.2, twice: 2*G, b: [0.1, 0.2, 0], none: 0, onset: 0.3, c: 0.2},
                           equations: {x: -x + G*W(tanh(twice*x) + none) + b*step(0.7 - t) + 0.1*step(t - onset) + u}}
                        from: [0, c, 0]
                        to: [0.5, free, 0.3]
                        time: 1
                        cost: {running: G*(x - b)^2}
                        """.formatted(RING)),
                Arguments.of("a network with a table, a sum and a single node", Route.DIRECT, """
                        system: {%s, parameters: {G: 1.2, b: [0.1, 0.2, 0.3], lag: 0.23, k: 0.7},
                          tables: {gain: {at: [-2, -1, 0, 1, 2], values: [0, 0.2, 0.5, 1.1, 1.2]}, pulse: {at: [-1, 0.3, 2], values: [0, 1, 1], between: hold}},
                          define: {mean: sum(b*x)/sum(W(1))}, equations: {x: "-x + G*W(gain(k*x)) + mean + b[2]*x[3] + 0.3*pulse(t - lag) + u"}}
                        from: [0.1, 0.3, 0]
                        to: [0.5, free, 0.3]
                        time: 1
                        cost: {running: "k*(x - mean)^2 + b*x[1]"}
                        """.formatted(RING)),
                Arguments.of("a network that is not affine", Route.DAMPED, """
                        system: {%s, drive: [1, 0.8, 0.5], parameters: {G: 1.2, twice: 2*G, b: [0.1, 0.2, 0], none: 0, onset: 0.3, c: 0.2, top: 0.62},
                          define: {input: G*W(x) + b + u}, equations: {x: -x + 2*tanh(input) + none*sin(40*t) + 0.1*step(t - onset)}}
                        from: [0, c, 0]
                        to: [0.5, free, 0.3]
                        time: 1
                        limits: [-1, top]
                        cost: {state: 1, reference: midpoint, running: twice*abs(u)/20, final: "c*(x[2] - b[1])^2 + sum(x)/sum(W(1))"}
                        """.formatted(RING)),
                Arguments.of("a network with delays", Route.DAMPED, """
                        system: {%s, delays: {W: [[0, 0.13, 0], [0, 0, 0.4], [0.25, 0.02, 0]]}, parameters: {k: [1, 2, 0.5], tau: 0.35, g: 0.5},
                          equations: {x: -g*x(t - tau) + W(tanh(k*x)) - W(1)*x + u}}
                        from: [0.4, -0.2, 0.1]
                        to: [0.5, 0.1, 0.3]
                        time: 1.5
                        cost: {running: g*W(x)^2}
                        """.formatted(RING)),
                Arguments.of("a network with steps and a free final time", Route.DAMPED, """
                        system: {%s, parameters: {G: 1.2, m: 4, first: 1.3}, equations: {x: -x + G*W(tanh(x)) + sinh(u)}}
                        from: 0.1
                        to: [0.5, 0.2, 0.3]
                        time: {min: first, max: 4}
                        steps: 4
                        cost: {miss: [m, 0, 0], state: 1, reference: to, final: 6*tf}
                        """.formatted(RING)),
                Arguments.of("a network under a limit", Route.RELAXED, """
                        system: {%s, parameters: {G: 1.2, top: 0.54}, equations: {x: -x + G*W(tanh(x)) + u}}
                        from: [0.5, 0.5, 0]
                        to: [0.5, 0.5, 0.3]
                        time: 1
                        limits: {x: [0.9*top - 0.5, top], u: [-2, 1.4*top]}
                        steps: 4
                        """.formatted(RING)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("problems")
    void agreeWithDifferencesOfSolves(String name, Route route, String yaml) throws IOException {
        ProblemFile file = problemFile(yaml);
        Problem problem = file.problem();
        Result result = Gramsteer.solve(problem, Settings.defaults().withSensitivities(true));
        Sensitivities found = result.sensitivities().orElseThrow();
        assertEquals(
                List.of(),
                result.warnings().stream()
                        .filter(warning -> !warning.startsWith("With delays"))
                        .toList());
        assertTrue(route == null || route == result.route(), "" + result.route());
        var prepared = Gramsteer.prepare(problem, Settings.defaults().withControlTolerance(1e-8));
        var check = new Check(changed -> prepared.solve(changed).cost(), Math.abs(result.cost()));
        found.parameterValues().forEach((parameter, values) -> {
            int last = values.length - 1;
            if (!problem.unknowns().containsKey(parameter)) {
                check.slope(
                        parameter,
                        found.parameters().get(parameter)[last],
                        change -> file.withParameters(Map.of(
                                        parameter,
                                        last == 0 ? (Object) (values[0] + change) : moved(values, last, change)))
                                .problem());
            }
        });
        for (int i : new int[] {0, found.start().length - 1}) {
            assertEquals(problem.isFreeAtStart(i), Double.isNaN(found.start()[i]));
            assertEquals(problem.isFree(i), Double.isNaN(found.target()[i]));
            if (!problem.isFreeAtStart(i)) {
                check.slope("from", found.start()[i], change -> problem.from(moved(problem.start(), i, change)));
            }
            if (!problem.isFree(i)) {
                check.slope("to", found.target()[i], change -> problem.to(moved(problem.target(), i, change)));
            }
        }
        boolean hasEarliest = problem.earliestEndTime() > problem.startTime();
        check.slope(
                "time",
                found.time(),
                change -> problem.withFreeEndTime(
                        problem.startTime(),
                        problem.earliestEndTime() + (hasEarliest ? change : 0),
                        problem.endTime() + change));
    }

    private static Sensitivities of(Problem problem) {
        return Gramsteer.solve(problem, Settings.defaults().withSensitivities(true))
                .sensitivities()
                .orElseThrow();
    }

    /** The cost is 6 r d²/T³ for the distance d and the weight r. */
    @Test
    void followTheFinalTimeIntoNumbers() throws IOException {
        String cart = "system: {inputs: [u], equations: {x: v, v: u}}\nfrom: 0\ntime: [1, 2]\n";
        Problem half = problemFile(cart.replace("[u],", "[u], parameters: {a: tf/2},") + "to: [1, 0]")
                .problem();
        assertEquals(0, of(half).parameters().get("a")[0], 1e-9);
        Problem far = problemFile(cart + "to: [tf, 0]").problem();
        assertEquals(-48, of(far).time(), 1e-5);
        assertEquals(-162, of(far.to(3, 0)).time(), 1e-5);
        assertEquals(-0.28125, of(far.within(4)).time(), 1e-5);
        assertEquals(
                -30,
                of(problemFile(cart + "to: [1, 0]\ncost: {input: tf}").problem())
                        .time(),
                1e-5);
    }

    @Test
    void followTheFinalTimeOfANamedSystem() throws IOException {
        String network = "system: {name: network, weights: [[0, 1], [1, 0]]}\nfrom: 0\nto: [tf, 0]\ntime: ";
        Sensitivities found = of(problemFile(network + 1).problem());
        double rise = Gramsteer.solve(problemFile(network + 1.001).problem()).cost()
                - Gramsteer.solve(problemFile(network + 0.999).problem()).cost();
        assertEquals(rise / 0.002, found.time(), 1e-4);
        assertEquals(Set.of("coupling", "decay", "bias"), found.parameters().keySet());
    }

    /** The derivatives are the integrals of the two parts of ∂H/∂w = 1.5 t − 1.1. */
    @ParameterizedTest
    @ValueSource(strings = {"", "constraints: [x <= 5]"})
    void areOneSidedForAPinnedInput(String more) throws IOException {
        Sensitivities found = of(problemFile("""
                system: {inputs: [u, w], parameters: {low: 0.2, high: 0.2}, equations: {x: v, v: u + w}}
                from: 0
                to: [1, 0]
                time: 2
                limits: {w: [low, high]}
                """ + more).problem());
        assertEquals(-1.21 / 3, found.parameters().get("high")[0], 1e-6);
        assertEquals(3.61 / 3, found.parameters().get("low")[0], 1e-6);
    }

    @Test
    void areMissingForAPinThatBecomesANumber() throws IOException {
        Problem problem = problemFile("""
                system: {inputs: [u, w], parameters: {high: 0.2}, equations: {x: v, v: u + w}}
                from: 0
                to: [1, 0]
                time: 2
                limits: {w: [0.2, high]}
                phases: [{duration: 1, reset: {v: v/2}}, {}]
                """).problem();
        Result result = Gramsteer.solve(problem, Settings.defaults().withSensitivities(true));
        Sensitivities found = result.sensitivities().orElseThrow();
        assertEquals(Double.NaN, found.parameters().get("high")[0]);
        assertEquals(Double.NaN, found.multipliers().get("upper limit of w"));
        assertEquals(2, result.warnings().size(), "" + result.warnings());
    }

    /** Each node has x' = u + a f(t) and the costate −1, so the derivative is minus the integral of f. */
    @ParameterizedTest
    @ValueSource(strings = {"", "limits: {x: [-5, 5]}\nsteps: 2"})
    void resolveAPulseOfNoAmplitudeInANetwork(String more) throws IOException {
        Sensitivities found = of(problemFile("""
                system:
                  inputs: [u]
                  matrices: {W: [[0, 1], [1, 0]]}
                  parameters: {G: 0, a: [0, 0], b: 0, on: [0.3, 0.7]}
                  equations: {x: G*W(x) + u + a*step(t - on)*step(1.0001*on - t) + b*sin(300*t)}
                from: 0
                to: 1
                time: 1
                """ + more).problem());
        assertArrayEquals(new double[] {-3e-5, -7e-5}, found.parameters().get("a"), 1e-10);
        assertEquals(2 * (Math.cos(300) - 1) / 300, found.parameters().get("b")[0], 1e-8);
    }

    private record Check(ToDoubleFunction<Problem> cost, double size) {
        void slope(String by, double found, DoubleFunction<Problem> family) {
            double expected =
                    (cost.applyAsDouble(family.apply(STEP)) - cost.applyAsDouble(family.apply(-STEP))) / (2 * STEP);
            assertEquals(expected, found, TOLERANCE * Math.max(Math.abs(expected), size / 4), by);
        }
    }

    private static double[] moved(double[] vector, int component, double change) {
        double[] moved = vector.clone();
        moved[component] += change;
        return moved;
    }
}
