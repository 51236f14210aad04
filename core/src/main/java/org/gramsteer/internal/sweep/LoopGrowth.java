package org.gramsteer.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * By how much a small departure from the start can grow until the end, under a regulator and with all of the coupling: the norm of the
 * transition matrix of δx' = (A − B K) δx, with each state in units of its size. The power method, forward and adjoint in turn, gives a
 * lower bound of it. A verification cannot show this, as it starts on the nominal motion.
 */
public final class LoopGrowth implements AutoCloseable {
    /** A loop that holds its path may still turn one variable's departure into a larger one of another. More than this is reported. */
    private static final double MAX_GROWTH = 2;

    /** A mode that grows four times as much as the others then shows among a million of them. */
    private static final int SWEEPS = 6;

    /** The growth is reported with two digits. */
    private static final double TOLERANCE = 1e-5;

    private final Task task;
    private final RegulatorLaw law;
    private final double[] sizes;
    private final Block time;
    private final Block state;
    private final Block input;
    private final Block correction;
    private final Block effect;

    private LoopGrowth(Task task, RegulatorLaw law) {
        this.task = task;
        this.law = law;
        sizes = StateSizes.of(task.problem, law.states().values()).scales();
        time = task.backend.allocate(1, 1);
        state = task.backend.allocate(task.states, 1);
        input = task.backend.allocate(task.inputs, 1);
        correction = task.backend.allocate(task.inputs, 1);
        effect = task.backend.allocate(task.states, 1);
    }

    /** Returns what a decentralized regulator falls short of. There is nothing to say of another law. */
    public static List<String> warnings(Task task, @Nullable FeedbackLaw given) {
        if (!(given instanceof RegulatorLaw law) || !law.isDecentralized()) {
            return List.of();
        }
        List<String> warnings = new ArrayList<>();
        long idle = Arrays.stream(law.gainPattern())
                .filter(read -> read.length == 0)
                .count();
        if (idle > 0) {
            warnings.add("The decentralized feedback law has no gains for " + idle + " of the " + task.inputs
                    + " inputs, which enter no single node. They follow the plan.");
        }
        try (var loop = new LoopGrowth(
                task.with(task.problem.endingAt(law.control().span())).withGrace(), law)) {
            double growth = loop.growth();
            if (growth > MAX_GROWTH) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "The decentralized feedback law does not hold the network on its path: a small departure from the start can be"
                                + " %.2g times as large at the end. Each node's regulator ignores the coupling. Raise the 'state' and"
                                + " 'final' weights of 'feedback', or give inputs to more nodes.",
                        growth));
            }
        } catch (IntegrationException | Budget.Exhausted e) {
            warnings.add(
                    "It is not known whether the decentralized feedback law holds the network on its path. In the test of that, "
                            + e.getMessage() + ".");
        }
        return warnings;
    }

    private double growth() {
        double[] direction = Vectors.generic(task.states);
        double growth = 1;
        for (int sweep = 0; sweep < SWEEPS && growth > TOLERANCE; sweep++) {
            direction = carry(Vectors.times(1 / Vectors.norm(direction), direction), sweep % 2 == 1);
            growth = Vectors.norm(direction);
        }
        return growth;
    }

    /** Applies the scaled transition matrix to a unit vector, or its transpose. */
    private double[] carry(double[] direction, boolean adjoint) {
        double[] units = adjoint ? Arrays.stream(sizes).map(size -> 1 / size).toArray() : sizes;
        double[] values = new double[units.length];
        Arrays.setAll(values, i -> direction[i] * units[i]);
        var accuracy = Accuracy.of(TOLERANCE, Vectors.times(1 / Math.sqrt(units.length), units));
        double[] breaks = Breaks.with(law.control().breaks(), task.horizon.jumps());
        var sweep = new Sweep(task, breaks, accuracy, new StepSizeHistory(), false);
        try (Block start = task.backend.upload(task.states, 1, values);
                SweepSolution path =
                        adjoint ? sweep.backward(this::adjointRate, start) : sweep.forward(this::rate, start)) {
            double[] end = path.end().read();
            Arrays.setAll(end, i -> end[i] / units[i]);
            return end;
        }
    }

    private void rate(double t, Block departure, Block out) {
        moveTo(t);
        double[] change = new double[task.inputs];
        law.addProduct(t, departure.read(), change);
        correction.write(change);
        task.dynamics.input(time, state, input, correction, effect);
        task.dynamics.jacobian(time, state, input, departure, out);
        out.write(Vectors.plus(out.read(), -1, effect.read()));
    }

    private void adjointRate(double t, Block costate, Block out) {
        moveTo(t);
        task.dynamics.inputAdjoint(time, state, input, costate, correction);
        task.dynamics.jacobianAdjoint(time, state, input, costate, out);
        out.write(Vectors.plus(out.read(), -1, law.adjointProduct(t, correction.read())));
    }

    private void moveTo(double t) {
        time.fill(task.horizon.clock(t));
        state.write(law.states().at(t));
        input.write(law.control().at(t));
    }

    @Override
    public void close() {
        List.of(time, state, input, correction, effect).forEach(Block::close);
    }
}
