package org.gramsteer.api;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a regulator along an answer. Deviations from it cost ½∫ δxᵀQ δx + δuᵀR δu dt + ½ δx(T)ᵀF δx(T). One
 * number stands for all components of a vector.
 *
 * @param state the diagonal of Q, zero or positive
 * @param input the diagonal of R, positive
 * @param finalState the diagonal of F, zero or positive
 */
public record FeedbackWeights(double[] state, double[] input, double[] finalState) implements Serializable {
    /** Copies the vectors. */
    public FeedbackWeights {
        state = state.clone();
        input = input.clone();
        finalState = finalState.clone();
    }

    /** Returns the same weight for every state, for every input, and for every final state. */
    public static FeedbackWeights of(double state, double input, double finalState) {
        return new FeedbackWeights(new double[] {state}, new double[] {input}, new double[] {finalState});
    }

    @Override
    public double[] state() {
        return state.clone();
    }

    @Override
    public double[] input() {
        return input.clone();
    }

    @Override
    public double[] finalState() {
        return finalState.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FeedbackWeights weights && Arrays.deepEquals(vectors(), weights.vectors());
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(vectors());
    }

    @Override
    public String toString() {
        return "state " + Arrays.toString(state) + ", input " + Arrays.toString(input) + ", final "
                + Arrays.toString(finalState);
    }

    private double[][] vectors() {
        return new double[][] {state, input, finalState};
    }
}
