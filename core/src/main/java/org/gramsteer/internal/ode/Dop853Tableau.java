package org.gramsteer.internal.ode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramsteer.internal.Vectors;

/**
 * The coefficients of DOP853 (Hairer, Nørsett and Wanner). Stages 0 to 11 make a step, stage 12 is the slope at its end,
 * and stages 13 to 15 serve the dense output alone. Each stage has a row of weights for the earlier slopes, and that of stage 12 gives the solution.
 */
final class Dop853Tableau {
    static final int END = 12;
    static final int STAGES = 16;

    /** The rows of the error estimates, of the orders five and three. */
    static final int FIFTH = STAGES;

    static final int THIRD = FIFTH + 1;

    /** The first row of the highest terms of the dense output, and their number. */
    static final int DENSE = THIRD + 1;

    static final int DENSE_ROWS = 4;

    /** The weight of the third-order estimate in a step's error, which is Hairer's. */
    private static final double THIRD_WEIGHT = 0.01;

    /** The time of each stage, as a share of the step. */
    private static final double[] TIMES = {
        0,
        0.05260015195876773,
        0.0789002279381516,
        0.1183503419072274,
        0.2816496580927726,
        0.3333333333333333,
        0.25,
        0.3076923076923077,
        0.6512820512820513,
        0.6,
        0.8571428571428571,
        1.0,
        1.0,
        0.1,
        0.2,
        0.7777777777777778
    };

    /** Each row by its weights, for sums of whole blocks. */
    static final Sum[] ROWS =
            IntStream.range(0, DENSE + DENSE_ROWS).mapToObj(Sum::of).toArray(Sum[]::new);

    private Dop853Tableau() {}

    /**
     * Returns a row's weighted sum of one entry's slopes, which stand in {@code k} from {@code at} on. Written out like this, it takes a
     * third of the work of a loop over the weights.
     */
    static double sum(int row, double[] k, int at) {
        return switch (row) {
            case 1 -> 0.05260015195876773 * k[at];
            case 2 -> 0.0197250569845379 * k[at] + 0.0591751709536137 * k[at + 1];
            case 3 -> 0.02958758547680685 * k[at] + 0.08876275643042054 * k[at + 2];
            case 4 -> 0.2413651341592667 * k[at] - 0.8845494793282861 * k[at + 2] + 0.924834003261792 * k[at + 3];
            case 5 -> 0.037037037037037035 * k[at] + 0.17082860872947386 * k[at + 3] + 0.12546768756682242 * k[at + 4];
            case 6 ->
                0.037109375 * k[at]
                        + 0.17025221101954405 * k[at + 3]
                        + 0.06021653898045596 * k[at + 4]
                        - 0.017578125 * k[at + 5];
            case 7 ->
                0.03709200011850479 * k[at]
                        + 0.17038392571223998 * k[at + 3]
                        + 0.10726203044637328 * k[at + 4]
                        - 0.015319437748624402 * k[at + 5]
                        + 0.008273789163814023 * k[at + 6];
            case 8 ->
                0.6241109587160757 * k[at]
                        - 3.3608926294469414 * k[at + 3]
                        - 0.868219346841726 * k[at + 4]
                        + 27.59209969944671 * k[at + 5]
                        + 20.154067550477894 * k[at + 6]
                        - 43.48988418106996 * k[at + 7];
            case 9 ->
                0.47766253643826434 * k[at]
                        - 2.4881146199716677 * k[at + 3]
                        - 0.590290826836843 * k[at + 4]
                        + 21.230051448181193 * k[at + 5]
                        + 15.279233632882423 * k[at + 6]
                        - 33.28821096898486 * k[at + 7]
                        - 0.020331201708508627 * k[at + 8];
            case 10 ->
                -0.9371424300859873 * k[at]
                        + 5.186372428844064 * k[at + 3]
                        + 1.0914373489967295 * k[at + 4]
                        - 8.149787010746927 * k[at + 5]
                        - 18.52006565999696 * k[at + 6]
                        + 22.739487099350505 * k[at + 7]
                        + 2.4936055526796523 * k[at + 8]
                        - 3.0467644718982196 * k[at + 9];
            case 11 ->
                2.273310147516538 * k[at]
                        - 10.53449546673725 * k[at + 3]
                        - 2.0008720582248625 * k[at + 4]
                        - 17.9589318631188 * k[at + 5]
                        + 27.94888452941996 * k[at + 6]
                        - 2.8589982771350235 * k[at + 7]
                        - 8.87285693353063 * k[at + 8]
                        + 12.360567175794303 * k[at + 9]
                        + 0.6433927460157636 * k[at + 10];
            case END ->
                0.054293734116568765 * k[at]
                        + 4.450312892752409 * k[at + 5]
                        + 1.8915178993145003 * k[at + 6]
                        - 5.801203960010585 * k[at + 7]
                        + 0.3111643669578199 * k[at + 8]
                        - 0.1521609496625161 * k[at + 9]
                        + 0.20136540080403034 * k[at + 10]
                        + 0.04471061572777259 * k[at + 11];
            case 13 ->
                0.056167502283047954 * k[at]
                        + 0.25350021021662483 * k[at + 6]
                        - 0.2462390374708025 * k[at + 7]
                        - 0.12419142326381637 * k[at + 8]
                        + 0.15329179827876568 * k[at + 9]
                        + 0.00820105229563469 * k[at + 10]
                        + 0.007567897660545699 * k[at + 11]
                        - 0.008298 * k[at + 12];
            case 14 ->
                0.03183464816350214 * k[at]
                        + 0.028300909672366776 * k[at + 5]
                        + 0.053541988307438566 * k[at + 6]
                        - 0.05492374857139099 * k[at + 7]
                        - 0.00010834732869724932 * k[at + 10]
                        + 0.0003825710908356584 * k[at + 11]
                        - 0.00034046500868740456 * k[at + 12]
                        + 0.1413124436746325 * k[at + 13];
            case 15 ->
                -0.42889630158379194 * k[at]
                        - 4.697621415361164 * k[at + 5]
                        + 7.683421196062599 * k[at + 6]
                        + 4.06898981839711 * k[at + 7]
                        + 0.3567271874552811 * k[at + 8]
                        - 0.0013990241651590145 * k[at + 12]
                        + 2.9475147891527724 * k[at + 13]
                        - 9.15095847217987 * k[at + 14];
            case FIFTH ->
                0.01312004499419488 * k[at]
                        - 1.2251564463762044 * k[at + 5]
                        - 0.4957589496572502 * k[at + 6]
                        + 1.6643771824549864 * k[at + 7]
                        - 0.35032884874997366 * k[at + 8]
                        + 0.3341791187130175 * k[at + 9]
                        + 0.08192320648511571 * k[at + 10]
                        - 0.022355307863886294 * k[at + 11];
            case THIRD ->
                -0.18980075407240762 * k[at]
                        + 4.450312892752409 * k[at + 5]
                        + 1.8915178993145003 * k[at + 6]
                        - 5.801203960010585 * k[at + 7]
                        - 0.4226823213237919 * k[at + 8]
                        - 0.1521609496625161 * k[at + 9]
                        + 0.20136540080403034 * k[at + 10]
                        + 0.02265179219836082 * k[at + 11];
            case DENSE ->
                -8.428938276109013 * k[at]
                        + 0.5667149535193777 * k[at + 5]
                        - 3.0689499459498917 * k[at + 6]
                        + 2.38466765651207 * k[at + 7]
                        + 2.117034582445028 * k[at + 8]
                        - 0.871391583777973 * k[at + 9]
                        + 2.2404374302607883 * k[at + 10]
                        + 0.6315787787694688 * k[at + 11]
                        - 0.08899033645133331 * k[at + 12]
                        + 18.148505520854727 * k[at + 13]
                        - 9.194632392478356 * k[at + 14]
                        - 4.436036387594894 * k[at + 15];
            case DENSE + 1 ->
                10.427508642579134 * k[at]
                        + 242.28349177525817 * k[at + 5]
                        + 165.20045171727028 * k[at + 6]
                        - 374.5467547226902 * k[at + 7]
                        - 22.113666853125306 * k[at + 8]
                        + 7.733432668472264 * k[at + 9]
                        - 30.674084731089398 * k[at + 10]
                        - 9.332130526430229 * k[at + 11]
                        + 15.697238121770845 * k[at + 12]
                        - 31.139403219565178 * k[at + 13]
                        - 9.35292435884448 * k[at + 14]
                        + 35.81684148639408 * k[at + 15];
            case DENSE + 2 ->
                19.985053242002433 * k[at]
                        - 387.0373087493518 * k[at + 5]
                        - 189.17813819516758 * k[at + 6]
                        + 527.8081592054236 * k[at + 7]
                        - 11.57390253995963 * k[at + 8]
                        + 6.8812326946963 * k[at + 9]
                        - 1.0006050966910838 * k[at + 10]
                        + 0.7777137798053443 * k[at + 11]
                        - 2.778205752353508 * k[at + 12]
                        - 60.19669523126412 * k[at + 13]
                        + 84.32040550667716 * k[at + 14]
                        + 11.99229113618279 * k[at + 15];
            case DENSE + 3 ->
                -25.69393346270375 * k[at]
                        - 154.18974869023643 * k[at + 5]
                        - 231.5293791760455 * k[at + 6]
                        + 357.6391179106141 * k[at + 7]
                        + 93.40532418362432 * k[at + 8]
                        - 37.45832313645163 * k[at + 9]
                        + 104.0996495089623 * k[at + 10]
                        + 29.8402934266605 * k[at + 11]
                        - 43.53345659001114 * k[at + 12]
                        + 96.32455395918828 * k[at + 13]
                        - 39.17726167561544 * k[at + 14]
                        - 149.72683625798564 * k[at + 15];
            default -> 0;
        };
    }

    /** Returns the time of a stage, in a step from t to {@code end}. */
    static double time(int stage, double t, double end) {
        return TIMES[stage] == 1 ? end : t + TIMES[stage] * (end - t);
    }

    /** Returns a column's error e₅² / √(e₅² + 0.01 e₃²), given those squares of the scaled norms of its two estimates. */
    static double error(double fifth, double third) {
        double blend = fifth + THIRD_WEIGHT * third;
        return blend == 0 ? 0 : fifth / Math.sqrt(blend);
    }

    /** The weights of a row that are not zero, and the stages that they belong to. */
    record Sum(int[] stages, double[] weights) {
        private static Sum of(int row) {
            double[] units = Vectors.identity(STAGES);
            int[] stages = IntStream.range(0, STAGES)
                    .filter(i -> sum(row, units, i * STAGES) != 0)
                    .toArray();
            return new Sum(
                    stages,
                    Arrays.stream(stages)
                            .mapToDouble(i -> sum(row, units, i * STAGES))
                            .toArray());
        }
    }
}
