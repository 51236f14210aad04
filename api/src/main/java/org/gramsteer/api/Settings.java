package org.gramsteer.api;

import java.io.Serializable;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to solve a problem. The {@linkplain #defaults() defaults} need no tuning.
 *
 * <p>Settings are immutable: each {@code with} method returns a changed copy, or throws a {@link BadInputException}.
 * They are serialisable if their guess is, for passing them between processes of one version.
 */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_STARTS = 10_000;
    private static final int MAX_NODES = 1_000_001;

    /** The values, which never change once they are here. */
    private final Parts parts;

    private Settings(Parts parts) {
        this.parts = parts;
    }

    /** Returns the settings that each accessor describes as its default. */
    public static Settings defaults() {
        return new Settings(new Parts());
    }

    /** Returns the synthesis map; minimum energy by default. */
    public Method method() {
        return parts.method;
    }

    /** Chooses the synthesis map: that of least energy, which is the default, or the general one. */
    public Settings withMethod(Method method) {
        return with(p -> p.method = method);
    }

    /** Returns the iteration; accelerated by default. */
    public Iteration iteration() {
        return parts.iteration;
    }

    /** Chooses between the accelerated iteration, which is the default, and the paper's Picard iteration. */
    public Settings withIteration(Iteration iteration) {
        return with(p -> p.iteration = iteration);
    }

    /** Returns the anchor; final by default. */
    public Anchor anchor() {
        return parts.anchor;
    }

    /** Chooses the end of the horizon at which the synthesis map is anchored; the final one by default. */
    public Settings withAnchor(Anchor anchor) {
        return with(p -> p.anchor = anchor);
    }

    /** Returns the backend's name. By default there is none, and the highest priority that can run is chosen. */
    public Optional<String> backend() {
        return Optional.ofNullable(parts.backend);
    }

    /** Names the backend, such as {@code simd} or {@code ejml}. If that one cannot run, the solve is refused. */
    public Settings withBackend(String name) {
        return with(p -> p.backend = name);
    }

    /** Returns the integrator's name. By default there is none, and the highest priority that can run is chosen. */
    public Optional<String> integrator() {
        return Optional.ofNullable(parts.integrator);
    }

    /** Names the integrator that takes every step, such as {@code dop853} or {@code radau}. If that one cannot run, the solve is refused. */
    public Settings withIntegrator(String name) {
        return with(p -> p.integrator = name);
    }

    /** Returns how many seeded first guesses are tried, of which the cheapest answer is kept; 1 by default. */
    public int starts() {
        return parts.starts;
    }

    /** Tries this many seeded first guesses, from 1 to 10,000, and keeps the cheapest answer. The default is 1. */
    public Settings withStarts(int count) {
        require(count >= 1 && count <= MAX_STARTS, "the number of starts", "from 1 to " + MAX_STARTS, count);
        return with(p -> p.starts = count);
    }

    /** Returns how near each fixed component must come to its target, relative to its size; 1e-8 by default. */
    public double tolerance() {
        return parts.tolerance;
    }

    /** Demands that each fixed component come this near its target, relative to its size; 1e-8 by default. */
    public Settings withTolerance(double tolerance) {
        require(tolerance > 0 && tolerance < 1, "the tolerance", "between 0 and 1", tolerance);
        return with(p -> p.tolerance = tolerance);
    }

    /**
     * Returns the control update, relative to the control's size, that counts as settled. The default is 1e-6 for the
     * accelerated iteration, which must also reach the target, and 1e-11 for Picard's, which stops at either.
     */
    public double controlTolerance() {
        Double given = parts.controlTolerance;
        return given != null ? given : parts.iteration == Iteration.PICARD ? 1e-11 : 1e-6;
    }

    /** Counts the control as settled once its update is below this share of its size; 1e-6 by default, or 1e-11 for Picard's iteration. */
    public Settings withControlTolerance(double tolerance) {
        require(tolerance >= 0 && tolerance < 1, "the control tolerance", "at least 0 and below 1", tolerance);
        return with(p -> p.controlTolerance = tolerance);
    }

    /** Returns the most iterations of one attempt; by default 1000, or 200 for the Picard iteration. */
    public int maxIterations() {
        return parts.maxIterations >= 0 ? parts.maxIterations : parts.iteration == Iteration.PICARD ? 200 : 1000;
    }

    /** Ends each attempt after this many iterations; 1000 by default, or 200 for Picard's iteration. */
    public Settings withMaxIterations(int count) {
        require(count >= 0, "the number of iterations", "at least 0", count);
        return with(p -> p.maxIterations = count);
    }

    /** Returns the time after which the search stops and its best attempt is verified; none by default. */
    public Optional<Duration> timeLimit() {
        return Optional.ofNullable(parts.timeLimit);
    }

    /** Stops the search after this time. Its best attempt is then verified, which takes a little longer. */
    public Settings withTimeLimit(Duration limit) {
        require(!limit.isNegative() && !limit.isZero(), "the time limit", "positive", limit);
        return with(p -> p.timeLimit = limit);
    }

    /**
     * Returns the integrator's relative tolerance. By default there is none, and each sweep gets what it needs. The
     * integration that verifies the answer is never loosened by it.
     */
    public OptionalDouble relativeTolerance() {
        return parts.relativeTolerance > 0 ? OptionalDouble.of(parts.relativeTolerance) : OptionalDouble.empty();
    }

    /** Gives the sweeps one relative tolerance, in place of what each needs. The verification is never loosened by it. */
    public Settings withRelativeTolerance(double tolerance) {
        require(tolerance >= 1e-15 && tolerance < 1, "rtol", "at least 1e-15 and below 1", tolerance);
        return with(p -> p.relativeTolerance = tolerance);
    }

    /**
     * Returns the integrator's absolute tolerance. By default there is none, and each state has the relative tolerance
     * times its size. The integration that verifies the answer is never loosened by it.
     */
    public OptionalDouble absoluteTolerance() {
        return parts.absoluteTolerance > 0 ? OptionalDouble.of(parts.absoluteTolerance) : OptionalDouble.empty();
    }

    /** Gives the sweeps one absolute tolerance, in place of one that follows each state's size. The verification is never loosened by it. */
    public Settings withAbsoluteTolerance(double tolerance) {
        require(tolerance > 0 && Double.isFinite(tolerance), "atol", "positive", tolerance);
        return with(p -> p.absoluteTolerance = tolerance);
    }

    /** Returns the gains of the integrator's step controller; {@link Pid#INTEGRAL} by default. */
    public Pid pid() {
        return parts.pid;
    }

    /** Chooses the gains of the integrator's step controller; {@link Pid#INTEGRAL} by default. */
    public Settings withPid(Pid gains) {
        return with(p -> p.pid = gains);
    }

    /** Returns the control to start from. By default there is none, and the first guess is u = 0. */
    public Optional<Curve> guess() {
        return parts.guess.control();
    }

    /** Starts from this control in place of u = 0. An earlier result's control serves for any horizon. */
    public Settings withGuess(Curve control) {
        return with(p -> p.guess = p.guess.withControl(control));
    }

    /** Returns all that is guessed, of which {@link #guess()} is the control. */
    public Guess fullGuess() {
        return parts.guess;
    }

    /** Starts from all that is known of the answer, such as {@link Guess#of} an earlier result. It replaces any other guess. */
    public Settings withGuess(Guess guess) {
        return with(p -> p.guess = guess);
    }

    /** Returns whether the guess is trusted, so that the search without it is made only if it leads nowhere; false by default. */
    public boolean warm() {
        return parts.warm;
    }

    /** Trusts the guess, so that the search without it is made only if the guess leads nowhere. */
    public Settings withWarm(boolean trusted) {
        return with(p -> p.warm = trusted);
    }

    /** Returns whether a solve also gives {@link Result#sensitivities()}; false by default. */
    public boolean sensitivities() {
        return parts.sensitivities;
    }

    /** Asks for the derivatives of the least cost, which {@link Result#sensitivities()} then gives. */
    public Settings withSensitivities(boolean wanted) {
        return with(p -> p.sensitivities = wanted);
    }

    /** Returns the Picard iteration's quadrature rule; Simpson's by default. */
    public Quadrature quadrature() {
        return parts.quadrature;
    }

    /** Chooses the rule by which the Picard iteration integrates its Gramian; Simpson's by default. */
    public Settings withQuadrature(Quadrature rule) {
        return with(p -> p.quadrature = rule);
    }

    /**
     * Returns the Picard iteration's number of quadrature nodes, which is rounded up where the rule needs it. The
     * default is 1001 for Simpson's rule and 64 for Gauss's.
     */
    public int nodes() {
        return parts.nodes > 0 ? parts.nodes : parts.quadrature == Quadrature.SIMPSON ? 1001 : 64;
    }

    /** Gives the Picard iteration this many quadrature nodes, from 2 to 1,000,001; by default 1001 for Simpson's rule and 64 for Gauss's. */
    public Settings withNodes(int count) {
        require(count >= 2 && count <= MAX_NODES, "the number of nodes", "from 2 to " + MAX_NODES, count);
        return with(p -> p.nodes = count);
    }

    /**
     * Returns the ε of the εI that the Picard iteration adds to its Gramian; 0 by default. The fixed point then misses
     * the target by about ελ.
     */
    public double regularization() {
        return parts.regularization;
    }

    /** Has the Picard iteration add εI to its Gramian. Its fixed point then misses the target by about ελ. */
    public Settings withRegularization(double epsilon) {
        require(epsilon >= 0 && Double.isFinite(epsilon), "the regularization", "zero or positive", epsilon);
        return with(p -> p.regularization = epsilon);
    }

    /** Returns how the Picard iteration reads its control; dense by default. */
    public ControlEvaluation controlEvaluation() {
        return parts.controlEvaluation;
    }

    /** Chooses how the Picard iteration reads its control; dense by default. */
    public Settings withControlEvaluation(ControlEvaluation evaluation) {
        return with(p -> p.controlEvaluation = evaluation);
    }

    @Override
    public String toString() {
        var plain = new Parts();
        return new Outline("Settings")
                .add("method", parts.method, plain.method)
                .add("iteration", parts.iteration, plain.iteration)
                .add("anchor", parts.anchor, plain.anchor)
                .add("backend", parts.backend, plain.backend)
                .add("integrator", parts.integrator, plain.integrator)
                .add("starts", parts.starts, plain.starts)
                .add("tolerance", parts.tolerance, plain.tolerance)
                .add("controlTolerance", parts.controlTolerance, plain.controlTolerance)
                .add("maxIterations", parts.maxIterations, plain.maxIterations)
                .add("timeLimit", parts.timeLimit, plain.timeLimit)
                .add("relativeTolerance", parts.relativeTolerance, plain.relativeTolerance)
                .add("absoluteTolerance", parts.absoluteTolerance, plain.absoluteTolerance)
                .add("pid", parts.pid, plain.pid)
                .add("warm", parts.warm, plain.warm)
                .add("sensitivities", parts.sensitivities, plain.sensitivities)
                .add("quadrature", parts.quadrature, plain.quadrature)
                .add("nodes", parts.nodes, plain.nodes)
                .add("regularization", parts.regularization, plain.regularization)
                .add("controlEvaluation", parts.controlEvaluation, plain.controlEvaluation)
                .add("guess", parts.guess.isEmpty() ? null : parts.guess)
                .toString();
    }

    private Settings with(Consumer<Parts> change) {
        Parts copy = parts.copy();
        change.accept(copy);
        return new Settings(copy);
    }

    private static void require(boolean holds, String name, String rule, Object value) {
        if (!holds) {
            throw new BadInputException(name + " must be " + rule + ", not " + value);
        }
    }

    private static final class Parts implements Cloneable, Serializable {
        private static final long serialVersionUID = 1;

        Method method = Method.MINIMUM_ENERGY;
        Iteration iteration = Iteration.ACCELERATED;
        Anchor anchor = Anchor.FINAL;

        @Nullable
        String backend;

        @Nullable
        String integrator;

        int starts = 1;
        double tolerance = 1e-8;

        @Nullable
        Double controlTolerance;

        int maxIterations = -1;

        @Nullable
        Duration timeLimit;

        double relativeTolerance;
        double absoluteTolerance;
        Pid pid = Pid.INTEGRAL;

        Guess guess = Guess.none();
        boolean warm;
        boolean sensitivities;

        Quadrature quadrature = Quadrature.SIMPSON;
        int nodes;
        double regularization;
        ControlEvaluation controlEvaluation = ControlEvaluation.DENSE;

        Parts copy() {
            try {
                return (Parts) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
