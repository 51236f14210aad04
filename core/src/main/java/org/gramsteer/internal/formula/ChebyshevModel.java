package org.gramsteer.internal.formula;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * All the values that a function takes on an interval, mapped to [−1, 1]: a short Chebyshev series, and a bound on its remainder
 * (Brisebarre and Joldeş 2010). A plain range is carried along, which is tighter for squares, steps and steep functions.
 *
 * <p>Sums and products of models enclose the sum and the product, up to rounding. So a feature that is too narrow for any sample
 * to meet still shows, as a wide range. The remainder falls with the ninth power of the interval where the function is smooth.
 */
public final class ChebyshevModel {
    /** One more than a step of the integrators has, so that a state and its limits need no remainder. */
    public static final int TERMS = 9;

    /** A peak is sought by parabolas down to this many parts of a grid's cell, which leaves its height right to eight digits. */
    private static final int PEAK_REFINEMENT = 16;

    /** The model of a function that has no value anywhere on the interval. */
    static final ChebyshevModel EMPTY =
            new ChebyshevModel(new double[] {Double.NaN}, 0, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY);

    /** A remainder of this share of the rise could only hide a turn that is too small to matter. */
    private static final double MONOTONE_REMAINDER = 1e-6;

    /** Tₖ at each of n points, by n. */
    private static final Map<Integer, double[][]> BASES = new ConcurrentHashMap<>();

    private final double[] series;
    private final double remainder;
    private final double low;
    private final double high;
    private final double domainGap;

    private ChebyshevModel(double[] series, double remainder, double low, double high, double domainGap) {
        this.series = series;
        this.remainder = remainder;
        this.low = low;
        this.high = high;
        this.domainGap = domainGap;
    }

    /** Returns the model of one number. */
    public static ChebyshevModel constant(double value) {
        return Double.isNaN(value) ? EMPTY : range(value, value, 0);
    }

    /** Returns the model of a function that runs evenly from one number to a higher one. */
    public static ChebyshevModel line(double from, double to) {
        return new ChebyshevModel(new double[] {(from + to) / 2, (to - from) / 2}, 0, from, to, 0);
    }

    /** Returns the model of any function within a range. */
    public static ChebyshevModel range(double low, double high) {
        return range(low, high, 0);
    }

    static ChebyshevModel range(double low, double high, double domainGap) {
        double radius = (high - low) / 2;
        return Double.isFinite(radius)
                ? new ChebyshevModel(new double[] {low + radius}, radius, low, high, domainGap)
                : new ChebyshevModel(new double[1], Double.POSITIVE_INFINITY, low, high, domainGap);
    }

    /** Returns the roots of the Chebyshev polynomial of this degree, ascending. The caller does not change them. */
    public static double[] points(int count) {
        return basis(count)[1];
    }

    /** Returns the model of the polynomial through the {@link #points}, whose values stand at even distances in an array. */
    public static ChebyshevModel ofPolynomial(double[] values, int first, int stride) {
        return ofSeries(coefficients(values, first, stride));
    }

    /** Returns the model of the polynomial with these coefficients. */
    public static ChebyshevModel ofSeries(double[] series) {
        return of(series, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
    }

    static double[] coefficients(double[] values, int first, int stride) {
        double[] series = new double[values.length / stride];
        double[][] basis = basis(series.length);
        // Differences from one value keep a constant exact, and a small change on a large value accurate.
        for (int k = 0; k < series.length; k++) {
            double sum = 0;
            for (int j = 1; j < series.length; j++) {
                sum += basis[k][j] * (values[first + j * stride] - values[first]);
            }
            series[k] = (k == 0 ? 1 : 2) * sum / series.length;
        }
        series[0] += values[first];
        return series;
    }

    private static double[][] basis(int count) {
        return BASES.computeIfAbsent(count, n -> {
            double[][] basis = new double[n][n];
            for (int k = 0; k < n; k++) {
                for (int j = 0; j < n; j++) {
                    basis[k][j] = Math.cos(k * Math.PI * (n - j - 0.5) / n);
                }
            }
            return basis;
        });
    }

    /** Cuts a series to its length, and keeps the tighter of its range and a known one. A bound that is NaN is none. */
    private static ChebyshevModel of(
            double[] series, double error, double knownLow, double knownHigh, double domainGap) {
        double remainder = error;
        double higherTerms = 0;
        for (int k = 3; k < series.length; k++) {
            higherTerms += Math.abs(series[k]);
            remainder += k < TERMS ? 0 : Math.abs(series[k]);
        }
        double slope = series.length > 1 ? Math.abs(series[1]) : 0;
        double bend = series.length > 2 ? series[2] : 0;
        double low = series[0] - peak(slope, -bend) - higherTerms - error;
        double high = series[0] + peak(slope, bend) + higherTerms + error;
        if (!Double.isFinite(high - low)) {
            low = Double.NEGATIVE_INFINITY;
            high = Double.POSITIVE_INFINITY;
            remainder = Double.POSITIVE_INFINITY;
        }
        low = knownLow > low ? knownLow : low;
        high = Math.max(low, knownHigh < high ? knownHigh : high);
        return remainder < (high - low) / 2
                ? new ChebyshevModel(
                        series.length > TERMS ? Arrays.copyOf(series, TERMS) : series, remainder, low, high, domainGap)
                : range(low, high, domainGap);
    }

    /** Returns the largest value of slope · T₁ + bend · T₂. */
    private static double peak(double slope, double bend) {
        return slope < -4 * bend ? -bend - slope / bend * slope / 8 : slope + bend;
    }

    /** Returns a number that no value is below. It is NaN if there is no value. */
    public double low() {
        return low;
    }

    /** Returns a number that no value is above. It is NaN if there is no value. */
    public double high() {
        return high;
    }

    /** Returns a number that no magnitude is below. */
    public double leastMagnitude() {
        return Math.max(0, Math.max(low, -high));
    }

    /** Returns how far the function may be from the series. */
    public double remainder() {
        return remainder;
    }

    /** Returns how far the argument of a root or a logarithm may be below zero. The model covers only the rest. */
    public double domainGap() {
        return domainGap;
    }

    /** Returns whether the function has no value anywhere. */
    public boolean isEmpty() {
        return Double.isNaN(low);
    }

    /** Returns whether the series rises or falls throughout, by Markov's bound k² on the slope of Tₖ, and by far more than the remainder. */
    public boolean isMonotone() {
        double others = remainder / MONOTONE_REMAINDER;
        for (int k = 2; k < series.length; k++) {
            others += k * k * Math.abs(series[k]);
        }
        return series.length > 1 && Math.abs(series[1]) > others;
    }

    /** Returns the value of the series at a place in [−1, 1], by Clenshaw's recurrence. */
    double seriesAt(double place) {
        double next = 0;
        double afterNext = 0;
        for (int k = series.length - 1; k > 0; k--) {
            double sum = series[k] + 2 * place * next - afterNext;
            afterNext = next;
            next = sum;
        }
        return series[0] + place * next - afterNext;
    }

    /** Returns the mean of the series. */
    public double mean() {
        double sum = 0;
        for (int k = 0; k < series.length; k += 2) {
            sum += series[k] / (1 - k * k);
        }
        return sum;
    }

    /** Returns the same function, which is known to stay within a range, with at least this domain gap. */
    ChebyshevModel within(double knownLow, double knownHigh, double gap) {
        return of(
                series,
                remainder,
                knownLow > low ? knownLow : low,
                knownHigh < high ? knownHigh : high,
                Math.max(domainGap, gap));
    }

    /** Returns this plus a multiple of another. */
    public ChebyshevModel plus(double weight, ChebyshevModel other) {
        double[] sum = Arrays.copyOf(series, Math.max(series.length, other.series.length));
        for (int k = 0; k < other.series.length; k++) {
            sum[k] += weight * other.series[k];
        }
        return of(
                sum,
                remainder + Math.abs(weight) * other.remainder,
                low + weight * (weight > 0 ? other.low : other.high),
                high + weight * (weight > 0 ? other.high : other.low),
                Math.max(domainGap, other.domainGap));
    }

    /** Returns the product, by 2 Tᵢ Tⱼ = Tᵢ₊ⱼ + Tᵢ₋ⱼ. That of a model with itself is a square. */
    @SuppressWarnings("ReferenceEquality")
    ChebyshevModel times(ChebyshevModel other) {
        double[] product = new double[series.length + other.series.length - 1];
        for (int i = 0; i < series.length; i++) {
            for (int j = 0; j < other.series.length; j++) {
                double half = series[i] * other.series[j] / 2;
                product[i + j] += half;
                product[Math.abs(i - j)] += half;
            }
        }
        double a = times(low, other.low);
        double b = times(low, other.high);
        double c = times(high, other.low);
        double d = times(high, other.high);
        return of(
                product,
                times(remainder, Math.max(-other.low, other.high))
                        + times(other.remainder, Math.max(-low, high) + remainder),
                other == this ? leastMagnitude() * leastMagnitude() : Math.min(Math.min(a, b), Math.min(c, d)),
                Math.max(Math.max(a, b), Math.max(c, d)),
                Math.max(domainGap, other.domainGap));
    }

    /** An infinite bound is never attained, so zero times it is zero. */
    private static double times(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    /** Returns its polynomial at a point of [−1, 1], by Clenshaw's recurrence. */
    public double at(double z) {
        double next = 0;
        double after = 0;
        for (int k = series.length - 1; k > 0; k--) {
            double here = series[k] + 2 * z * next - after;
            after = next;
            next = here;
        }
        return series[0] + z * next - after;
    }

    /** Returns this model, widened as far as it misses the function's values at both ends. An end without a value counts for nothing. */
    public ChebyshevModel through(double first, double last) {
        double missed = Math.max(Math.abs(at(-1) - first), Math.abs(at(1) - last)) - remainder;
        return missed > 0 && Double.isFinite(missed)
                ? of(series, remainder + missed, low - missed, high + missed, domainGap)
                : this;
    }

    /** Returns where in [−1, 1] its polynomial times a sign is largest: the best of a grid, refined by a parabola. */
    public double peakAt(double sign) {
        int cells = 2 * TERMS;
        double width = 2.0 / cells;
        double best = -1;
        double largest = Double.NEGATIVE_INFINITY;
        for (int j = 0; j <= cells; j++) {
            double value = sign * at(j * width - 1);
            best = value > largest ? j * width - 1 : best;
            largest = Math.max(largest, value);
        }
        for (double step = width / 2; step > width / PEAK_REFINEMENT; step /= 4) {
            double centre = Math.max(step - 1, Math.min(1 - step, best));
            double below = sign * at(centre - step);
            double above = sign * at(centre + step);
            double bend = below - 2 * sign * at(centre) + above;
            double vertex = Math.max(-1, Math.min(1, centre + step * (below - above) / (2 * bend)));
            best = bend < 0 && sign * at(vertex) > sign * at(best) ? vertex : best;
        }
        return best;
    }
}
