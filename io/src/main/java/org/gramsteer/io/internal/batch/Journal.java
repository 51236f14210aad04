package org.gramsteer.io.internal.batch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.gramsteer.api.BadInputException;

/**
 * A locked, append-only file of entries: a first line that names the format, and then, for each entry, its length, its
 * bytes and a CRC-32 of both. A process that dies leaves some prefix of what it wrote. Reading stops before the first
 * entry that is not whole, and the next entry to be written takes its place.
 *
 * <p>All access goes through one {@link RandomAccessFile}: an interrupt would close a channel, and on POSIX systems
 * closing any other descriptor of the file would drop the lock.
 */
public final class Journal implements Closeable {
    /** The name of the file, which marks a folder as that of a batch. */
    public static final String NAME = "batch.journal";

    private static final String TITLE = "gramsteer batch ";
    private static final byte[] FIRST_LINE = (TITLE + "1\n").getBytes(US_ASCII);
    private static final int FRAME_BYTES = 2 * Integer.BYTES;

    /** A killed process loses nothing that it has written. This bounds what a power cut can lose. */
    private static final long SYNC_NANOS = Duration.ofSeconds(5).toNanos();

    /** The journals that this process holds, and so must not open a second time. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path key;
    private final RandomAccessFile file;
    private ByteBuffer frame = ByteBuffer.allocate(0);
    private long length;
    private long synced = System.nanoTime();

    /** Where the last whole entry that was read or written ends. */
    private long end;

    /** Whether the file's position is at that end, because the last thing done was a whole write. */
    private boolean appending;

    private Journal(Path key, RandomAccessFile file) {
        this.key = key;
        this.file = file;
    }

    /**
     * Opens or creates the journal of a folder, and changes nothing in it yet.
     *
     * @throws BadInputException if another run holds it, or if the file is not a journal of a known format
     */
    static Journal open(Path folder) throws IOException {
        Path key = folder.toRealPath().resolve(NAME);
        if (!HELD.add(key)) {
            throw inUse(folder);
        }
        Journal journal;
        try {
            journal = new Journal(key, new RandomAccessFile(key.toFile(), "rw"));
        } catch (IOException | RuntimeException e) {
            HELD.remove(key);
            throw e;
        }
        try {
            if (journal.file.getChannel().tryLock() == null) {
                throw inUse(folder);
            }
            journal.readFirstLine(folder.resolve(NAME));
            return journal;
        } catch (IOException | RuntimeException e) {
            journal.close();
            throw e;
        }
    }

    /** Returns the next entry, or nothing where the file ends or is damaged. */
    Optional<ByteBuffer> next() throws IOException {
        long room = length - end - FRAME_BYTES;
        if (end == 0 || room <= 0) {
            return Optional.empty();
        }
        appending = false;
        file.seek(end);
        int size = file.readInt();
        // Damage can turn a length into anything, so memory is spent on it only after the checksum has held.
        if (size <= 0 || size > room || streamedChecksum(size) != file.readInt()) {
            return Optional.empty();
        }
        byte[] entry = new byte[size];
        file.seek(end + Integer.BYTES);
        file.readFully(entry);
        end += size + FRAME_BYTES;
        return Optional.of(ByteBuffer.wrap(entry));
    }

    /** Writes an entry after the last one that was read or written, and drops whatever stood there. */
    void append(byte[] entry) throws IOException {
        if (length > end) {
            file.setLength(end);
        }
        if (!appending) {
            file.seek(end);
        }
        appending = false;
        if (end == 0) {
            file.write(FIRST_LINE);
            end = FIRST_LINE.length;
        }
        if (frame.capacity() < entry.length + FRAME_BYTES) {
            frame = ByteBuffer.allocate(entry.length + FRAME_BYTES);
        }
        frame.clear().putInt(entry.length).put(entry);
        CRC32 checksum = new CRC32();
        checksum.update(frame.array(), 0, frame.position());
        file.write(frame.putInt((int) checksum.getValue()).array(), 0, frame.position());
        appending = true;
        end += frame.position();
        length = end;
        if (System.nanoTime() - synced > SYNC_NANOS) {
            sync();
        }
    }

    /** Waits until the disk has every entry. */
    void sync() throws IOException {
        file.getFD().sync();
        synced = System.nanoTime();
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            HELD.remove(key);
        }
    }

    private int streamedChecksum(int size) throws IOException {
        CRC32 checksum = new CRC32();
        checksum.update(ByteBuffer.allocate(Integer.BYTES).putInt(size).array());
        byte[] buffer = new byte[Math.min(size, 1 << 16)];
        for (int left = size; left > 0; left -= buffer.length) {
            int count = Math.min(left, buffer.length);
            file.readFully(buffer, 0, count);
            checksum.update(buffer, 0, count);
        }
        return (int) checksum.getValue();
    }

    private void readFirstLine(Path shown) throws IOException {
        length = file.length();
        byte[] found = new byte[(int) Math.min(length, FIRST_LINE.length)];
        file.readFully(found);
        if (!Arrays.equals(found, Arrays.copyOf(FIRST_LINE, found.length))) {
            throw new BadInputException(shown
                    + (new String(found, US_ASCII).startsWith(TITLE)
                            ? " was written by a later release of Gramsteer. Use that release, or another folder"
                            : " is not the journal of a batch, and is left as it is. Choose another folder"));
        }
        end = found.length == FIRST_LINE.length ? found.length : 0;
    }

    private static BadInputException inUse(Path folder) {
        return new BadInputException(
                "another run is working in " + folder + ". Wait until it ends, or choose another folder");
    }
}
