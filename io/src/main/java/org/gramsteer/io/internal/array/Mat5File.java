package org.gramsteer.io.internal.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.gramsteer.io.internal.array.Value.Numbers;
import org.gramsteer.io.internal.table.Fault;
import org.gramsteer.io.internal.table.Limits;

/**
 * Reads MATLAB's level 5 format, which {@code save} writes by default. A file is a row of tagged elements, and an array
 * is an element that holds more of them. Each becomes a view of the bytes that are really there, so no size that a tag
 * claims is allocated on trust.
 */
final class Mat5File {
    static final int HEADER_BYTES = 128;

    private static final int TAG_BYTES = 8;
    private static final int BYTES_TO_NAME = 1024;
    private static final int BYTES_PER_VIEW = 96;
    private static final int DEFLATE_RATIO = 1040;

    // Types of element
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    private static final int UTF8 = 16;

    // Classes and flags of an array
    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int CHAR = 4;
    private static final int SPARSE = 5;
    private static final int FIRST_NUMERIC = 6;
    private static final int LAST_NUMERIC = 15;
    private static final int OPAQUE = 17;
    private static final int LOGICAL = 0x200;
    private static final int COMPLEX = 0x800;

    private Mat5File() {}

    static Value read(ByteBuffer file) {
        file.order(file.get(HEADER_BYTES - 2) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        file.position(HEADER_BYTES);
        Map<String, Supplier<Value>> variables = new LinkedHashMap<>();
        while (file.remaining() >= TAG_BYTES) {
            Element element = Element.next(file);
            if (element.type == MATRIX) {
                variables.put(Header.next(element.bytes()).name, () -> array(element.bytes()));
            } else if (element.type == COMPRESSED) {
                String name = Header.next(inflate(element, BYTES_TO_NAME).position(TAG_BYTES)).name;
                variables.put(name, () -> array(Element.next(inflate(element)).bytes()));
            } else {
                throw damaged();
            }
        }
        variables.remove(""); // The workspace of objects and function handles has no name.
        return new Value.Struct(variables);
    }

    private static Value array(ByteBuffer in) {
        if (!in.hasRemaining()) {
            return new Numbers(new int[] {0, 0}, i -> 0);
        }
        Header header = Header.next(in);
        int[] shape = header.shape;
        int kind = header.flags & 0xff;
        if ((header.flags & COMPLEX) != 0) {
            return Value.Other.COMPLEX;
        }
        if (kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC) {
            int count = Value.count(shape);
            Numbers numbers = Element.next(in).numbers();
            if (numbers.shape()[0] != count) {
                throw damaged();
            }
            return new Numbers(shape, numbers.entry());
        }
        return switch (kind) {
            case CELL -> {
                List<Element> elements = elements(in, Value.count(shape));
                yield new Value.Cell(shape, i -> array(elements.get(i).bytes()));
            }
            case STRUCT -> structs(shape, in);
            case CHAR -> text(shape, Element.next(in));
            case SPARSE -> sparse(header, in);
            default -> Value.Other.OBJECT;
        };
    }

    private static Value structs(int[] shape, ByteBuffer in) {
        int nameBytes = Element.next(in).data.getInt(0);
        ByteBuffer names = Element.next(in).data;
        int fields = nameBytes > 0 ? names.limit() / nameBytes : 0;
        List<Element> values = elements(in, Value.count(new int[] {fields, Value.count(shape)}));
        Value.Cell structs = new Value.Cell(shape, i -> {
            Map<String, Supplier<Value>> struct = new LinkedHashMap<>();
            for (int f = 0; f < fields; f++) {
                Element value = values.get(i * fields + f);
                struct.put(string(names.slice(f * nameBytes, nameBytes)), () -> array(value.bytes()));
            }
            return new Value.Struct(struct);
        });
        return Value.count(shape) == 1 ? structs.element().apply(0) : structs;
    }

    private static Value text(int[] shape, Element element) {
        int count = Value.count(shape);
        if (element.type != UTF8) {
            Numbers units = element.numbers();
            return Value.Text.of(shape, i -> units.shape()[0] == 0 ? ' ' : units.at(i));
        }
        Limits.requireRoom((double) Double.BYTES * element.data.limit(), "a text");
        String text = UTF_8.decode(element.bytes()).toString();
        int[] characters = (text.length() == count ? text.chars() : text.codePoints()).toArray();
        return Value.Text.of(shape, i -> characters[i]);
    }

    private static Value sparse(Header header, ByteBuffer in) {
        Numbers rows = Element.next(in).numbers();
        Numbers starts = Element.next(in).numbers();
        Element values = Element.next(in);
        if (starts.shape()[0] - 1 != header.shape[1]) {
            throw damaged();
        }
        // MATLAB tags the bytes of a logical matrix as doubles.
        boolean bytes = (header.flags & LOGICAL) != 0 && values.data.limit() <= rows.shape()[0];
        return Sparse.ofColumns(
                header.shape[0], starts, rows, bytes ? values.numbers(NumberType.U1) : values.numbers());
    }

    private static List<Element> elements(ByteBuffer in, int count) {
        Limits.requireRoom((double) count * BYTES_PER_VIEW, "a cell or struct of " + count + " parts");
        List<Element> elements = new ArrayList<>();
        while (elements.size() < count) {
            elements.add(Element.next(in));
        }
        return elements;
    }

    private static ByteBuffer inflate(Element element) {
        long claimed =
                TAG_BYTES + Integer.toUnsignedLong(inflate(element, TAG_BYTES).getInt(Integer.BYTES));
        Limits.requireRoom((double) claimed, "the variable");
        if (claimed > (long) DEFLATE_RATIO * element.data.limit()) {
            throw damaged();
        }
        return inflate(element, (int) claimed);
    }

    private static ByteBuffer inflate(Element element, int mostBytes) {
        Inflater inflater = new Inflater();
        try {
            // One spare byte lets the inflater reach its checksum.
            ByteBuffer out = ByteBuffer.allocate(mostBytes + 1).order(element.data.order());
            inflater.setInput(element.bytes());
            inflater.inflate(out);
            return out.flip();
        } catch (DataFormatException e) {
            throw damaged();
        } finally {
            inflater.end();
        }
    }

    private static String string(ByteBuffer bytes) {
        String text = UTF_8.decode(bytes.slice(0, Math.min(bytes.limit(), BYTES_TO_NAME)))
                .toString();
        return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    }

    private static Fault damaged() {
        return new Fault("this MATLAB file is damaged or cut short");
    }

    private record Header(int flags, int[] shape, String name) {
        static Header next(ByteBuffer in) {
            int flags = Element.next(in).data.getInt(0);
            int[] shape = {1, 1};
            if ((flags & 0xff) != OPAQUE) {
                ByteBuffer sizes = Element.next(in).data;
                if (sizes.limit() < 2 * Integer.BYTES || sizes.limit() > BYTES_TO_NAME) {
                    throw damaged();
                }
                shape = new int[sizes.limit() / Integer.BYTES];
                sizes.asIntBuffer().get(shape);
            }
            return new Header(flags, shape, string(Element.next(in).data));
        }
    }

    private record Element(int type, ByteBuffer data) {
        /** Takes an element off a buffer. Up to four bytes may be packed into the tag; all else is padded to eight. */
        static Element next(ByteBuffer in) {
            if (in.remaining() < TAG_BYTES) {
                throw damaged();
            }
            int word = in.getInt();
            boolean packed = word >>> 16 != 0;
            int type = word & 0xffff;
            int length = packed ? word >>> 16 : in.getInt();
            if (length < 0 || length > (packed ? Integer.BYTES : in.remaining())) {
                throw damaged();
            }
            ByteBuffer data = in.slice(in.position(), length).order(in.order());
            int padding = packed ? Integer.BYTES - length : type == COMPRESSED ? 0 : -length & 7;
            in.position(in.position() + Math.min(in.remaining(), length + padding));
            return new Element(type, data);
        }

        ByteBuffer bytes() {
            return data.duplicate().order(data.order());
        }

        Numbers numbers() {
            return numbers(
                    switch (type) {
                        case 1 -> NumberType.I1;
                        case 2 -> NumberType.U1;
                        case 3 -> NumberType.I2;
                        case 4, 17 -> NumberType.U2;
                        case 5 -> NumberType.I4;
                        case 6, 18 -> NumberType.U4;
                        case 7 -> NumberType.F4;
                        case 9 -> NumberType.F8;
                        case 12 -> NumberType.I8;
                        case 13 -> NumberType.U8;
                        default -> throw damaged();
                    });
        }

        Numbers numbers(NumberType stored) {
            return new Numbers(new int[] {data.limit() / stored.bytes()}, i -> stored.get(data, i));
        }
    }
}
