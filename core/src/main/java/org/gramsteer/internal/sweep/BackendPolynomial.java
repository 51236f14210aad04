package org.gramsteer.internal.sweep;

import org.gramsteer.internal.mesh.ChebyshevSeries;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.jspecify.annotations.Nullable;

/**
 * A piecewise polynomial as a sweep reads it. A wide one is kept on the backend, so that reading it needs no transfer. Threads
 * may share it.
 */
final class BackendPolynomial implements AutoCloseable {
    private final LinearAlgebraBackend backend;
    private final Piecewise function;
    private final Mesh mesh;
    private final @Nullable Block values;
    private final Block[][] columns;

    BackendPolynomial(LinearAlgebraBackend backend, Piecewise function) {
        this.backend = backend;
        this.function = function;
        int width = function.width();
        mesh = function.mesh();
        values = width <= ChebyshevSeries.MAX_COMPONENTS ? null : backend.upload(width, mesh.size(), function.values());
        columns = new Block[values == null ? 0 : mesh.pieces()][];
        for (int piece = 0; values != null && piece < columns.length; piece++) {
            columns[piece] = new Block[mesh.count(piece)];
            for (int j = 0; j < columns[piece].length; j++) {
                columns[piece][j] = values.view(mesh.first(piece) + j, 1);
            }
        }
    }

    /** Returns a reader for one thread. */
    ControlReader reader() {
        if (values == null) {
            var narrow = new ChebyshevSeries(function);
            double[] value = new double[function.width()];
            return (t, out) -> {
                narrow.read(t, value);
                out.write(value);
            };
        }
        double[] basis = new double[Mesh.MAX_NODES];
        return (t, out) -> {
            int piece = mesh.pieceAt(t);
            mesh.basis(piece, t, basis);
            backend.combine(columns[piece].length, basis, columns[piece], out);
        };
    }

    @Override
    public void close() {
        if (values != null) {
            values.close();
        }
    }
}
