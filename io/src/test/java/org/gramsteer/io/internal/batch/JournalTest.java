package org.gramsteer.io.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final List<String> ENTRIES = List.of("one", "a much longer second entry", "three");
    private static final int FIRST_LINE = "gramsteer batch 1\n".length();

    @TempDir
    Path folder;

    @Test
    void cutAtAnyByteItKeepsItsWholeEntriesAndGoesOn() throws IOException {
        byte[] whole = written();

        for (int length = 0; length <= whole.length; length++) {
            Files.write(file(), Arrays.copyOf(whole, length));

            assertKeepsAndGoesOn(entriesWithin(length));
        }
    }

    @Test
    void damagedAtAnyByteItKeepsTheEntriesBefore() throws IOException {
        byte[] whole = written();

        for (int place = FIRST_LINE; place < whole.length; place++) {
            byte[] damaged = whole.clone();
            damaged[place] ^= 0x10;
            Files.write(file(), damaged);

            assertKeepsAndGoesOn(entriesWithin(place));
        }
    }

    @Test
    void zerosLeftByAPowerCutAreNoEntries() throws IOException {
        byte[] whole = written();
        Files.write(file(), Arrays.copyOf(whole, whole.length + 4096));

        assertKeepsAndGoesOn(ENTRIES);
    }

    @Test
    void anEntryLongerThanTheReadBufferReadsBack() throws IOException {
        String entry = "0123456789".repeat(20_000);
        readAndAppend(List.of(entry));

        assertEquals(List.of(entry), readAndAppend(List.of()));
    }

    @Test
    void anotherKindOfFileIsLeftAsItIs() throws IOException {
        assertRefusedAndKept("Dear diary", "is not the journal of a batch");
        assertRefusedAndKept("gramsteer batch 2\n", "a later release");
        assertRefusedAndKept("gramsteer batch 10\n", "a later release");
    }

    private void assertRefusedAndKept(String content, String words) throws IOException {
        Files.writeString(file(), content);

        String message = assertThrows(BadInputException.class, () -> Journal.open(folder))
                .getMessage();

        assertTrue(message.contains(words), message);
        assertEquals(content, Files.readString(file()));
    }

    private void assertKeepsAndGoesOn(List<String> kept) throws IOException {
        assertEquals(kept, readAndAppend(List.of("new")));
        List<String> expected = new ArrayList<>(kept);
        expected.add("new");
        assertEquals(expected, readAndAppend(List.of()));
    }

    private static List<String> entriesWithin(int length) {
        int count = 0;
        int end = FIRST_LINE;
        for (String entry : ENTRIES) {
            end += entry.length() + 8;
            count += end <= length ? 1 : 0;
        }
        return ENTRIES.subList(0, count);
    }

    private byte[] written() throws IOException {
        readAndAppend(ENTRIES);
        return Files.readAllBytes(file());
    }

    private List<String> readAndAppend(List<String> more) throws IOException {
        List<String> read = new ArrayList<>();
        try (Journal journal = Journal.open(folder)) {
            for (var entry = journal.next(); entry.isPresent(); entry = journal.next()) {
                read.add(UTF_8.decode(entry.get()).toString());
            }
            for (String entry : more) {
                journal.append(entry.getBytes(UTF_8));
            }
        }
        return read;
    }

    private Path file() {
        return folder.resolve(Journal.NAME);
    }
}
