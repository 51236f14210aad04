package org.gramsteer.internal.search;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** Solves one problem again and again with other numbers, each time from its last answer. One thread at a time may use it. */
public final class Resolver {
    private final Settings settings;
    private StandardForm form;
    private @Nullable EarlierAnswer last;

    /** Reads a problem, or refuses it. */
    public Resolver(Problem problem, Settings settings) {
        form = StandardForm.of(problem);
        try (Engine engine = Engine.open(problem.system(), settings)) {
            this.settings = settings;
            Admission.check(engine.task(form.model(), form.settings(engine.settings())));
            engine.systemCheck().require(problem);
        }
    }

    /** Solves a problem of the same shape. If that is refused or interrupted, nothing changes; after a miss, the last answer stays. */
    public Result solve(Problem changed, double shift, ProgressListener listener) {
        StandardForm next = form.changedTo(changed);
        Shapes.requireSame(form.problem(), next.problem());
        if (!(shift >= 0 && shift <= changed.endTime() - changed.startTime())) {
            throw new BadInputException("the shift must be from 0 to the horizon's length, not " + shift);
        }
        EarlierAnswer earlier = last == null ? null : last.movedBy(shift);
        try (Engine engine = Engine.open(changed.system(), settings)) {
            Settings stated =
                    earlier == null ? engine.settings() : engine.settings().withGuess(Guess.none());
            Task task = engine.task(next.model(), next.settings(stated));
            Admission.check(task);
            Task searched = task.with(task.problem.withoutConstantCost());
            Search.Findings findings;
            if (earlier == null || earlier.suits(searched)) {
                findings = Search.run(searched, null, earlier, listener);
            } else {
                Settings guessed = next.settings(stated.withWarm(true).withGuess(earlier.asGuess(changed)));
                findings = Search.run(searched.with(guessed), null, null, listener);
            }
            Result result = SolveResult.of(next, engine.systemCheck(), task.with(stated), findings);
            form = next;
            last = result.reached() ? new EarlierAnswer(next.model(), findings.best(), result, 0) : earlier;
            return result;
        }
    }
}
