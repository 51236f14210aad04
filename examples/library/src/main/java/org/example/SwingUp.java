package org.example;

import java.util.Locale;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;

/** Swings a pendulum from hanging to upright in one second. No backend is named here: the class path decides. */
public final class SwingUp {
    private SwingUp() {}

    public static void main(String[] args) {
        var pendulum = Equations.inputs("torque")
                .parameter("g", 9.81)
                .state("angle", "rate")
                .state("rate", "torque - g*sin(angle)")
                .build();
        Result result = Gramsteer.solve(Problem.of(pendulum).from(0, 0).to(Math.PI, 0).within(1));
        if (!result.reached()) {
            System.err.println(result.message().orElseThrow());
            System.exit(1);
        }
        String backend = result.settings().backend().orElseThrow();
        System.out.printf(Locale.ROOT, "reached on %s, with energy %.4f%n", backend, result.energy());
        for (double t = 0; t <= 1; t += 0.25) {
            System.out.printf(Locale.ROOT, "t = %.2f  torque = %7.3f%n", t, result.control().at(t)[0]);
        }
    }
}
