package org.gramsteer.io.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.LocalMinimum;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Settings;
import org.gramsteer.api.SimulationResult;

/** Shows a simulation to the tables and the views that a solve has too. Nothing was solved, so it has reached nothing. */
record SimulationAsResult(SimulationResult simulation, PiecewisePolynomial controlPieces, double seconds)
        implements Result {
    @Override
    public boolean reached() {
        return false;
    }

    @Override
    public Optional<Cause> cause() {
        return simulation.message().map(why -> Cause.INTEGRATION_FAILED);
    }

    @Override
    public Optional<String> message() {
        return simulation.message();
    }

    @Override
    public boolean converged() {
        return false;
    }

    @Override
    public Curve control() {
        return controlPieces;
    }

    @Override
    public Map<String, Double> unknowns() {
        Map<String, Double> values = new LinkedHashMap<>();
        problem().unknowns().forEach((name, range) -> values.put(name, range[0]));
        return values;
    }

    @Override
    public List<Double> phaseTimes() {
        return simulation.phaseTimes();
    }

    @Override
    public List<String> definitionNames() {
        return simulation.definitionNames();
    }

    @Override
    public Curve definitions() {
        return simulation.definitions();
    }

    @Override
    public Curve trajectory() {
        return simulation.trajectory();
    }

    @Override
    public double endpointError() {
        return simulation.endpointError();
    }

    @Override
    public double constraintViolation() {
        return !simulation.completed()
                ? Double.NaN
                : simulation
                        .worstViolation()
                        .map(SimulationResult.WorstViolation::relative)
                        .orElse(0.0);
    }

    @Override
    public Map<String, Curve> constraintSides() {
        return simulation.constraintSides();
    }

    @Override
    public double energy() {
        return inputEnergy().values().stream().mapToDouble(Double::doubleValue).sum();
    }

    @Override
    public Map<String, Double> inputEnergy() {
        return simulation.inputEnergy();
    }

    @Override
    public double cost() {
        return simulation.cost();
    }

    @Override
    public OptionalDouble certificate() {
        return OptionalDouble.empty();
    }

    @Override
    public List<Iterate> history() {
        return List.of();
    }

    @Override
    public int iterations() {
        return 0;
    }

    @Override
    public Route route() {
        return Route.DIRECT;
    }

    @Override
    public List<LocalMinimum> localMinima() {
        return List.of();
    }

    @Override
    public Problem problem() {
        return simulation.problem();
    }

    @Override
    public Settings settings() {
        return simulation.settings();
    }
}
