package org.gramsteer.bench.internal.timing;

import java.util.Arrays;
import java.util.Random;
import org.gramsteer.api.Problem;
import org.gramsteer.bench.internal.common.SyntheticModel;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * The five trials of the paper's runtime study, and whose turn it is. JMH's nth measurement is the nth trial, so one
 * JVM serves all five. The warm-up goes round them all, because each system compiles its own formulas.
 */
@State(Scope.Thread)
public class Trials {
    static final int COUNT = 5;

    private static final int PARENT_NODES = 200;
    private static final double HORIZON = 10;

    private boolean warmingUp;
    private int measurements;
    private int rehearsals;

    /**
     * Returns the transfer from the origin to a uniform point of [−1, 1]ᵈ, on a random sub-network of the 200-node
     * model. A larger network is a whole model of that size.
     */
    static Problem problem(int dimension, int trial) {
        var random = new Random(1000L * dimension + trial);
        var model = SyntheticModel.draw(Math.max(dimension, PARENT_NODES), 1).subnetwork(dimension, random);
        double[] target = new double[dimension];
        Arrays.setAll(target, i -> 2 * random.nextDouble() - 1);
        return Problem.of(model.network().build()).from(0).to(target).within(HORIZON);
    }

    static Problem[] problems(int dimension) {
        var problems = new Problem[COUNT];
        Arrays.setAll(problems, trial -> problem(dimension, trial));
        return problems;
    }

    @Setup(Level.Iteration)
    public void begin(IterationParams iteration) {
        warmingUp = iteration.getType() == IterationType.WARMUP;
        measurements += warmingUp ? 0 : 1;
    }

    boolean warmingUp() {
        return warmingUp;
    }

    /** Returns the trial for the next operation. */
    int next() {
        return (warmingUp ? rehearsals++ : measurements - 1) % COUNT;
    }
}
