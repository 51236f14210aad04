package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulasTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    -2^2              | -4
                    2^3^2             | 512
                    2**-1             | 0.5
                    8/4/2             | 1
                    8 - 4 - 2         | 2
                    2*-3 + +1         | -5
                    1e-1 + .5E+1 + 1. | 6.1
                    cos(pi)           | -1
                    step(0) + sign(0) | 1
                    sign(-3)          | -1
                    min(3, 1, 2)      | 1
                    atan2(0, -1)/pi   | 1
                    """)
    void readsConstants(String text, double value) {
        assertEquals(value, Formulas.constant(text), 1e-15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    " "       | is empty
                    1 + sin(2 | '1 + sin(2', at column 8: this '(' is never closed
                    (1))      | column 4: this ')' closes no bracket
                    1 +       | is missing at the end
                    2pi       | an operator, such as '*', is missing before 'pi'
                    1,5       | write decimals with a point
                    dampnig   | did you mean 'damping'?
                    q         | the names known here are damping, pi
                    e^2       | write exp(x)
                    ln(2)     | did you mean 'log'?
                    arctan(1) | did you mean 'atan'?
                    damping(2)| is not a function
                    sin       | needs its argument in brackets
                    sin(1, 2) | sin takes one argument, not 2
                    max(1)    | max takes two or more arguments, not 1
                    1 − 2     | write a minus sign as '-'
                    1e999     | too large
                    log(-1)   | has no finite value
                    """)
    void saysWhatIsWrong(String text, String expected) {
        String message = refusal(text);
        assertTrue(message.contains(expected), message);
    }

    @Test
    void usersNamesWin() {
        assertEquals(12, Formulas.constant("pi*θ_1 + step*step(1)", Map.of("pi", 3.0, "θ_1", 2.0, "step", 6.0)));
    }

    @Test
    void aRowOperandServesEveryRow() {
        double[] out = new double[3];
        Formulas.elementwise("a*h", List.of("a"), List.of("h")).run(new double[][] {{1, 2, 3}, {10}}, out, 3);
        assertArrayEquals(new double[] {10, 20, 30}, out);
    }

    @Test
    void aSumMayHaveThousandsOfTerms() {
        String sum = IntStream.rangeClosed(1, 3000).mapToObj(i -> i + "*x").collect(Collectors.joining("+"));
        double[] out = new double[1];
        Formulas.elementwise(sum, "x").run(new double[][] {{2}}, out, 1);
        assertEquals(3000 * 3001, out[0]);
    }

    @Test
    void refusesPastTheLimitsWithAShortMessage() {
        assertEquals(1, Formulas.constant("abs(".repeat(200) + "1" + ")".repeat(200)));
        for (String opening : List.of("(", "-", "2^", "sin(")) {
            String message = refusal(opening.repeat(20_000) + "1");
            assertTrue(message.contains("the limit is 200 levels") && message.length() < 300, message);
        }
        String message = refusal("1+".repeat(100_000) + "1");
        assertTrue(message.contains("the limit is 200000") && message.length() < 300, message);
        assertTrue(refusal("a".repeat(100_000)).length() < 400);
    }

    private static String refusal(String text) {
        return assertThrows(BadInputException.class, () -> Formulas.constant(text, Map.of("damping", 1.0)))
                .getMessage();
    }
}
