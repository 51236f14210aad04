package org.gramsteer.cli;

import java.time.Duration;
import org.gramsteer.api.BatchListener;
import org.gramsteer.api.Transition;

/**
 * The progress bar of a batch. The time left is that of the whole command: the pairs to come, those of later subjects
 * included, at the pace since the first pair ended. What came before that is start-up.
 */
final class BatchProgress implements BatchListener {
    private static final int BAR_WIDTH = 14;

    private final Terminal terminal;
    private final int subjects;
    private int subject;
    private int resumed;
    private int done;
    private int total;
    private int missed;
    private long solved;
    private long firstEnded;

    BatchProgress(Terminal terminal, int subjects) {
        this.terminal = terminal;
        this.subjects = subjects;
    }

    /** Moves on to the first subject, or the next. */
    void nextSubject() {
        subject++;
    }

    /** Returns how many pairs of the present subject were done before. */
    int resumed() {
        return resumed;
    }

    @Override
    public void started(int done, int total) {
        this.done = done;
        this.total = total;
        resumed = done;
        missed = 0;
        terminal.progress(this::line);
    }

    @Override
    public void finished(Transition transition) {
        done++;
        missed += transition.reached() ? 0 : 1;
        if (solved++ == 0) {
            firstEnded = System.nanoTime();
        }
        terminal.progress(this::line);
    }

    static String roughly(Duration time) {
        if (time.toHours() > 0) {
            return time.toHours() + " h " + time.toMinutesPart() + " min";
        }
        return (time.toMinutes() > 0 ? time.toMinutes() + " min " : "") + time.toSecondsPart() + " s";
    }

    private String line() {
        int filled = (int) ((long) BAR_WIDTH * done / total);
        long left = (long) (subjects - subject) * total + total - done;
        String line = (subjects > 1 ? "subject " + subject + "/" + subjects + " " : "") + "[" + "#".repeat(filled)
                + "-".repeat(BAR_WIDTH - filled) + "] " + done + "/" + total;
        if (solved > 1) {
            double pace = (System.nanoTime() - firstEnded) / 1e9 / (double) (solved - 1);
            line += ", " + roughly(Duration.ofSeconds((long) Math.ceil(pace * (double) left))) + " left";
        }
        return line + (missed > 0 ? ", " + missed + " missed" : "");
    }
}
