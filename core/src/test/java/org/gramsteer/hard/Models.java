package org.gramsteer.hard;

import static java.lang.Math.PI;

import java.util.List;
import java.util.stream.Stream;

/** Problems that are hard for an iteration from u = 0. The constants are plausible, and belong to no real device. */
final class Models {
    private static final double FREE = Double.NaN;

    /** One for each way in which the iteration from u = 0 fails. */
    static final List<Model> TEXTBOOK = List.of(
            Model.of("brockett", "u v", "x: u", "y: v", "z: x*v - y*u")
                    .to(0, 0, 1)
                    .drivenBy(3),
            Model.of("escape", "u", "x: x^2 + u").from(2).to(0).drivenBy(6),
            Model.of("qubit", "u v", "x: -y + v*z", "y: x - u*z", "z: u*y - v*x")
                    .from(0, 0, 1)
                    .to(1, 0, 0)
                    .within(2),
            Model.of("unstable", "u", "x: v", "v: 4*x + 0.5*sin(x) + u")
                    .from(1, 0)
                    .within(5.6),
            Model.of("lorenz", "u", "x: 10*(y - x)", "y: x*(28 - z) - y + u", "z: x*y - 8*z/3")
                    .from(-8, -8, 27)
                    .to(Math.sqrt(72), Math.sqrt(72), 27)
                    .within(1.5)
                    .drivenBy(20),
            Model.of("pendulum", "u", "a: w", "w: -9.81*sin(a) - 0.1*w + u")
                    .to(PI, 0)
                    .within(6)
                    .drivenBy(4),
            Model.of("mixed units", "u f", "r: v", "v: 1000*u - 0.01*v", "a: w", "w: 1e-6*f - sin(a) + 1e-10*v")
                    .to(20000, 0, 2e-6, 0)
                    .within(10));

    static final List<Model> VEHICLES = List.of(
            Model.of("car parks", "v s", "x: v*cos(h)*cos(a)", "y: v*sin(h)*cos(a)", "h: v*sin(a)/2.5", "a: s")
                    .to(0, 2, 0, 0)
                    .within(8)
                    .drivenBy(0.3),
            Model.of("trailer shifts lane", "v w", "x: v*cos(h)", "y: v*sin(h)", "h: w", "g: v*sin(h - g)/3")
                    .to(-4, 3, 0, 0)
                    .within(10),
            Model.of(
                            "hovercraft slides",
                            "f m",
                            "x: p",
                            "y: q",
                            "h: w",
                            "p: f*cos(h) - 0.2*p",
                            "q: f*sin(h) - 0.2*q",
                            "w: m - 0.3*w")
                    .to(0, 2, 0, 0, 0, 0)
                    .within(6),
            Model.of("ferry crosses a current", "u", "x: cos(h) + 0.8*exp(-(y - 2)^2)", "y: sin(h)", "h: u")
                    .to(0, 4, PI)
                    .within(9)
                    .drivenBy(0.6)
                    .with(p -> p.withLimits(-0.8, 0.8)),
            Model.of("crane hoists", "f g", "x: v", "v: f", "l: g", "a: w", "w: -(9.81*sin(a) + f*cos(a) + 2*g*w)/l")
                    .from(0, 0, 8, 0, 0)
                    .to(15, 0, 3, 0, 0)
                    .within(7)
                    .drivenBy(0.7));

    static final List<Model> ROTORS = List.of(
            Model.of(
                            "quadrotor flips",
                            "l r",
                            "x: p",
                            "z: q",
                            "a: w",
                            "p: -(l + r)*sin(a)",
                            "q: (l + r)*cos(a) - 9.81",
                            "w: 12*(r - l)")
                    .to(0, 0, 2 * PI, 0, 0, 0)
                    .within(2)
                    .with(p -> p.withLimits(0, 12)),
            Model.of("satellite spins up with two jets", "u v", "p: -0.5*q*r + u", "q: 0.8*r*p + v", "r: -0.4*p*q")
                    .to(0, 0, 1)
                    .within(5),
            Model.of("wheel swings a pendulum up", "u", "a: w", "w: -20*sin(a) - u", "s: 20*sin(a) + 30*u - 0.1*s")
                    .to(PI, 0, 0)
                    .within(3)
                    .drivenBy(8),
            Model.of(
                            "acrobot swings up",
                            "u",
                            "a: p",
                            "b: q",
                            "p: ((sin(b)*q*(p + q/2) - 14.7*sin(a) - 4.9*sin(a + b))/3"
                                    + " - (1/3 + cos(b)/2)*(u - sin(b)*p^2/2 - 4.9*sin(a + b)))/(4/9 - cos(b)^2/4)",
                            "q: ((5/3 + cos(b))*(u - sin(b)*p^2/2 - 4.9*sin(a + b)) - (1/3 + cos(b)/2)"
                                    + "*(sin(b)*q*(p + q/2) - 14.7*sin(a) - 4.9*sin(a + b)))/(4/9 - cos(b)^2/4)")
                    .to(PI, 0, 0, 0)
                    .within(3)
                    .drivenBy(1.5));

    static final List<Model> OSCILLATORS = List.of(
            Model.of("forced Duffing changes wells", "u", "x: v", "v: x - x^3 - 0.25*v + 0.3*cos(t) + u")
                    .from(-1, 0)
                    .to(1, 0)
                    .within(25)
                    .drivenBy(0.4),
            Model.of("neuron fires", "u", "v: v - v^3/3 - w + u", "w: 0.08*(v + 0.7 - 0.8*w)")
                    .from(-1.2, -0.62)
                    .to(0, 1)
                    .within(30)
                    .drivenBy(0.5),
            Model.of(
                            "three phases split",
                            "u",
                            "a: 1 + 0.3*(sin(b - a) + sin(c - a)) + u*sin(a)",
                            "b: 1.3 + 0.3*(sin(a - b) + sin(c - b)) + u*sin(b)",
                            "c: 1.7 + 0.3*(sin(a - c) + sin(b - c)) + u*sin(c)")
                    .to(4 * PI, 4 * PI + 2, 4 * PI + 4)
                    .within(12),
            Model.of("Rossler comes to rest", "u", "x: -y - z", "y: x + 0.2*y + u", "z: 0.2 + z*(x - 5.7)")
                    .from(5, -5, 1)
                    .to(0.007, -0.035, 0.035)
                    .within(15),
            Model.of("swing is pumped", "u", "a: w", "w: -(1 + u)*sin(a) - 0.02*w")
                    .from(0.1, 0)
                    .to(2, 0)
                    .within(30)
                    .drivenBy(0.4));

    static final List<Model> ORBITS = List.of(
            Model.of("orbit is raised", "f g", "r: v", "a: w", "v: r*w^2 - 3.986e14/r^2 + f", "w: (g - 2*v*w)/r")
                    .from(7e6, 0, 0, Math.sqrt(3.986e14 / Math.pow(7e6, 3)))
                    .to(1.2e7, FREE, 0, Math.sqrt(3.986e14 / Math.pow(1.2e7, 3)))
                    .within(30000)
                    .drivenBy(0.05),
            Model.of(
                            "probe passes the Moon",
                            "f g",
                            "x: p",
                            "y: q",
                            "p: x + 2*q - 0.988*(x + 0.012)/((x + 0.012)^2 + y^2)^1.5"
                                    + " - 0.012*(x - 0.988)/((x - 0.988)^2 + y^2)^1.5 + f",
                            "q: y - 2*p - 0.988*y/((x + 0.012)^2 + y^2)^1.5 - 0.012*y/((x - 0.988)^2 + y^2)^1.5 + g")
                    .from(0.838, 0, 0, 0)
                    .to(1.155, 0, 0, 0)
                    .within(2.5)
                    .drivenBy(0.1),
            Model.of(
                            "chaser docks with one thruster",
                            "f",
                            "x: p",
                            "y: q",
                            "p: 3.6e-6*x + 2.2e-3*q",
                            "q: -2.2e-3*p + f")
                    .from(-500, -8000, 0, 0.8)
                    .within(12000)
                    .drivenBy(3e-4)
                    .with(p -> p.withLimits(-1.2e-4, 1.2e-4)));

    static final List<Model> REACTIONS = List.of(
            Model.of(
                            "reactor is held at its unstable point",
                            "u",
                            "c: 1 - c - 7.2e10*exp(-8750/T)*c",
                            "T: 350 - T + 1.506e13*exp(-8750/T)*c + 2.09*(300 + u - T)")
                    .from(0.877, 324.5)
                    .to(0.5, 350)
                    .within(3)
                    .drivenBy(5),
            Model.of("Brusselator stops", "u", "x: 1 + x^2*y - (4 + u)*x", "y: (3 + u)*x - x^2*y")
                    .from(0.4, 4)
                    .to(1, 3)
                    .within(12)
                    .drivenBy(0.6),
            Model.of(
                            "nanomolar switch flips",
                            "u",
                            "a: 1e-9*(5/(1 + (b/1e-9)^2) + u) - a",
                            "b: 5e-9/(1 + (a/1e-9)^2) - b")
                    .from(0.21e-9, 4.79e-9)
                    .to(4.7e-9, 0.25e-9)
                    .within(10)
                    .drivenBy(2),
            Model.of("tanks fill", "u", "a: 0.5 + u - 0.5*sqrt(a)", "b: 0.5*sqrt(a) - 0.5*sqrt(b)")
                    .from(1, 1)
                    .to(0.2, 2)
                    .within(12)
                    .drivenBy(0.3));

    static final List<Model> POPULATIONS = List.of(
            Model.of(
                            "epidemic is held down",
                            "u",
                            "S: -0.5*(1 - u)*S*I/1e7",
                            "E: 0.5*(1 - u)*S*I/1e7 - E/4",
                            "I: E/4 - I/6",
                            "R: I/6")
                    .from(9.99e6, 6000, 4000, 0)
                    .to(FREE, FREE, 500, 3e5)
                    .within(120)
                    .drivenBy(0.3)
                    .with(p -> p.withLimits(0, 0.9)),
            Model.of("fishery settles", "u", "x: x - x*y - 0.4*x*u", "y: x*y - y - 0.2*y*u")
                    .from(0.3, 0.4)
                    .to(1, 1)
                    .within(14)
                    .with(p -> p.withLimits(0, 1)));

    static final List<Model> ALL = Stream.of(TEXTBOOK, VEHICLES, ROTORS, OSCILLATORS, ORBITS, REACTIONS, POPULATIONS)
            .flatMap(List::stream)
            .toList();

    private Models() {}

    /** Returns the first model whose name begins so. */
    static Model named(String beginning) {
        return ALL.stream()
                .filter(model -> model.name().startsWith(beginning))
                .findFirst()
                .orElseThrow();
    }
}
