package org.gramsteer.io.internal.array;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.internal.array.Value.Cell;
import org.gramsteer.io.internal.array.Value.Numbers;
import org.gramsteer.io.internal.array.Value.Sheet;
import org.gramsteer.io.internal.array.Value.Struct;
import org.gramsteer.io.internal.array.Value.Text;
import org.gramsteer.io.internal.table.Fault;
import org.gramsteer.io.internal.table.Grid;
import org.gramsteer.io.internal.table.Grid.Shape;
import org.gramsteer.io.internal.table.LabelList;
import org.gramsteer.io.internal.table.Limits;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.Table;
import org.gramsteer.spi.Option;
import org.jspecify.annotations.Nullable;

/** A value in an array file. It is read when first asked for, and every fault in it is refused with its place. */
public final class ArrayOption implements Option {
    private static final int BYTES_PER_ELEMENT = 256;

    private final Function<String, BadInputException> refusal;
    private final String file;
    private final String path;
    private final Supplier<Value> source;
    private @Nullable Value value;
    private @Nullable Grid square;

    /** The text table of which this names one state, if it does. */
    private @Nullable ArrayOption table;

    private ArrayOption(Function<String, BadInputException> refusal, String file, String path, Supplier<Value> source) {
        this.refusal = refusal;
        this.file = file;
        this.path = path;
        this.source = source;
    }

    /**
     * Refers to all of a file.
     *
     * @param name what messages call the file
     * @param refusal adds the place that names the file to a message
     */
    public static ArrayOption of(
            Path file, String name, @Nullable Charset encoding, Function<String, BadInputException> refusal) {
        return new ArrayOption(refusal, name, "", () -> ArrayFile.read(file, encoding));
    }

    /** Refers to a variable of this file, or to a part of one. */
    public ArrayOption select(String variable) {
        Value whole = read(Function.identity());
        ArrayOption part = part(variable, () -> Selector.select(whole, variable));
        part.table = whole instanceof Sheet ? this : null;
        return part;
    }

    /** Hands the numbers to a reader, in the needed shape if they can have it. */
    public <T> T grid(Shape needed, Function<Grid, T> reader) {
        ArrayOption numbers = only("numbers", Numbers.class::isInstance);
        return numbers.read(value -> reader.apply(numbers.grid(value, needed)));
    }

    /** Reads a table of vectors with these components, by their names. */
    public Map<String, double[]> states(List<String> components) {
        int length = components.size();
        Shape inColumns = grid -> grid.rows() == length;
        Shape inRows = grid -> grid.columns() == length;
        return grid(grid(inColumns, inColumns::fits) ? inColumns : inRows, grid -> grid.states(components));
    }

    @Override
    public double number() {
        return vector(List.of(path))[0];
    }

    @Override
    public String text() {
        return only("text", Text.class::isInstance).read(value -> {
            if (value instanceof Text text && text.lines().size() == 1) {
                return text.lines().get(0);
            }
            throw mismatch(value, "a line of text");
        });
    }

    @Override
    public double[] vector(List<String> names) {
        if (table == null) {
            return grid(Shape.vector(names.size()), grid -> grid.vector(names));
        }
        Map<String, double[]> states = table.states(names);
        double[] state = states.get(path);
        if (state == null) {
            throw refuse("the table has no such state" + Names.hint(path, states.keySet()));
        }
        return state;
    }

    @Override
    public double[][] matrix() {
        return grid(Shape.SQUARE, Grid::matrix);
    }

    @Override
    public Optional<List<String>> matrixLabels() {
        return read(Sheet.class::isInstance) ? grid(Shape.SQUARE, Grid::labels) : Optional.empty();
    }

    @Override
    public List<String> labels() {
        return only("names", value -> value instanceof Text || value instanceof Cell)
                .read(value -> Names.checked(
                        Names.numbered(strings(value).stream().map(Names::tidy).toList())));
    }

    @Override
    public List<String> fields() {
        return read(value ->
                value instanceof Struct struct ? List.copyOf(struct.fields().keySet()) : List.of());
    }

    @Override
    public Optional<Option> find(String field) {
        return read(value -> value instanceof Struct struct && struct.fields().containsKey(field)
                ? Optional.of(field(struct, field))
                : Optional.empty());
    }

    @Override
    public List<Option> elements() {
        return read(value -> {
            List<Option> elements = new ArrayList<>();
            if (value instanceof Cell cell) {
                for (int index : indices(cell)) {
                    elements.add(part(
                            path + Selector.subscripts(cell.shape(), index),
                            () -> cell.element().apply(index)));
                }
            }
            return elements;
        });
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public BadInputException refuse(String reason) {
        return refusal.apply(file + (path.isEmpty() ? "" : ", variable " + Names.shorten(path)) + ": " + reason);
    }

    private Grid grid(Value value, Shape needed) {
        if (value instanceof Numbers numbers) {
            return numbers.grid();
        }
        if (!(value instanceof Sheet sheet)) {
            throw mismatch(value, "an array of real numbers");
        }
        if (!needed.equals(Shape.SQUARE)) {
            return Table.read(sheet.text(), needed);
        }
        if (square == null) {
            square = Table.read(sheet.text(), needed);
        }
        return square;
    }

    private static List<String> strings(Value value) {
        if (value instanceof Sheet sheet) {
            return LabelList.read(sheet.text());
        }
        if (value instanceof Text text) {
            return text.lines();
        }
        if (!(value instanceof Cell cell)) {
            throw mismatch(value, "a list of names");
        }
        List<String> strings = new ArrayList<>();
        for (int index : indices(cell)) {
            Value element = cell.element().apply(index);
            if (element instanceof Cell inner && Value.count(inner.shape()) == 1) {
                element = inner.element().apply(0);
            }
            if (!(element instanceof Text text) || text.lines().size() != 1) {
                throw new Fault("element " + (index + 1) + " is " + element.kind() + ", not a name");
            }
            strings.add(text.lines().get(0));
        }
        return strings;
    }

    private static int[] indices(Cell cell) {
        int count = Value.count(cell.shape());
        Limits.requireRoom((double) count * BYTES_PER_ELEMENT, cell.kind());
        return IntStream.range(0, count).toArray();
    }

    /** Returns this value or, of a file or a struct, the one variable that can be meant. */
    private ArrayOption only(String what, Predicate<Value> suits) {
        if (!(read(Function.identity()) instanceof Struct struct)) {
            return this;
        }
        List<ArrayOption> all = struct.fields().keySet().stream()
                .map(name -> field(struct, name))
                .toList();
        if (all.size() == 1 && !all.get(0).read(Struct.class::isInstance)) {
            return all.get(0);
        }
        List<String> suited = struct.fields().keySet().stream()
                .filter(name -> field(struct, name).maySuit(suits))
                .limit(2)
                .toList();
        if (suited.size() == 1) {
            return field(struct, suited.get(0));
        }
        List<String> choices = all.stream().map(ArrayOption::path).toList();
        if (choices.isEmpty()) {
            throw refuse("there are no variables");
        }
        throw refuse((suited.isEmpty() ? "no variable holds " : "several variables hold ") + what
                + "; choose with {file: ..., variable: ...} from " + Names.list(choices));
    }

    /** A variable that cannot be read may still be the one that was meant. */
    private boolean maySuit(Predicate<Value> suits) {
        try {
            return read(suits::test);
        } catch (BadInputException unreadable) {
            return true;
        }
    }

    private ArrayOption field(Struct struct, String name) {
        return part(path.isEmpty() ? name : path + "." + name, () -> struct.get(name));
    }

    private ArrayOption part(String path, Supplier<Value> source) {
        return new ArrayOption(refusal, file, path, source);
    }

    private static Fault mismatch(Value value, String needed) {
        String advice = value instanceof Cell ? "; choose an element, as in variable: \"name{1}\"" : "";
        return new Fault(needed + " is needed, but this is " + value.kind() + advice);
    }

    /** Applies a reader to the value. Damaged bytes can trip a format's reader anywhere, so any failure is refused. */
    private <T> T read(Function<Value, T> reader) {
        try {
            if (value == null) {
                value = source.get();
            }
            return reader.apply(value);
        } catch (Fault fault) {
            throw refuse(fault.reason());
        } catch (BadInputException placed) {
            throw placed;
        } catch (RuntimeException e) {
            BadInputException refused = refuse("the file is damaged, cut short or of an unknown kind");
            refused.initCause(e);
            throw refused;
        } catch (OutOfMemoryError | StackOverflowError e) {
            throw refuse("the file is damaged, or needs more memory than Java has; allow more with -Xmx");
        }
    }
}
