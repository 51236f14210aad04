package org.gramsteer.backend.cuda.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** The default build has ND4J's classes here, and no natives of either kind. */
class WithoutNativesTest {
    @Test
    void askingForItSaysWhatIsMissing() {
        Problem problem = Problem.of(Equations.inputs("u").state("x", "u").build())
                .from(0)
                .to(1)
                .within(1);
        Settings settings = Settings.defaults().withBackend("nd4j-cuda");
        String message = assertThrows(BadInputException.class, () -> Gramsteer.solve(problem, settings))
                .getMessage();
        assertTrue(message.contains("GPU natives are not on the class path") && message.contains("-Dcuda"), message);
    }

    @Test
    void theProviderItselfRefusesToo() {
        assertThrows(BadInputException.class, () -> new Nd4jCudaProvider().create());
    }
}
