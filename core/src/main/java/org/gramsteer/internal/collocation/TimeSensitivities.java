package org.gramsteer.internal.collocation;

import org.gramsteer.internal.Vectors;

/** The derivatives of a grid's times by its unknown times. They are constant, as the intervals stretch with their arc. */
final class TimeSensitivities {
    /** The number of unknown times. */
    final int count;

    /** Of each node's time, with the nodes numbered as in {@link PathSamples}. */
    final double[][] ofNode;

    /** Of each interval's width. */
    final double[][] ofWidth;

    /** The place of T within a block, or −1 if it is fixed. */
    final int placeOfEnd;

    TimeSensitivities(DiscretePath path) {
        TimeGrid grid = path.grid();
        double[] shares = path.layout().radau().nodes;
        count = grid.unknowns();
        ofNode = Vectors.zeros(count == 0 ? 0 : grid.intervals() * shares.length, count);
        ofWidth = Vectors.zeros(count == 0 ? 0 : grid.intervals(), count);
        for (int interval = 0; interval < ofWidth.length; interval++) {
            for (int p = 0; p < count; p++) {
                for (int node = 0; node < shares.length; node++) {
                    ofNode[interval * shares.length + node][p] = grid.sensitivity(interval, shares[node], p);
                }
                ofWidth[interval][p] = grid.sensitivity(interval, 1, p) - grid.sensitivity(interval, 0, p);
            }
        }
        int end = grid.unknownOf(grid.arcs().size() - 1);
        placeOfEnd = end < 0 ? -1 : path.layout().unknownTime(end);
    }
}
