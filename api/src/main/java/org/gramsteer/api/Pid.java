package org.gramsteer.api;

import java.io.Serializable;

/**
 * The gains of an integrator's step controller, in Söderlind's form. With e the last three errors relative to the
 * tolerance and q the order, a step is scaled by e₀^(−(p+i+d)/q) · e₁^((p+2d)/q) · e₂^(−d/q).
 *
 * @param proportional p
 * @param integral i, which is positive
 * @param derivative d
 */
public record Pid(double proportional, double integral, double derivative) implements Serializable {
    /** The classical controller (0, 1, 0), which the paper uses. */
    public static final Pid INTEGRAL = new Pid(0, 1, 0);

    /** Checks the gains. */
    public Pid {
        double sum = proportional + integral + derivative;
        if (!(integral > 0 && sum > 0 && Double.isFinite(sum))) {
            throw new BadInputException(
                    "the PID gains must be finite, with a positive integral gain and a positive sum");
        }
    }
}
