package org.gramsteer.bench.internal.common;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SyntheticModelTest {
    private final SyntheticModel model = SyntheticModel.draw(200, 1);

    @Test
    void theSeedDecidesTheModel() {
        assertArrayEquals(model.weights(), SyntheticModel.draw(200, 1).weights());
        assertFalse(
                Arrays.deepEquals(model.weights(), SyntheticModel.draw(200, 2).weights()));
    }

    @Test
    void theTraceIsThatOfItsThreeParts() {
        double trace = 0;
        for (int i = 0; i < 200; i++) {
            trace += model.weights()[i][i];
        }
        assertEquals(20 * 0.5 * 0.11 / Math.sqrt(200) + 6 * 0.325 + 200 * 0.025, trace, 0.4);
    }

    @Test
    void aSubnetworkKeepsEachNodesRowColumnAndParameters() {
        SyntheticModel part = model.subnetwork(8, new Random(5));
        List<Double> decays = Arrays.stream(model.decay()).boxed().toList();
        int[] nodes = Arrays.stream(part.decay())
                .boxed()
                .mapToInt(decays::indexOf)
                .distinct()
                .toArray();
        assertEquals(8, nodes.length);
        for (int i = 0; i < 8; i++) {
            assertEquals(model.alpha()[nodes[i]], part.alpha()[i]);
            for (int j = 0; j < 8; j++) {
                assertEquals(model.weights()[nodes[i]][nodes[j]], part.weights()[i][j]);
            }
        }
    }
}
