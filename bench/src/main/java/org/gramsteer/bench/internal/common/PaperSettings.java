package org.gramsteer.bench.internal.common;

import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Settings;

/** The settings that the paper states. */
public final class PaperSettings {
    /** The runtime study has 5,000, and Simpson's rule needs an odd number. */
    public static final int NODES = 5001;

    private PaperSettings() {}

    /** Returns Algorithm 1 at rtol 1e-8 and atol 1e-10, which only the count or an exact fixed point stops. */
    public static Settings picard(Method method, int iterations) {
        return Settings.defaults()
                .withIteration(Iteration.PICARD)
                .withMethod(method)
                .withRelativeTolerance(1e-8)
                .withAbsoluteTolerance(1e-10)
                .withMaxIterations(iterations)
                .withTolerance(1e-300)
                .withControlTolerance(0);
    }

    /** Returns the same with the ε = 1e-6 of the paper's runtime study. */
    public static Settings runtimeStudy(Method method, int iterations) {
        return picard(method, iterations).withRegularization(1e-6);
    }
}
