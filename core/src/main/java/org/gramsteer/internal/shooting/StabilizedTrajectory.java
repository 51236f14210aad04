package org.gramsteer.internal.shooting;

import java.util.Optional;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.GramianSolver;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;

/** A trajectory with the loop that it runs in, and the choice of how strong that loop's feedback is. */
record StabilizedTrajectory(ClosedLoop loop, Trajectory trajectory) implements AutoCloseable {
    /** A trajectory along which errors grow by less than this needs no more feedback. */
    private static final double STABLE = 3;

    /** Feedback slows the descent, so it is kept only if it cuts that growth to this share. */
    private static final double REQUIRED_GROWTH_RATIO = 0.7;

    /** A new rate has these margins on the rate so far, which fell short, and on the rate of growth that was left. */
    private static final double MARGIN_ON_RATE = 1.5;

    private static final double MARGIN_ON_GROWTH = 2;

    /** The rates that are tried on a guess are zero and then the powers of this over the horizon, up to {@link #STRONGEST}. */
    private static final double FACTOR = 4;

    /** A stronger feedback would make the sweeps stiff. */
    private static final double STRONGEST = 256;

    /** A trajectory that stays within this share of the states' sizes from a path is in the same basin. */
    private static final double MAX_PATH_DISTANCE = 0.05;

    /** Below this {@link NodeRiccati#costRatio}, the nodes' optimal feedback is too weak to be worth its sweeps. */
    private static final double MIN_COST_RATIO = 1.3;

    /** Returns a guess under the least feedback that gives it a trajectory and holds it near its path, if any does. */
    static Optional<StabilizedTrajectory> of(Task task, OcpSolution guess, double tolerance) {
        double strongest = ClosedLoop.allowsFeedback(task) ? STRONGEST : 0;
        Piecewise path = guess.states();
        for (double rate = 0; rate <= strongest; rate = Math.max(FACTOR, FACTOR * rate)) {
            var loop = new ClosedLoop(task, guess.sizes().scales(), rate / task.horizon.span());
            try {
                Piecewise w = path == null || rate == 0
                        ? guess.control()
                        : loop.holding(guess.control(), path, guess.control().mesh());
                Trajectory trajectory = loop.integrate(w, tolerance, guess.sizes());
                if (path == null || rate == strongest || follows(trajectory, path)) {
                    return Optional.of(new StabilizedTrajectory(loop, trajectory));
                }
                trajectory.close();
            } catch (IntegrationException e) {
                // The trajectory escapes, and stronger feedback may hold it.
            }
            loop.close();
        }
        return Optional.empty();
    }

    /** Returns the trajectory of another guess in place of this one, which it closes, if that costs less. */
    StabilizedTrajectory orCheaper(Task open, OcpSolution guess, double tolerance) {
        Optional<StabilizedTrajectory> other = of(open, guess, tolerance);
        if (other.isPresent() && other.get().cost() < cost()) {
            close();
            return other.get();
        }
        other.ifPresent(StabilizedTrajectory::close);
        return this;
    }

    private double cost() {
        return loop.cost(trajectory) + loop.task.terminal.penalty(trajectory.end);
    }

    /** Returns the same trajectory under stronger feedback, if it is unstable and that makes it less so. */
    Optional<StabilizedTrajectory> steadier(Task open, double tolerance) {
        double growth = ClosedLoop.allowsFeedback(open) ? GramianSolver.amplificationAlong(trajectory) : 1;
        if (growth < STABLE) {
            return Optional.empty();
        }
        double rate = MARGIN_ON_RATE * loop.rate + MARGIN_ON_GROWTH * Math.log(growth) / open.horizon.span();
        var next = new ClosedLoop(open, trajectory.sizes.scales(), rate);
        Piecewise w = next.holding(
                loop.inputs(trajectory),
                ClosedLoop.states(trajectory),
                trajectory.control.smooth().mesh());
        var same = new StabilizedTrajectory(next, next.integrate(w, tolerance, trajectory.sizes));
        if (GramianSolver.amplificationAlong(same.trajectory) > REQUIRED_GROWTH_RATIO * growth) {
            same.close();
            return Optional.empty();
        }
        return Optional.of(same);
    }

    /** Returns the same trajectory under the feedback of the nodes' Riccati equations along it, if that gains anything. */
    Optional<StabilizedTrajectory> preconditioned(Task open, double tolerance) {
        if (!ClosedLoop.allowsFeedback(open)) {
            return Optional.empty();
        }
        ClosedLoop next = null;
        try {
            Optional<RiccatiGain> gain = NodeRiccati.along(open, trajectory, loop.inputs(trajectory))
                    .filter(riccati -> loop.isPreconditioned() || riccati.costRatio() > MIN_COST_RATIO)
                    .flatMap(NodeRiccati::gain);
            if (gain.isEmpty()) {
                return Optional.empty();
            }
            next = new ClosedLoop(open, gain.get());
            Piecewise w = next.holding(
                    loop.inputs(trajectory),
                    ClosedLoop.states(trajectory),
                    gain.get().mesh());
            return Optional.of(new StabilizedTrajectory(next, next.integrate(w, tolerance, trajectory.sizes)));
        } catch (RuntimeException e) {
            if (next != null) {
                next.close();
            }
            throw e;
        }
    }

    @Override
    public void close() {
        trajectory.close();
        loop.close();
    }

    private static boolean follows(Trajectory trajectory, Piecewise path) {
        for (double t : trajectory.path.times()) {
            double[] state = ClosedLoop.states(trajectory).sample(new double[] {t});
            if (trajectory.sizes.relative(Vectors.plus(state, -1, path.at(t))) > MAX_PATH_DISTANCE) {
                return false;
            }
        }
        return true;
    }
}
