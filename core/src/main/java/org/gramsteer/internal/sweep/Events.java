package org.gramsteer.internal.sweep;

import java.util.Arrays;
import java.util.List;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.jspecify.annotations.Nullable;

/** The {@link Event}s of a motion and the centres of its narrow pulses, at which any sweep along it must break. */
public final class Events {
    /** Those of a smooth motion. */
    public static final Events NONE = new Events(List.of(), new double[0]);

    private final List<Event> list;
    private final double[] times;
    private final double[] pulses;

    Events(List<Event> list, double[] pulses) {
        this.list = List.copyOf(list);
        this.pulses = pulses;
        times = new double[list.size()];
        for (int i = 0; i < times.length; i++) {
            times[i] = list.get(i).time();
        }
    }

    /** Returns the events at ascending times. If the system has switches, the first is the start, with its mode. */
    public List<Event> list() {
        return list;
    }

    /** Returns whether the motion has neither events nor narrow pulses. */
    public boolean isEmpty() {
        return times.length + pulses.length == 0;
    }

    /** Returns these breaks, with the events and the pulses that lie within their span. */
    public double[] addTo(double[] breaks) {
        return isEmpty() ? breaks : Breaks.with(Breaks.with(breaks, times), pulses);
    }

    /** Returns the index of the event whose mode holds at t, or −1 if there are none. */
    int indexAt(double t) {
        int found = Arrays.binarySearch(times, t);
        return found >= 0 ? found : Math.max(Math.min(0, times.length - 1), -found - 2);
    }

    /**
     * Carries variations forward, or costates backward, across an event at exactly this time. Returns a block that the
     * caller closes, or null if they pass unaltered.
     */
    @Nullable
    Block carry(LinearAlgebraBackend backend, double t, Block value, boolean backward) {
        int found = Arrays.binarySearch(times, t);
        if (found < 0 || list.get(found).normal().length == 0) {
            return null;
        }
        Event event = list.get(found);
        try (Block measured = backend.upload(value.rows(), 1, backward ? event.jump() : event.normal());
                Block added = backend.upload(value.rows(), 1, backward ? event.normal() : event.jump());
                Block amounts = backend.allocate(1, value.columns())) {
            amounts.fill(0);
            backend.addProduct(1, measured, true, value, false, amounts);
            Block carried = backend.allocate(value.rows(), value.columns());
            backend.combine(1, new double[] {1}, new Block[] {value}, carried);
            backend.addProduct(1, added, false, amounts, false, carried);
            return carried;
        }
    }
}
