package org.gramsteer.internal.sweep;

import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.ode.ArraySolution;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;

/** What a {@link Sweep} computed, on the backend. Threads may share it. */
public final class SweepSolution implements Sampler, AutoCloseable {
    private final LinearAlgebraBackend backend;
    private final double[] breaks;
    private final Solution[] legs;
    private final boolean backward;
    private final Events events;

    SweepSolution(LinearAlgebraBackend backend, double[] breaks, Solution[] legs, boolean backward, Events events) {
        this.events = events;
        this.backend = backend;
        this.breaks = breaks;
        this.legs = legs;
        this.backward = backward;
    }

    /** Returns the events that a sweep of the state located. Other sweeps have none. */
    public Events events() {
        return events;
    }

    /** Returns the value where the sweep ended. */
    public Block end() {
        return legs[legs.length - 1].end();
    }

    /** Sets {@code out} to the value at t. */
    public void at(double t, Block out) {
        legAt(t).at(backward ? -t : t, out);
    }

    /** Puts the value at t into an array, from an index on. */
    void at(double t, double[] out, int first) {
        Solution leg = legAt(t);
        if (leg instanceof ArraySolution onHost) {
            onHost.at(backward ? -t : t, out, first);
            return;
        }
        try (Block value = backend.allocate(end().rows(), end().columns())) {
            at(t, value);
            System.arraycopy(value.read(), 0, out, first, value.rows() * value.columns());
        }
    }

    private Solution legAt(double t) {
        return leg(Breaks.intervalAt(breaks, t));
    }

    private Solution leg(int interval) {
        return legs[backward ? legs.length - 1 - interval : interval];
    }

    /** Returns the values at these times, one after another in a block that the caller closes. */
    public Block at(double[] times) {
        int columns = end().columns();
        if (legs[0] instanceof ArraySolution) {
            return backend.upload(end().rows(), columns * times.length, sample(times));
        }
        Block values = backend.allocate(end().rows(), columns * times.length);
        for (int j = 0; j < times.length; j++) {
            at(times[j], values.view(j * columns, columns));
        }
        return values;
    }

    /** Returns the same on the host. */
    @Override
    public double[] sample(double[] times) {
        if (!(legs[0] instanceof ArraySolution)) {
            try (Block values = at(times)) {
                return values.read();
            }
        }
        int entries = end().rows() * end().columns();
        double[] values = new double[entries * times.length];
        for (int j = 0, interval = 0; j < times.length; j++) {
            double t = times[j];
            interval = Breaks.intervalAt(breaks, t, interval);
            ((ArraySolution) leg(interval)).at(backward ? -t : t, values, j * entries);
        }
        return values;
    }

    /** Returns the ends of all steps, ascending. */
    public double[] times() {
        int count = 0;
        double[][] parts = new double[legs.length][];
        for (int leg = 0; leg < parts.length; leg++) {
            parts[leg] = legs[leg].times();
            count += parts[leg].length;
        }
        double[] all = new double[count];
        int filled = 0;
        for (double[] part : parts) {
            for (double t : part) {
                all[backward ? count - ++filled : filled++] = backward ? -t : t;
            }
        }
        return Breaks.with(breaks, all);
    }

    /** Copies a path of one column to the host, as a polynomial of degree seven for each step. */
    public Piecewise tabulate() {
        return on(Mesh.over(times()));
    }

    @Override
    public void close() {
        for (Solution leg : legs) {
            leg.close();
        }
    }
}
