package org.example;

import java.util.List;
import org.gramsteer.Equations;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Option;
import org.gramsteer.spi.SystemProvider;

/** Provides Duffing's oscillator x'' = x − x³ − damping · x' + u, under the name {@code duffing}. */
public final class DuffingProvider implements SystemProvider {
    @Override
    public String name() {
        return "duffing";
    }

    @Override
    public String description() {
        return "a mass in a double well";
    }

    @Override
    public List<String> options() {
        return List.of("damping");
    }

    @Override
    public ControlAffineSystem create(Option options) {
        double damping = options.find("damping").map(Option::number).orElse(0.1);
        if (damping < 0) {
            throw options.get("damping").refuse("the damping cannot be negative");
        }
        return duffing(damping);
    }

    static ControlAffineSystem duffing(double damping) {
        return Equations.inputs("u")
                .parameter("damping", damping)
                .state("x", "v")
                .state("v", "x - x^3 - damping*v + u")
                .build();
    }
}
