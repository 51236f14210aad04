package org.gramsteer.bench.internal.timing;

import java.util.List;
import org.gramsteer.api.Method;
import org.gramsteer.bench.internal.common.Table;
import org.gramsteer.io.internal.output.Keywords;

/**
 * One trial of the scaling study.
 *
 * @param nodes the Simpson nodes, or 0 for the accelerated iteration, which chooses its own
 * @param iterations the N_max over which the time is amortised, or 0 for a whole solve
 * @param bytes allocated on the Java heap, or NaN if that was not measured
 */
record Sample(
        Study study,
        String backend,
        Method method,
        int dimension,
        int nodes,
        int iterations,
        int trial,
        double seconds,
        double bytes) {

    enum Study {
        ITERATION,
        AMORTIZED,
        SOLVE
    }

    static Table tabulate(List<Sample> samples) {
        var table = new Table("study", "backend", "method", "d", "nodes", "n_max", "trial", "seconds", "bytes");
        for (Sample s : samples) {
            table.row(
                    Keywords.of(s.study),
                    s.backend,
                    Keywords.of(s.method),
                    s.dimension,
                    s.nodes > 0 ? s.nodes : "",
                    s.iterations > 0 ? s.iterations : "",
                    s.trial + 1,
                    s.seconds,
                    s.bytes);
        }
        return table;
    }
}
