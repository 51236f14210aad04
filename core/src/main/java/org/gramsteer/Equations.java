package org.gramsteer;

import java.util.ArrayList;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.LookupTable;
import org.gramsteer.internal.formula.EquationSystem;
import org.gramsteer.internal.formula.SystemText;
import org.gramsteer.internal.formula.SystemText.Named;
import org.gramsteer.internal.network.DelayEquations;
import org.gramsteer.spi.ControlAffineSystem;

/**
 * Builds a system from one {@linkplain Formulas formula} for the rate of each state. The formulas may use the states, the
 * inputs, the parameters, the tables, the defined and solved names, the time {@code t} and the final time {@code tf}.
 * They need not be affine in the inputs, and may read a state at a constant delay, as in {@code x(t - 1)}. Their derivatives are exact.
 *
 * <pre>{@code
 * ControlAffineSystem pendulum = Equations.inputs("u")
 *         .parameter("g", 9.81)
 *         .state("angle", "rate")
 *         .state("rate", "u - g*sin(angle)")
 *         .build();
 * }</pre>
 */
public final class Equations {
    private final List<String> inputs;
    private final List<Named<String>> parameters = new ArrayList<>();
    private final List<Named<LookupTable>> tables = new ArrayList<>();
    private final List<Named<String>> definitions = new ArrayList<>();
    private final List<String> solved = new ArrayList<>();
    private final List<String> equations = new ArrayList<>();
    private final List<Named<String>> rates = new ArrayList<>();

    private Equations(List<String> inputs) {
        this.inputs = List.copyOf(inputs);
    }

    /** Begins a system with these inputs, in order. There may be none. */
    public static Equations inputs(String... names) {
        return inputs(List.of(names));
    }

    /** Begins a system with these inputs, in order. There may be none. */
    public static Equations inputs(List<String> names) {
        return new Equations(names);
    }

    /** Adds a named number. */
    public Equations parameter(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new BadInputException(
                    "the parameter '" + name + "' must be finite, not " + value, "system", "parameters", name);
        }
        return parameter(name, Double.toString(value));
    }

    /** Adds a named number, given by a constant formula that may use the other parameters, whatever their order. */
    public Equations parameter(String name, String formula) {
        parameters.add(new Named<>(name, formula));
        return this;
    }

    /** Adds a function from data, which formulas call by this name, as in {@code density(h)}. */
    public Equations table(String name, LookupTable table) {
        tables.add(new Named<>(name, table));
        return this;
    }

    /** Adds a named formula, which every other formula may use, whatever their order. It is computed once for all of them. */
    public Equations define(String name, String formula) {
        definitions.add(new Named<>(name, formula));
        return this;
    }

    /**
     * Adds names that are fixed by as many equations, which are linear in those names: accelerations under a mass matrix, or the
     * forces of a joint. The names and equations of several calls are solved together.
     *
     * @param equations each {@code left == right}, or a formula that is zero
     */
    public Equations solve(List<String> names, List<String> equations) {
        solved.addAll(names);
        this.equations.addAll(equations);
        return this;
    }

    /** Adds the next state, with the formula for its rate of change. */
    public Equations state(String name, String rate) {
        rates.add(new Named<>(name, rate));
        return this;
    }

    /**
     * Returns the system, which is immutable and {@link java.io.Serializable}.
     *
     * @throws BadInputException if a name is repeated or cannot stand in a formula, if a formula cannot be read, if
     *     definitions form a circle, or if the equations to solve are not linear or are singular
     */
    public ControlAffineSystem build() {
        var text = new SystemText(inputs, parameters, tables, definitions, solved, equations, rates);
        return DelayEquations.of(text).orElseGet(() -> EquationSystem.of(text));
    }
}
