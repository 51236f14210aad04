package org.gramsteer.bench.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.bench.internal.common.Table;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Marker;
import org.gramsteer.io.internal.chart.Palette;
import org.gramsteer.io.internal.chart.Pen;
import org.gramsteer.io.internal.output.Digits;

/** A control in a comparison. Synthesised or not, each is simulated afresh and measured the same way. */
record Steering(String name, Pen pen, Problem problem, Curve control, Curve trajectory) {
    /** The maps in the paper's order. */
    static final List<Method> METHODS = List.of(Method.GENERAL, Method.MINIMUM_ENERGY);

    private static final int SAMPLES = 401;
    private static final int SIMPSON_INTERVALS = 4000;

    static Steering of(String name, Pen pen, Problem problem, Curve control) {
        return new Steering(name, pen, problem, control, Gramsteer.simulate(problem, control));
    }

    /** Returns the control of a map after 20 Picard iterations. */
    static Steering synthesized(Problem problem, Method method) {
        Pen pen = Pen.line(color(method));
        Curve control = TableOne.picard(problem, method, 20).control();
        return of(name(method), method == Method.GENERAL ? pen : pen.dashed(), problem, control);
    }

    static Steering linearized(Problem problem, Curve control) {
        return of("feedback linearisation", Pen.line(Palette.GREEN), problem, control);
    }

    static String name(Method method) {
        return method == Method.GENERAL ? "general" : "minimum energy";
    }

    static String color(Method method) {
        return method == Method.GENERAL ? Palette.BLUE : Palette.VERMILION;
    }

    /** Returns the norm and the error of each. */
    static Table compare(List<Steering> steerings) {
        var table = new Table("control", "norm", "end-point error");
        steerings.forEach(s -> table.row(s.name, Digits.of(s.norm(), 6), Digits.of(s.endpointError(), 2)));
        return table;
    }

    /** Marks the ends of a transfer in a plane whose coordinates are the first two components. */
    static void markEnds(Chart chart, double[] start, double[] target) {
        chart.point("start", Pen.points(Palette.INK, Marker.RING), start[0], start[1]);
        chart.point("target", Pen.points(Palette.INK, Marker.CROSS), target[0], target[1]);
    }

    /** Returns √∫|u|² dt, by Simpson's rule. */
    double norm() {
        double sum = 0;
        for (int i = 0; i <= SIMPSON_INTERVALS; i++) {
            int weight = i == 0 || i == SIMPSON_INTERVALS ? 1 : i % 2 == 1 ? 4 : 2;
            sum += weight * power(time((double) i / SIMPSON_INTERVALS));
        }
        return Math.sqrt(sum * (problem.endTime() - problem.startTime()) / SIMPSON_INTERVALS / 3);
    }

    /** Returns |u(t)|². */
    double power(double t) {
        return Arrays.stream(control.at(t)).map(u -> u * u).sum();
    }

    /** Returns |x(T) − x¹|. */
    double endpointError() {
        double[] end = trajectory.at(problem.endTime());
        double[] target = problem.target();
        return Math.sqrt(IntStream.range(0, end.length)
                .mapToDouble(i -> Math.pow(end[i] - target[i], 2))
                .sum());
    }

    /** Returns the times at which it is drawn and tabulated. */
    double[] times() {
        return IntStream.range(0, SAMPLES)
                .mapToDouble(i -> time(i / (SAMPLES - 1.0)))
                .toArray();
    }

    /** Draws the curve (x(t), y(t)). */
    void draw(Chart chart, DoubleUnaryOperator x, DoubleUnaryOperator y) {
        double[] times = times();
        chart.series(
                name,
                pen,
                Arrays.stream(times).map(x).toArray(),
                Arrays.stream(times).map(y).toArray());
    }

    private double time(double fraction) {
        return (1 - fraction) * problem.startTime() + fraction * problem.endTime();
    }
}
