package org.gramsteer.systems;

import org.gramsteer.Equations;
import org.gramsteer.Network;
import org.gramsteer.api.BadInputException;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.systems.internal.PaperConstants;

/**
 * The systems of Yu, Tamekue, Chen and Ching, <i>Scalable iterative Gramian synthesis for control-affine systems</i>.
 * Each call builds a new system, which compiles its formulas once: keep it for all its problems.
 */
public final class Systems {
    private static final String HOPFIELD_1 = "-0.5*x1 + 0.5*tanh(x1) - 1.5*tanh(x2)";
    private static final String HOPFIELD_2 = "-0.3*x2 + 1.5*tanh(x1) - 0.5*tanh(x2)";

    private Systems() {}

    /** Returns the unicycle, with position {@code x, y} and heading {@code theta}, driven by {@code v} and {@code omega}. */
    public static ControlAffineSystem unicycle() {
        return Equations.inputs("v", "omega")
                .state("x", "v*cos(theta)")
                .state("y", "v*sin(theta)")
                .state("theta", "omega")
                .build();
    }

    /** Returns the {@linkplain #pendulum(double, double, double) pendulum} with λ = 0.78, β = 0.13 and ε = 0.5. */
    public static ControlAffineSystem pendulum() {
        return pendulum(PaperConstants.PENDULUM_LAMBDA, PaperConstants.PENDULUM_BETA, PaperConstants.PENDULUM_EPSILON);
    }

    /**
     * Returns a pendulum of varying length l = 1 + ε cos t, with angle {@code x1}, rate {@code x2} and torque {@code u}:
     * x2' = −λ² sin(x1)/l − βλ x2 + (x2 sin t + u)/l².
     *
     * @param lambda the natural frequency
     * @param beta the damping
     * @param epsilon how much the length varies, between −1 and 1
     */
    public static ControlAffineSystem pendulum(double lambda, double beta, double epsilon) {
        if (!(Math.abs(epsilon) < 1)) {
            throw new BadInputException(
                    "'epsilon' must lie between -1 and 1, so that the length stays positive, but it is " + epsilon,
                    "system",
                    "epsilon");
        }
        return Equations.inputs("u")
                .parameter("lambda", lambda)
                .parameter("beta", beta)
                .parameter("epsilon", epsilon)
                .state("x1", "x2")
                .state(
                        "x2",
                        "(sin(t)*x2 + u)/(1 + epsilon*cos(t))^2 - lambda^2*sin(x1)/(1 + epsilon*cos(t)) - beta*lambda*x2")
                .build();
    }

    /** Returns the {@linkplain #sir(double, double, double, double) epidemic} with λ = 1, β = 2, μ = 0.2 and γ = 1. */
    public static ControlAffineSystem sir() {
        return sir(PaperConstants.SIR_LAMBDA, PaperConstants.SIR_BETA, PaperConstants.SIR_MU, PaperConstants.SIR_GAMMA);
    }

    /**
     * Returns an epidemic with the compartments {@code S}, {@code I} and {@code R}, in which {@code u} is the rate at which
     * the susceptible are taken out.
     *
     * @param lambda the rate of birth
     * @param beta the rate of infection
     * @param mu the rate of death
     * @param gamma the rate of recovery
     */
    public static ControlAffineSystem sir(double lambda, double beta, double mu, double gamma) {
        return Equations.inputs("u")
                .parameter("lambda", lambda)
                .parameter("beta", beta)
                .parameter("mu", mu)
                .parameter("gamma", gamma)
                .state("S", "lambda - beta*S*I - mu*S - S*u")
                .state("I", "beta*S*I - (mu + gamma)*I")
                .state("R", "gamma*I - mu*R")
                .build();
    }

    /** Returns the {@linkplain #spacecraft(double, double, double) spacecraft} whose moments are 10, 20 and 15. */
    public static ControlAffineSystem spacecraft() {
        return spacecraft(PaperConstants.INERTIA_1, PaperConstants.INERTIA_2, PaperConstants.INERTIA_3);
    }

    /**
     * Returns a rigid spacecraft with these positive principal moments of inertia. Its states are the 3-2-1 Euler angles
     * {@code phi, theta, psi} and the body rates {@code w1, w2, w3}; its inputs are the torques {@code u1, u2, u3}.
     */
    public static ControlAffineSystem spacecraft(double j1, double j2, double j3) {
        if (!(j1 > 0 && j2 > 0 && j3 > 0)) {
            throw new BadInputException(
                    "'inertia' must be positive, but it is [" + j1 + ", " + j2 + ", " + j3 + "]", "system", "inertia");
        }
        return Equations.inputs("u1", "u2", "u3")
                .parameter("J1", j1)
                .parameter("J2", j2)
                .parameter("J3", j3)
                .state("phi", "w1 + (sin(phi)*w2 + cos(phi)*w3)*tan(theta)")
                .state("theta", "cos(phi)*w2 - sin(phi)*w3")
                .state("psi", "(sin(phi)*w2 + cos(phi)*w3)/cos(theta)")
                .state("w1", "((J2 - J3)*w2*w3 + u1)/J1")
                .state("w2", "((J3 - J1)*w3*w1 + u2)/J2")
                .state("w3", "((J1 - J2)*w1*w2 + u3)/J3")
                .build();
    }

    /** Returns the Hopfield network of two neurons {@code x1, x2}, each with its own input {@code u1, u2}. */
    public static ControlAffineSystem hopfield() {
        return Equations.inputs("u1", "u2")
                .state("x1", HOPFIELD_1 + " + u1")
                .state("x2", HOPFIELD_2 + " + u2")
                .build();
    }

    /** Returns the same network with one input {@code u}, which reaches the second neuron at half strength. */
    public static ControlAffineSystem hopfieldUnderactuated() {
        return Equations.inputs("u")
                .state("x1", HOPFIELD_1 + " + u")
                .state("x2", HOPFIELD_2 + " + 0.5*u")
                .build();
    }

    /**
     * Begins a MINDy model x' = W ψ(x) − D ∘ x + c + drive ∘ u, with ψ(x) = √(α² + (βx + s + ½)²) − √(α² + (βx + s − ½)²).
     * Until they are set, β = 20/3, s = 0 and c = 0: β and s are the {@linkplain Network#parameter parameters} {@code
     * beta} and {@code s}, and c is the {@linkplain Network#bias bias}.
     *
     * @param weights W, whose row i is what node i receives
     * @param decay D, by node
     * @param alpha α, by node
     */
    public static Network mindy(double[][] weights, double[] decay, double[] alpha) {
        return Network.weights(weights)
                .decay(decay)
                .activation("sqrt(alpha^2 + (beta*x + s + 0.5)^2) - sqrt(alpha^2 + (beta*x + s - 0.5)^2)")
                .parameter("alpha", alpha)
                .parameter("beta", 20.0 / 3)
                .parameter("s", 0);
    }
}
