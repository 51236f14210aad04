package org.gramsteer.cli.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gramsteer.io.internal.output.Json;

/**
 * A request or a reply: a JSON object, and the blocks of bytes that go with it. On the pipe it is {@link #MARK}, the
 * number of blocks, and each block behind its length, all as big-endian ints. The JSON is the first block.
 */
record BridgeMessage(Map<String, ?> fields, List<byte[]> blocks) {
    /** "GRAM". It tells a message from whatever else might be printed on the pipe. */
    private static final int MARK = 0x4752414D;

    /** A formula or a name that is too long is for the problem's reader to refuse, with its place. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .build();

    BridgeMessage(Map<String, ?> fields) {
        this(fields, List.of());
    }

    static BridgeMessage read(DataInputStream in) throws IOException {
        if (in.readInt() != MARK) {
            throw new IOException("the input is not from Gramsteer's Python package");
        }
        List<byte[]> blocks = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            byte[] block = new byte[in.readInt()];
            in.readFully(block);
            blocks.add(block);
        }
        return new BridgeMessage(object(blocks.remove(0)), blocks);
    }

    /** Reads a block of JSON. */
    static Map<String, Object> object(byte[] block) {
        try (JsonParser json = JSON.createParser(block)) {
            json.nextToken();
            return object(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void write(DataOutputStream out) throws IOException {
        List<byte[]> all = new ArrayList<>(blocks);
        all.add(0, Json.text(fields).getBytes(UTF_8));
        out.writeInt(MARK);
        out.writeInt(all.size());
        for (byte[] block : all) {
            out.writeInt(block.length);
            out.write(block);
        }
        out.flush();
    }

    String text(String field) {
        return (String) Objects.requireNonNull(fields.get(field), field);
    }

    long number(String field) {
        return (Long) Objects.requireNonNull(fields.get(field), field);
    }

    List<?> list(String field) {
        return (List<?>) Objects.requireNonNull(fields.get(field), field);
    }

    /** Reads a block of little-endian doubles. */
    double[] doubles(int block) {
        ByteBuffer bytes = ByteBuffer.wrap(blocks.get(block)).order(ByteOrder.LITTLE_ENDIAN);
        double[] numbers = new double[bytes.capacity() / Double.BYTES];
        bytes.asDoubleBuffer().get(numbers);
        return numbers;
    }

    /** Returns the block that holds these rows of little-endian doubles, one after the other. */
    static byte[] block(double[]... rows) {
        long count = rows.length == 0 ? 0 : (long) rows.length * rows[0].length;
        ByteBuffer bytes =
                ByteBuffer.allocate(Math.toIntExact(count * Double.BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        var numbers = bytes.asDoubleBuffer();
        for (double[] row : rows) {
            numbers.put(row);
        }
        return bytes.array();
    }

    private static Map<String, Object> object(JsonParser json) throws IOException {
        Map<String, Object> fields = new LinkedHashMap<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            json.nextToken();
            fields.put(name, value(json));
        }
        return fields;
    }

    private static Object value(JsonParser json) throws IOException {
        return switch (json.currentToken()) {
            case START_OBJECT -> object(json);
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(json));
                }
                yield items;
            }
            case VALUE_NUMBER_INT -> json.getLongValue();
            default -> json.getText();
        };
    }
}
