package org.gramsteer.io.internal.problem;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.gramsteer.internal.Recent;

/**
 * Reads transfers, and keeps the last few small ones by their content, with the formulas that were derived and compiled for them. One
 * that names a file or a plug-in's system is read each time. Threads may share it.
 */
public final class RecentTransfers {
    /** Enough for a loop over some problems, in a few megabytes. */
    static final int CAPACITY = 16;

    /** Beyond these sizes a solve takes much longer than its reading, and a problem takes room. */
    static final int MOST_BYTES = 1 << 16;

    private static final int MOST_STATES = 256;

    private final Recent<List<Object>, ReadTransfer> kept = new Recent<>(CAPACITY);

    public ReadTransfer of(Path file) {
        byte[] bytes = YamlReader.bytes(file);
        return of(file, List.of(bytes), () -> ProblemReader.checked(file, YamlReader.read(file, bytes)));
    }

    /** Returns what a reader makes of some content, which must be all that it is given besides the name of its file. */
    public ReadTransfer of(Path file, List<byte[]> content, Supplier<ProblemReader> reader) {
        List<Object> key = new ArrayList<>(List.of(file));
        long size = 0;
        for (byte[] part : content) {
            key.add(ByteBuffer.wrap(part));
            size += part.length;
        }
        if (size > MOST_BYTES) {
            return new ReadTransfer(reader.get());
        }
        ReadTransfer transfer = kept.get(key);
        if (transfer == null || !transfer.isCurrent(MOST_STATES)) {
            transfer = new ReadTransfer(reader.get());
            if (transfer.isCurrent(MOST_STATES)) {
                kept.put(key, transfer);
            }
        }
        return transfer;
    }
}
