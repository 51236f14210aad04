package org.gramsteer.io.internal.batch;

import java.io.Closeable;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.batch.BatchRun;
import org.gramsteer.internal.batch.PairResult;
import org.gramsteer.io.internal.output.WholeFile;
import org.jspecify.annotations.Nullable;

/**
 * What the runs of one batch have found, kept in its folder's {@link Journal}: the fingerprint first, and then each run
 * followed by its pairs. A pair's last entry is the one that counts.
 *
 * <p>Nothing is written before the first pair has ended, so a run that is refused leaves the folder free for any batch.
 */
final class Store implements Closeable {
    private record Found(PairResult pair, RunSettings run) {}

    private final Path folder;
    private final Journal journal;
    private final RunSettings run;
    private final int states;
    private final List<String> inputs;
    private final Fingerprint fingerprint;
    private final double endTime;

    /** By the pair's place in the matrix, in the order of the journal. */
    private final Map<Integer, Found> found = new LinkedHashMap<>();

    private boolean claimed;
    private boolean begun;
    private @Nullable RunSettings lastRun;
    private @Nullable RunSettings lastAtWork;

    private Store(Path folder, BatchRun batch, RunSettings run) throws IOException {
        this.folder = folder;
        this.run = run;
        states = batch.batch().names().size();
        inputs = List.copyOf(batch.system().inputs());
        fingerprint = Fingerprint.of(batch);
        endTime = batch.batch().problem(0, 0).endTime();
        WholeFile.prepareFolder(folder);
        if (!Files.exists(folder.resolve(Journal.NAME))) {
            refuseStrangers();
        }
        journal = Journal.open(folder);
    }

    /**
     * Locks a folder for a run, and reads what earlier runs left there.
     *
     * @throws BadInputException if the folder is in use, or holds another batch or somebody else's results
     */
    static Store open(Path folder, BatchRun batch, RunSettings run) throws IOException {
        Store store = new Store(folder, batch, run);
        try {
            store.read();
            return store;
        } catch (IOException | RuntimeException e) {
            store.close();
            throw e;
        }
    }

    /** Returns the pairs that this run need not solve. */
    List<PairResult> done() {
        return found.values().stream()
                .filter(each -> run.keeps(each.pair, each.run))
                .map(Found::pair)
                .toList();
    }

    /** Records a pair of this run. When this returns, killing the process cannot lose it. */
    void add(PairResult pair) throws IOException {
        if (!begun) {
            begin();
        }
        journal.append(JournalEntries.of(pair));
        note(pair, run);
    }

    private void begin() throws IOException {
        if (!claimed) {
            journal.append(JournalEntries.of(fingerprint));
            claimed = true;
        }
        // A new folder is spared the first call of a record's equals, which takes Java some milliseconds to link.
        if (lastRun == null || !run.equals(lastRun)) {
            journal.append(JournalEntries.of(run));
            lastRun = run;
        }
        begun = true;
    }

    /** Returns how many of the pairs that count were solved in each way. */
    @SuppressWarnings("ReferenceEquality")
    Map<RunSettings, Integer> shares() {
        Map<RunSettings, Integer> shares = new LinkedHashMap<>();
        RunSettings last = run;
        int count = 0;
        // Pairs come in runs, and hashing the settings for each would take longer than a linear batch's solves.
        for (Found each : found.values()) {
            if (each.run != last && count > 0) {
                shares.merge(last, count, Integer::sum);
                count = 0;
            }
            last = each.run;
            count++;
        }
        if (count > 0) {
            shares.merge(last, count, Integer::sum);
        }
        return shares;
    }

    /** Returns the run that solved the latest pair. */
    RunSettings latest() {
        return lastAtWork == null ? run : lastAtWork;
    }

    /** Waits until the disk has every pair. */
    void sync() throws IOException {
        journal.sync();
    }

    @Override
    public void close() throws IOException {
        journal.close();
    }

    private void read() throws IOException {
        try {
            for (Optional<ByteBuffer> entry = journal.next(); entry.isPresent(); entry = journal.next()) {
                read(entry.get());
            }
        } catch (BufferUnderflowException e) {
            throw malformed();
        }
        if (!claimed) {
            refuseStrangers();
        }
    }

    private void read(ByteBuffer entry) {
        int kind = entry.getInt();
        if (claimed == (kind == JournalEntries.FINGERPRINT)) {
            throw malformed();
        } else if (kind == JournalEntries.FINGERPRINT) {
            fingerprint.differenceFrom(JournalEntries.fingerprint(entry)).ifPresent(difference -> {
                throw new BadInputException(folder + " holds the batch of another problem, which differs in its "
                        + difference + ". Choose another folder, or delete that one to start again");
            });
            claimed = true;
        } else if (kind == JournalEntries.RUN) {
            lastRun = JournalEntries.run(entry);
        } else if (kind == JournalEntries.PAIR) {
            PairResult pair = JournalEntries.pair(entry, inputs, endTime);
            if (lastRun == null || !fits(pair)) {
                throw malformed();
            }
            note(pair, lastRun);
        }
    }

    private boolean fits(PairResult pair) {
        return Math.min(pair.from(), pair.to()) >= 0
                && Math.max(pair.from(), pair.to()) < states
                && pair.energyByInput().length == inputs.size();
    }

    private void note(PairResult pair, RunSettings solver) {
        int place = pair.from() * states + pair.to();
        found.remove(place);
        found.put(place, new Found(pair, solver));
        lastAtWork = solver;
    }

    private void refuseStrangers() {
        List<String> taken = new ArrayList<>(BatchFiles.NAMES);
        taken.removeIf(name -> !Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS));
        if (!taken.isEmpty()) {
            throw new BadInputException(folder + " holds no batch to resume, and a new one would overwrite its "
                    + String.join(", ", taken) + ". Choose another folder, or move what is in the way");
        }
    }

    /** For entries whose checksums hold, which no crash can explain. */
    private BadInputException malformed() {
        return new BadInputException(folder.resolve(Journal.NAME)
                + " has an entry that does not follow its format, and is left as it is. Choose another folder");
    }
}
