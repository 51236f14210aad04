package org.gramsteer.internal.sensitivity;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.internal.Spelling;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.spi.SparseMatrix;

/** The sensitivities as users get them. They hold nothing of the backend or the solver, and give out copies. */
record CostDerivatives(
        Curve costate,
        double[] start,
        double[] target,
        double time,
        Map<String, double[]> parameters,
        Map<String, double[]> parameterValues,
        Map<String, double[]> drive,
        Map<String, SparseMatrix> matrices,
        Map<String, double[]> byEdge,
        List<String> nodes,
        Map<String, Double> multipliers)
        implements Sensitivities {

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public double[] target() {
        return target.clone();
    }

    @Override
    public Map<String, double[]> parameters() {
        return copy(parameters);
    }

    @Override
    public Map<String, double[]> parameterValues() {
        return copy(parameterValues);
    }

    @Override
    public Map<String, double[]> drive() {
        return copy(drive);
    }

    @Override
    public double[] edges(String matrix) {
        double[] derivatives = byEdge.get(matrix);
        if (derivatives == null) {
            throw new BadInputException(
                    "the system has no matrix " + Text.quote(matrix) + Spelling.suggestion(matrix, byEdge.keySet()));
        }
        return derivatives.clone();
    }

    private static Map<String, double[]> copy(Map<String, double[]> byName) {
        Map<String, double[]> copy = new LinkedHashMap<>();
        byName.forEach((name, values) -> copy.put(name, values.clone()));
        return Collections.unmodifiableMap(copy);
    }
}
