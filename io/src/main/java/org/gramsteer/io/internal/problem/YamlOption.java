package org.gramsteer.io.internal.problem;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.internal.array.ArrayOption;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Scalar;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.Notation;
import org.gramsteer.spi.Option;
import org.gramsteer.spi.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** A value in a problem file. Where it names an array file, that file answers for it. */
final class YamlOption implements Option {
    static final String FILE = "file";
    static final String VARIABLE = "variable";

    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?\\.?inf(inity)?");
    private static final Pattern HAS_EXTENSION = Pattern.compile(".*[^.]\\.[A-Za-z]\\w+");

    private final Source source;
    private final YamlNode node;
    private final String path;
    private final Map<String, YamlOption> children = new LinkedHashMap<>();
    private @Nullable ArrayOption file;

    /** Kept, since one formula may stand for every node of a network. */
    private @Nullable Double number;

    /** Kept for the same reason. */
    private @Nullable Boolean varies;

    private @Nullable Boolean byNode;

    YamlOption(Source source, YamlNode node, String path) {
        this.source = source;
        this.node = node;
        this.path = path;
    }

    YamlNode node() {
        return node;
    }

    boolean is(String word) {
        return node instanceof Scalar scalar && scalar.text().equalsIgnoreCase(word);
    }

    Constants constants() {
        return source.constants();
    }

    Dependencies dependencies() {
        return source.dependencies();
    }

    /** Returns this value, to be read with other constants. */
    YamlOption against(Constants constants) {
        return new YamlOption(source.withConstants(constants), node, path);
    }

    /** Returns whether this is the word {@code free}, and neither a parameter nor a file has that name. */
    boolean isFree() {
        return is("free") && !namesFile() && !constants().defines(text());
    }

    boolean isInfinite() {
        return node instanceof Scalar scalar && INFINITY.matcher(scalar.text()).matches();
    }

    /** Returns whether this is a formula in an unknown, or in a final time that is free. */
    boolean isChosen() {
        return isFormula(constants()::isChosen);
    }

    /** Returns whether this is a formula that no one number can stand for. */
    boolean varies() {
        if (varies == null) {
            varies = !isInfinite() && isFormula(constants()::varies);
        }
        return varies;
    }

    private boolean isFormula(Predicate<String> kind) {
        return number == null && node instanceof Scalar scalar && kind.test(scalar.text()) && !namesFile();
    }

    /** Returns a map without one of its keys, and any other value as it is. */
    YamlOption without(String key) {
        if (!(node instanceof Mapping mapping) || !mapping.entries().containsKey(key)) {
            return this;
        }
        Map<String, YamlNode> others = new LinkedHashMap<>(mapping.entries());
        others.remove(key);
        return new YamlOption(source, new Mapping(node.line(), others), path);
    }

    /** Returns this file with one of its options set. */
    YamlOption withOption(String key, String text) {
        Map<String, YamlNode> options =
                new LinkedHashMap<>(node instanceof Mapping mapping ? mapping.entries() : Map.of(FILE, node));
        options.put(key, new Scalar(node.line(), text));
        return new YamlOption(source, new Mapping(node.line(), options), path);
    }

    /** Returns the entries of a map under this one, which may be left out or empty. */
    Map<String, YamlOption> entriesUnder(String key) {
        YamlOption map = entries().get(key);
        return map == null || map.is("") ? Map.of() : map.entries();
    }

    /** Returns the entries of a map. */
    Map<String, YamlOption> entries() {
        if (!(node instanceof Mapping mapping)) {
            throw mismatch("a map of 'name: value'");
        }
        if (children.isEmpty()) {
            mapping.entries()
                    .forEach((key, value) -> children.put(
                            key,
                            new YamlOption(source, value, (path.isEmpty() ? "" : path + ".") + Names.shorten(key))));
        }
        return children;
    }

    /** Returns the entries of a map, and refuses any with another key than these. */
    Map<String, YamlOption> entries(Collection<String> known) {
        for (Map.Entry<String, YamlOption> entry : entries().entrySet()) {
            if (!known.contains(entry.getKey())) {
                String reason = "unknown key " + Names.quote(entry.getKey()) + Names.hint(entry.getKey(), known);
                throw new YamlOption(source, entry.getValue().node, path).refuse(reason);
            }
        }
        return children;
    }

    YamlOption entry(String key) {
        YamlOption entry = entries().get(key);
        if (entry == null) {
            throw refuse("'" + key + "' is missing");
        }
        return entry;
    }

    List<YamlOption> items() {
        if (!(node instanceof Sequence sequence)) {
            throw mismatch("a list");
        }
        List<YamlOption> items = new ArrayList<>();
        for (YamlNode item : sequence.items()) {
            items.add(new YamlOption(source, item, path + "[" + (items.size() + 1) + "]"));
        }
        return items;
    }

    /** Returns whether this stands for numbers in a file, rather than being a number, a formula, a list or a map. */
    boolean namesFile() {
        if (node instanceof Scalar scalar) {
            String text = scalar.text();
            return Double.isNaN(Notation.PLAIN.parse(text))
                    && (scalar.array() != null
                            || source.exists(text)
                            || HAS_EXTENSION.matcher(text).matches());
        }
        return node instanceof Mapping mapping
                && mapping.entries().get(FILE) instanceof Scalar name
                && Double.isNaN(Notation.PLAIN.parse(name.text()));
    }

    ArrayOption file() {
        if (file == null) {
            FileKeys keys = FileKeys.of(this);
            file = source.arrays().at(path, node, keys.options(), this::wholeFile, whole -> {
                ArrayOption read = whole.with(keys.options(), this::warnHere);
                return keys.variable().map(read::select).orElse(read);
            });
        }
        return file;
    }

    /** Returns how many values the {@code *} among the indices of this file's variable can take, or 0 if it has none. */
    int slices() {
        String variable = node instanceof Mapping && namesFile()
                ? FileKeys.of(this).variable().orElse("")
                : "";
        return variable.indexOf('*') < 0 ? 0 : wholeFile().slices(variable);
    }

    private ArrayOption wholeFile() {
        YamlOption named = node instanceof Mapping ? entry(FILE) : this;
        if (named.node instanceof Scalar scalar && scalar.array() != null) {
            return ArrayOption.of(scalar.array(), scalar.text(), this::refuseHere);
        }
        String name = named.text();
        return ArrayOption.of(
                placed(() -> source.resolve(name)),
                name.length() > 300 ? Names.shorten(name) : name,
                FileKeys.of(this).encoding(),
                this::refuseHere);
    }

    /** Returns whether this is a formula in what may have a value for each node. */
    boolean isByNode() {
        if (byNode == null) {
            byNode = !isInfinite() && isFormula(constants()::isByNode);
        }
        return byNode;
    }

    /** Returns the number that a constant with a value for each node has for one component, and any other value as it is. */
    YamlOption at(String component) {
        return isByNode() && !varies() ? constant(evaluated(() -> constants().valueAt(text(), component))) : this;
    }

    /** Returns a value as if it were written here. */
    YamlOption scalar(String text) {
        return new YamlOption(source, new Scalar(node.line(), text), path);
    }

    YamlOption constant(double value) {
        YamlOption constant = scalar(Double.toString(value));
        constant.number = value;
        return constant;
    }

    double[] vector(List<String> names, @Nullable String byDefault) {
        if (namesFile()) {
            return file().vector(names);
        }
        return VectorComponents.of(this, names, byDefault).stream()
                .mapToDouble(YamlOption::number)
                .toArray();
    }

    @Override
    public double[] vector(List<String> names) {
        return vector(names, null);
    }

    @Override
    public double number() {
        if (number == null) {
            number = readNumber();
        }
        return number;
    }

    double numberOrInfinity() {
        if (isInfinite()) {
            return text().startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return number();
    }

    private double readNumber() {
        if (namesFile()) {
            return file().number();
        }
        if (!(node instanceof Scalar scalar) || scalar.text().isEmpty()) {
            throw mismatch("a number");
        }
        String text = scalar.text();
        double number = is("true") || is("false") ? Double.NaN : Notation.PLAIN.parse(text);
        if (Double.isInfinite(number) || is(".nan") || is(".inf") || is("-.inf")) {
            throw refuse(Names.quote(text) + " is not a finite number");
        }
        if (Double.isNaN(number) && !Double.isNaN(Notation.COMMA.parse(text)) && text.contains(",")) {
            throw refuse(Names.quote(text) + " is not a number: write decimals with a point, and a list in [ ]");
        }
        return Double.isNaN(number) ? evaluated(() -> constants().value(text, this::warnHere)) : number;
    }

    private double evaluated(DoubleSupplier formula) {
        try {
            return formula.getAsDouble();
        } catch (BadInputException e) {
            if (!e.keys().isEmpty()) {
                throw e;
            }
            throw refuse(
                    is("free") ? "only a component of 'from' or 'to' can be free" : String.valueOf(e.getMessage()));
        }
    }

    @Override
    public String text() {
        if (node instanceof Scalar scalar && scalar.array() != null) {
            throw refuse("one number, name or formula is needed, but this is an array");
        }
        if (node instanceof Scalar scalar && !scalar.text().isEmpty()) {
            return scalar.text();
        }
        if (node instanceof Mapping && namesFile()) {
            return file().text();
        }
        throw mismatch("text");
    }

    @Override
    public double[][] matrix() {
        if (!(node instanceof Sequence)) {
            return file().matrix();
        }
        List<YamlOption> rows = items();
        if (rows.isEmpty()) {
            throw refuse("the list is empty");
        }
        double[][] matrix = new double[rows.size()][];
        for (int r = 0; r < matrix.length; r++) {
            YamlOption row = rows.get(r);
            matrix[r] = (row.node instanceof Sequence ? row.items() : List.of(row))
                    .stream().mapToDouble(YamlOption::number).toArray();
            if (matrix[r].length == 0 || matrix[r].length != matrix[0].length) {
                throw row.refuse("the row has " + matrix[r].length + " numbers"
                        + (r == 0 ? "" : ", but the first has " + matrix[0].length));
            }
        }
        return matrix;
    }

    @Override
    public SparseMatrix sparseMatrix() {
        return node instanceof Sequence ? SparseMatrix.of(matrix()) : file().sparseMatrix();
    }

    @Override
    public SparseMatrix delays(SparseMatrix edges, Option source, List<String> labels) {
        return new DelayMatrix(this, edges, source, labels).read();
    }

    @Override
    public List<String> labels() {
        return labels(0);
    }

    @Override
    public List<String> labels(int nodes) {
        if (!(node instanceof Sequence)) {
            return file().labels(nodes);
        }
        return placed(() -> Names.checked(items().stream().map(YamlOption::text).toList()));
    }

    @Override
    public Optional<List<String>> matrixLabels() {
        return namesFile() ? file().matrixLabels() : Optional.empty();
    }

    @Override
    public List<String> fields() {
        return mayHaveFieldsInFile()
                ? file().fields()
                : node instanceof Mapping ? List.copyOf(entries().keySet()) : List.of();
    }

    @Override
    public Optional<Option> find(String field) {
        if (mayHaveFieldsInFile()) {
            return file().find(field);
        }
        return node instanceof Mapping ? Optional.ofNullable(entries().get(field)) : Optional.empty();
    }

    @Override
    public List<Option> elements() {
        return namesFile() ? file().elements() : node instanceof Sequence ? List.copyOf(items()) : List.of();
    }

    @Override
    public String path() {
        return namesFile() ? file().path() : path;
    }

    @Override
    public BadInputException refuse(String reason) {
        return file != null ? file.refuse(reason) : refuseHere(reason);
    }

    @Override
    public void warn(String reason) {
        if (file != null) {
            file.warn(reason);
        } else {
            warnHere(reason);
        }
    }

    private void warnHere(String reason) {
        source.warnings().accept(String.valueOf(refuseHere(reason).getMessage()));
    }

    private BadInputException refuseHere(String reason) {
        return YamlReader.refusal(source.file(), node.line(), (path.isEmpty() ? "" : path + ": ") + reason);
    }

    <T> T placed(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (FileFault fault) {
            throw refuse(fault.reason());
        }
    }

    private boolean mayHaveFieldsInFile() {
        return namesFile() || (node instanceof Scalar scalar && Double.isNaN(Notation.PLAIN.parse(scalar.text())));
    }

    private BadInputException mismatch(String needed) {
        String found = node instanceof Scalar scalar
                ? (scalar.text().isEmpty() ? "empty" : Names.quote(scalar.text()))
                : (node instanceof Sequence ? "a list" : "a map");
        return refuse(needed + " is needed, but this is " + found);
    }
}
