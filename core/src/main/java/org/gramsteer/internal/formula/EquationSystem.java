package org.gramsteer.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gramsteer.internal.Capabilities;
import org.gramsteer.internal.Recent;
import org.gramsteer.internal.formula.SystemText.Named;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.SystemProperty;

/** A system with one formula for the rate of each state. It is serialised as its text. */
public final class EquationSystem implements ControlAffineSystem, RateFormulas, Parameters, Serializable {
    private static final long serialVersionUID = 2;

    /** A loop that states one system again and again, with other ends, then derives it once. A long text makes large derivatives. */
    private static final Recent<String, EquationSystem> RECENT = new Recent<>(16);

    private static final int MOST_CHARACTERS_KEPT = 1 << 13;

    private final SystemText text;
    private final transient List<Spline> tables;
    private final transient ExpressionSystem system;
    private final transient boolean mentionsFinalTime;
    private final transient Memo memo = new Memo();

    /** Reads the formulas, or refuses them. */
    public EquationSystem(SystemText text) {
        this.text = text;
        tables = text.tables().stream()
                .map(table -> new Spline(table.name(), table.value()))
                .toList();
        Scope scope = scope();
        mentionsFinalTime = scope.hasFinalTime() && text.mentions(Scope.FINAL_TIME);
        List<Expression> rates = new ArrayList<>();
        for (int i = 0; i < text.rates().size(); i++) {
            rates.add(rate(scope, i));
        }
        system = new ExpressionSystem(text.states(), text.inputs(), rates, this::equation);
    }

    /** Does the same, unless a short text without tables is among the last few that were read. */
    public static EquationSystem of(SystemText text) {
        String key = text.formulas();
        if (!text.tables().isEmpty() || key.length() > MOST_CHARACTERS_KEPT) {
            return new EquationSystem(text);
        }
        EquationSystem system = RECENT.get(key);
        if (system == null) {
            system = new EquationSystem(text);
            RECENT.put(key, system);
        }
        return system;
    }

    @Override
    public List<String> states() {
        return system.states();
    }

    @Override
    public List<String> inputs() {
        return text.inputs();
    }

    @Override
    public Dynamics bind(LinearAlgebraBackend backend) {
        return system.bind(backend);
    }

    @Override
    public double[] jumps(double from, double to) {
        return system.jumps(from, to);
    }

    @Override
    public String equation(int state) {
        Named<String> rate = text.rates().get(state);
        return rate.name() + "' = " + Text.excerpt(rate.value(), 0);
    }

    @Override
    public ControlAffineSystem withParameter(String name, double... values) {
        return new EquationSystem(text.withParameter(name, values));
    }

    @Override
    public boolean declares(SystemProperty property) {
        return system.declares(property);
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        return Capabilities.among(type, this, system, text, memo);
    }

    @Override
    public Map<String, double[]> parameterValues() {
        Scope scope = scope();
        Map<String, double[]> byName = new LinkedHashMap<>();
        text.parameters().forEach(named -> byName.put(named.name(), new double[] {scope.valueOf(named.name())}));
        return byName;
    }

    @Override
    public Scope scope(Graph graph, Map<String, Expression> given, Map<String, String> parameters) {
        return new SystemNames(text, tables, new Scope(graph)).read(given, parameters);
    }

    @Override
    public Scope scopeWithNumbers(ToDoubleFunction<String> value) {
        var graph = new Graph();
        Map<String, Expression> numbers = new HashMap<>();
        text.parameters()
                .forEach(named -> numbers.put(named.name(), graph.constant(value.applyAsDouble(named.name()))));
        return new SystemNames(text, tables, new Scope(graph)).readWith(numbers);
    }

    @Override
    public Expression rate(Scope scope, int state) {
        Named<String> rate = text.rates().get(state);
        return scope.parse(new Text(rate.value(), "system", "equations", rate.name()));
    }

    @Override
    public List<String> definedNames() {
        return Stream.concat(text.definitions().stream().map(Named::name), text.solved().stream())
                .toList();
    }

    @Override
    public boolean mentionsFinalTime() {
        return mentionsFinalTime;
    }

    @Override
    public boolean hasTables() {
        return !text.tables().isEmpty();
    }

    private Object readResolve() {
        return new EquationSystem(text);
    }
}
