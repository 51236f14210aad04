package org.gramsteer.systems.internal;

/** The values that the paper gives to its systems' constants. */
public final class PaperConstants {
    public static final double PENDULUM_LAMBDA = 0.78;
    public static final double PENDULUM_BETA = 0.13;
    public static final double PENDULUM_EPSILON = 0.5;

    public static final double SIR_LAMBDA = 1;
    public static final double SIR_BETA = 2;
    public static final double SIR_MU = 0.2;
    public static final double SIR_GAMMA = 1;

    public static final double INERTIA_1 = 10;
    public static final double INERTIA_2 = 20;
    public static final double INERTIA_3 = 15;

    private PaperConstants() {}
}
