package org.gramsteer.io.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.spi.Option;

/** The options that a provider gets: a struct, even where the file gives only the system's name. */
record SystemOptions(Option system, Map<String, ? extends Option> options) implements Option {
    @Override
    public List<String> fields() {
        return List.copyOf(options.keySet());
    }

    @Override
    public Optional<Option> find(String field) {
        return Optional.ofNullable(options.get(field));
    }

    @Override
    public List<Option> elements() {
        return List.of();
    }

    @Override
    public Optional<List<String>> matrixLabels() {
        return Optional.empty();
    }

    @Override
    public double number() {
        throw notAValue();
    }

    @Override
    public String text() {
        throw notAValue();
    }

    @Override
    public double[] vector(List<String> names) {
        throw notAValue();
    }

    @Override
    public double[][] matrix() {
        throw notAValue();
    }

    @Override
    public List<String> labels() {
        throw notAValue();
    }

    @Override
    public String path() {
        return "system";
    }

    @Override
    public BadInputException refuse(String reason) {
        return system.refuse(reason);
    }

    private BadInputException notAValue() {
        return refuse("the system's provider read its options as one value");
    }
}
