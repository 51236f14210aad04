package org.gramsteer.bench.internal.timing;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.blas_set_num_threads;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The ceiling for {@link KernelBenchmark#product}: OpenBLAS on the same numbers, which stay in native memory. */
@SuppressWarnings("NullAway.Init")
public class OpenBlasBenchmark extends KernelCase {
    private int d;
    private int n;
    private DoublePointer weights;
    private DoublePointer x;
    DoublePointer out;

    @Setup
    public void prepare() {
        Loader.load(openblas_nolapack.class);
        blas_set_num_threads(Runtime.getRuntime().availableProcessors());
        d = rows();
        n = columns();
        weights = new DoublePointer(entries(d));
        x = new DoublePointer(entries(n));
        out = new DoublePointer(new double[d * n]);
    }

    @TearDown
    public void release() {
        weights.close();
        x.close();
        out.close();
    }

    @Benchmark
    public void product() {
        if (n == 1) {
            cblas_dgemv(CblasColMajor, CblasNoTrans, d, d, 1, weights, d, x, 1, 1, out, 1);
        } else {
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, d, n, d, 1, weights, d, x, d, 1, out, d);
        }
    }
}
