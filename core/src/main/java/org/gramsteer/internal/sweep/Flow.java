package org.gramsteer.internal.sweep;

import org.gramsteer.spi.Block;

/**
 * The drift's flow Φ(t → τ) from several states, each at its own time, and the adjoint of its differential. It serves
 * one thread at a time.
 */
public final class Flow implements AutoCloseable {
    private final Task task;
    private final Clocks clocks;
    private final Path path;

    /** Integrates y' = N(t, y) from each column of {@code states}, forward to T or else back to t₀. */
    public Flow(Task task, double[] times, Block states, boolean forward, Accuracy accuracy, Pace pace) {
        this.task = task;
        clocks = new Clocks(task, times, forward);
        try {
            path = new Sweep(task, clocks.breaks(), accuracy, pace, true).forward(this::rate, states);
        } catch (RuntimeException e) {
            clocks.close();
            throw e;
        }
    }

    /** Returns Φ(x) for one state at one end of the horizon, carried to the other. */
    static double[] across(Task task, double[] state, boolean forward, Accuracy accuracy) {
        try (Block start = task.backend.upload(task.states, 1, state);
                var flow =
                        new Flow(task, new double[] {forward ? 0 : task.span}, start, forward, accuracy, new Pace())) {
            return flow.path.end().read();
        }
    }

    private void rate(double s, Block y, Block out) {
        clocks.moveTo(s);
        task.dynamics.rate(clocks.time, y, null, out);
        clocks.rescale(out);
    }

    /** Returns a path that ends at DΦᵀz, where z has a run of columns for each state. The caller closes it. */
    public Path pull(Block covectors, Accuracy accuracy, Pace pace) {
        try (Block states = task.backend.allocate(task.states, clocks.time.columns())) {
            return new Sweep(task, clocks.breaks(), accuracy, pace, false)
                    .backward(
                            (s, p, out) -> {
                                clocks.moveTo(s);
                                path.at(s, states);
                                task.dynamics.jacobianAdjoint(clocks.time, states, null, p, out);
                                clocks.rescale(out);
                            },
                            covectors);
        }
    }

    @Override
    public void close() {
        path.close();
        clocks.close();
    }
}
