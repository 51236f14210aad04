package org.gramsteer.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.api.BatchListener;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.internal.ocp.Description;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.search.Engine;
import org.gramsteer.spi.ControlAffineSystem;

/** A batch and its settings, checked and ready to be solved, from nothing or from where an earlier run stopped. */
public final class BatchRun {
    /** What an outcome takes beside its energies by input. */
    private static final long BYTES_A_PAIR = 100;

    private final Batch batch;
    private final Settings settings;

    /** These name an integrator only if the user did, so that a stiff pair can still be integrated implicitly. */
    private final Settings ofPairs;

    /**
     * Chooses the backend and the integrator.
     *
     * @throws BadInputException if no pair could be solved with these settings, or the outcomes would not fit the heap
     */
    public BatchRun(Batch batch, Settings settings) {
        this.batch = batch;
        if (batch.names().isEmpty()) {
            throw new BadInputException("a batch needs at least one state", "states");
        }
        if (!settings.fullGuess().isEmpty()) {
            throw new BadInputException("a batch takes no first guess, as each pair would need its own");
        }
        requireRoom();
        ofPairs = settings.withBackend(
                Providers.backends().choose(settings.backend()).name());
        this.settings = ofPairs.withIntegrator(
                Providers.integrators().choose(settings.integrator()).name());
    }

    /** Returns the batch. */
    public Batch batch() {
        return batch;
    }

    /** Returns the batch's system. */
    public ControlAffineSystem system() {
        return batch.problem(0, 0).system();
    }

    /** Returns the settings, with the names of the backend and the integrator. */
    public Settings settings() {
        return settings;
    }

    /** Describes what all pairs share. */
    public void describe(Description description) {
        StandardForm.of(batch.problem(0, 0)).describe(description);
    }

    /** Returns the model of the first pair, which differs from the others in its start and its target alone. */
    public Ocp model() {
        return StandardForm.modelOf(batch.problem(0, 0));
    }

    /**
     * Solves every pair that is not among those done, which are distinct.
     *
     * @throws BadInputException before the first pair, if the problem or one of its starts is refused
     */
    public SolvedBatch solve(BatchExecutor executor, Collection<PairResult> done, BatchListener listener) {
        long began = System.nanoTime();
        int states = batch.names().size();
        PairResult[][] table = new PairResult[states][states];
        done.forEach(pair -> table[pair.from()][pair.to()] = pair);
        List<PendingRow> rows = missing(table);
        if (done.isEmpty()) {
            admitEveryStart();
        }
        listener.started(done.size(), states * states);
        if (!rows.isEmpty()) {
            executor.run(new BatchJob(batch, ofPairs), rows, pair -> {
                table[pair.from()][pair.to()] = pair;
                listener.finished(pair);
            });
        }
        List<PairResult> pairs = Arrays.stream(table).flatMap(Arrays::stream).toList();
        return new SolvedBatch(batch, settings, pairs, (System.nanoTime() - began) / 1e9);
    }

    /** Returns what a solve from the state with this index would be refused for. */
    static Optional<BadInputException> refusal(Engine engine, Batch batch, int start) {
        try {
            engine.admit(batch.problem(start, start));
            return Optional.empty();
        } catch (BadInputException refusal) {
            return Optional.of(refusal);
        } catch (RuntimeException faultOfAPlugIn) {
            // It will be met again, and recorded, by each of this start's pairs.
            return Optional.empty();
        }
    }

    /** A refusal that every start meets is not about any one of them, so it names none. */
    private void admitEveryStart() {
        Map<String, BadInputException> refusals = new LinkedHashMap<>();
        try (Engine engine = Engine.open(system(), settings)) {
            for (int start = 0; start < batch.names().size(); start++) {
                String name = batch.names().get(start);
                refusal(engine, batch, start).ifPresent(refusal -> refusals.put(name, refusal));
            }
        }
        refusals.forEach((name, refusal) -> {
            throw refusals.size() == batch.names().size()
                    ? refusal
                    : new BadInputException("from the state '" + name + "', " + refusal.getMessage(), "states", name);
        });
    }

    private static List<PendingRow> missing(PairResult[][] table) {
        List<PendingRow> rows = new ArrayList<>();
        for (int from = 0; from < table.length; from++) {
            PairResult[] row = table[from];
            int[] targets =
                    IntStream.range(0, row.length).filter(to -> row[to] == null).toArray();
            if (targets.length > 0) {
                rows.add(new PendingRow(from, targets));
            }
        }
        return rows;
    }

    /** Refuses now what would otherwise run out of memory after hours. */
    private void requireRoom() {
        long pairs = (long) batch.names().size() * batch.names().size();
        long needed = 2
                * pairs
                * (BYTES_A_PAIR + Double.BYTES * (long) system().inputs().size());
        long heap = Runtime.getRuntime().maxMemory();
        if (needed > heap) {
            throw new BadInputException(
                    pairs + " transitions need a heap of " + ((needed >> 20) + 1) + " MB, and Java has " + (heap >> 20)
                            + " MB. Raise its -Xmx option, or use fewer states",
                    "states");
        }
    }
}
