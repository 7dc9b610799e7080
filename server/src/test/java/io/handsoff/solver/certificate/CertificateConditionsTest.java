package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each condition of the certificate, broken alone on a programme that is solved by eye. */
class CertificateConditionsTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** v0 + v1 / 2 = first and v2 = second, in one step. */
  private static Programme programme(double bound, double first, double second) {
    return new Programme(
        ColumnTable.of(new double[][] {{1, 0.5, 0}, {0, 0, 1}}, 3, 1),
        1,
        new Bounds(Vectors.filled(3, -bound), Vectors.filled(3, bound)),
        of(first, second));
  }

  /** The same with v0 at most the limit, and a price for the excess. */
  private static Programme limited(double first, double limit, double penalty) {
    return programme(INF, first, 0)
        .withRows(new double[][] {{1, 0, 0, 0}}, of(limit), of(penalty), UNLIMITED);
  }

  private static double[] of(double... values) {
    return values;
  }

  /** Values of size 1 are said to be at their bound. */
  private static Candidate plan(double[] values, double... multipliers) {
    int[] columns = IntStream.range(0, values.length).filter(j -> values[j] != 0).toArray();
    boolean[] atBound = new boolean[columns.length];
    for (int n = 0; n < columns.length; n++) {
      atBound[n] = Math.abs(values[columns[n]]) == 1;
    }
    return new Candidate(
        columns,
        Arrays.stream(columns).mapToDouble(j -> values[j]).toArray(),
        atBound,
        multipliers);
  }

  private static boolean holds(Programme programme, Candidate plan) {
    return Certificate.holds(programme, plan, UNLIMITED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 3, -1e6})
  void aResidualThatCostsNothingToFirstOrderIsStillRefused(double size) {
    Candidate plan = plan(of(size), Math.signum(size), 0);
    assertThat(holds(programme(INF, size, 1e-10 * size), plan)).isTrue();
    assertThat(holds(programme(INF, size, 1e-8 * size), plan)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 3, 1e6})
  void theSameHoldsUnderInequalities(double size) {
    Candidate plan = plan(of(size, 0, 0, 4 * size), 1, 0, 0);
    for (double share : of(1e-10, 1e-8)) {
      Programme programme =
          programme(INF, size, share * size)
              .withRows(new double[][] {{1, 0, 0, 0}}, of(5 * size), of(INF), UNLIMITED);
      assertThat(holds(programme, plan)).isEqualTo(share < 1e-9);
    }
  }

  @Test
  void aDetourMayLeaveTheRoundingOfWhatItMoves() {
    // v0 must be -4, and v1 makes up for it.
    Candidate plan = plan(of(-4, 8), 2, 0, -3);
    assertThat(holds(limited(0, -4, INF), plan)).isTrue();
    assertThat(holds(limited(1e-11, -4, INF), plan)).isTrue();
    assertThat(holds(limited(1e-10, -4, INF), plan)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 3, -1e6})
  void aWeakerColumnMayBeUsedOnlyWithinTheGap(double size) {
    for (double share : of(1e-9, 1e-7, 1e-5, 1e-3)) {
      Candidate plan = plan(of(size * (1 - share), 2 * size * share), Math.signum(size), 0);
      assertThat(holds(programme(INF, size, 0), plan)).isEqualTo(share < 1e-8);
      assertThat(Certificate.holdsRoughly(programme(INF, size, 0), plan, UNLIMITED))
          .isEqualTo(share < 1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, INF})
  void anIdleColumnThatIsWorthUsingIsSeen(double bound) {
    assertThat(holds(programme(bound, 0.2, 0), plan(of(0, 0.4), 2, 0))).isFalse();
    assertThat(holds(programme(bound, -0.2, 0), plan(of(0, -0.4), -2, 0))).isFalse();
  }

  @Test
  void aColumnAtItsBoundMustBeWorthUsingAndExactlyThere() {
    assertThat(holds(programme(1, 1.25, 0), plan(of(1, 0.5), 2, 0))).isTrue();
    assertThat(holds(programme(1, 0.75, 0), plan(of(0.25, 1), 1, 0))).isFalse();
    assertThat(holds(programme(2, 1.25, 0), plan(of(1, 0.5), 2, 0))).isFalse();
    assertThat(holds(programme(1, 1.25, 0), plan(of(1.25), 1, 0))).isFalse();
    assertThat(holds(programme(2, 2, 0), plan(of(2), 1, 0))).isTrue();
  }

  @Test
  void columnsMustAscendAndExist() {
    for (int[] columns : new int[][] {{0, 0}, {2, 0}, {0, 3}}) {
      Candidate plan =
          new Candidate(columns, of(0.25, 0.25), new boolean[2], of(1, columns[0] == 2 ? 1 : 0));
      assertThat(holds(columns[0] == 2 ? programme(1, 0.25, 0.25) : programme(1, 0.5, 0), plan))
          .isFalse();
    }
  }

  @Test
  void aSlackIsPricedByItsPenalty() {
    // Keeping the limit costs 1 more for each unit than v0 would.
    assertThat(holds(limited(5, 2, 0.5), plan(of(5, 0, 0, -3), 1.5, 0, -0.5))).isTrue();
    assertThat(holds(limited(5, 2, 0.5), plan(of(2, 6), 2, 0, -1))).isFalse();
    assertThat(holds(limited(5, 2, 4), plan(of(2, 6), 2, 0, -1))).isTrue();
    assertThat(holds(limited(5, 2, INF), plan(of(5, 0, 0, -3), 1, 0, 0))).isFalse();
    assertThat(holds(limited(5, 7, INF), plan(of(7, -4), -2, 0, 3))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e4})
  void multipliersWhoseRoundingSwampsTheCostProveNothing(double size) {
    // Two rows that are nearly alike, with multipliers that nearly cancel.
    for (double huge : of(0x1p20, 0x1p32)) {
      Programme programme =
          new Programme(
              ColumnTable.of(new double[][] {{1}, {1}}, 1, 1),
              1,
              new Bounds(of(-INF), of(INF)),
              of(2 * size, 2 * size));
      assertThat(holds(programme, plan(of(2 * size), huge + 1, -huge))).isEqualTo(huge < 1e9);
    }
  }

  @Test
  void aResidualCountsAtItsPriceOnEitherSide() {
    for (double residual : of(-1e-10, 1e-10)) {
      Programme programme =
          new Programme(
              ColumnTable.of(new double[][] {{1}, {0}}, 1, 1),
              1,
              new Bounds(of(-INF), of(INF)),
              of(2, residual));
      assertThat(holds(programme, plan(of(2), 1, 10))).isTrue();
      assertThat(holds(programme, plan(of(2), 1, 1000))).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 3, 1e6})
  void theRestOfAProofHoldsOnlyForThePlannedStateAndWhileEnoughOfItsCostIsLeft(double size) {
    Candidate left = plan(of(size), 1, 0);
    assertThat(
            Certificate.stillHolds(programme(INF, size, 1e-14 * size), left, 8 * size, UNLIMITED))
        .isTrue();
    assertThat(Certificate.stillHolds(programme(INF, size, 0), left, 9 * size, UNLIMITED))
        .isFalse();
    assertThat(Certificate.stillHolds(programme(INF, size, 1e-12 * size), left, size, UNLIMITED))
        .isFalse();
    for (double price : of(1e5, 1e7)) {
      assertThat(
              Certificate.stillHolds(
                  programme(INF, size, 1e-14 * size), plan(of(size), 1, price), size, UNLIMITED))
          .isEqualTo(price < 1e6);
    }
  }
}
