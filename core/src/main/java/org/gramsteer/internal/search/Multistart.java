package org.gramsteer.internal.search;

import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** Makes seeded starts, each with the solver that suits it, and hands every start to the incumbent and the diagnosis. */
final class Multistart {
    /** How many starts run side by side, and are held in memory, before their attempts are compared. */
    static final int GROUP = 16;

    private final Task task;
    private final Solvers solvers;
    private final Incumbent incumbent;
    private final Diagnosis diagnosis;
    private int seeds;

    Multistart(Task task, Solvers solvers, Incumbent incumbent, Diagnosis diagnosis) {
        this.task = task;
        this.solvers = solvers;
        this.incumbent = incumbent;
        this.diagnosis = diagnosis;
    }

    /** Returns how many seeds have been used. */
    int seeds() {
        return seeds;
    }

    /** Returns whether another start is worth making. */
    boolean isOpen() {
        return diagnosis.isOpen(mostStarts());
    }

    /** Runs the next starts side by side, and takes note of them in the order of their seeds. */
    void launch(int count, double toBeat) {
        var made = new @Nullable Start[count];
        double strength = strength();
        KnownAnswer known = seeds > 0 ? incumbent.answer() : null;
        int first = seeds;
        seeds += count;
        try {
            task.backend.forEach(count, i -> made[i] = start(first + i, strength, known, toBeat));
        } finally {
            for (Start start : made) {
                if (start != null) {
                    note(start);
                }
            }
        }
        task.budget.check();
    }

    /**
     * A small system has only collocation. A larger one has the descent and collocation once each, and then whichever suits its
     * size.
     */
    private Start start(int seed, double strength, @Nullable KnownAnswer known, double toBeat) {
        if ((task.states <= Solvers.SMALL && Collocation.canFinish(task)) || !Solvers.canShoot(task.problem)) {
            return solvers.collocate(seed, known, toBeat);
        }
        boolean collocates = seed == 1 || (seed > 1 && task.states <= Solvers.MEDIUM);
        return collocates && Solvers.canCollocate(task)
                ? solvers.collocate(Math.max(0, seed - 1), known, toBeat)
                : solvers.descend(seed, strength);
    }

    /** Random controls are about as strong as the best so far. */
    private double strength() {
        if (incumbent.isEmpty()) {
            return 1;
        }
        Piecewise control = incumbent.best().attempt().control().smooth();
        double square = task.controls.dot(control, control) / task.horizon.span() / task.inputs;
        return square > 0 && Double.isFinite(square) ? Math.sqrt(square) : 1;
    }

    /** Takes note of a start, and ends the search if the time is up. */
    void add(Start start) {
        note(start);
        task.budget.check();
    }

    private void note(Start start) {
        diagnosis.add(start);
        if (start.relaxation() != null) {
            incumbent.noteResolution(start.relaxation().costResolution());
        }
        if (start.answer() != null) {
            incumbent.add(start.answer());
        }
    }

    private int mostStarts() {
        if (task.states <= Solvers.MEDIUM || !Solvers.canShoot(task.problem)) {
            return Diagnosis.MAX_STARTS;
        }
        return Solvers.canCollocate(task) && !Solvers.isConvex(task.problem) ? 2 : 1;
    }
}
