package io.handsoff.solver.lp;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.lp.commonsmath.CommonsMathEngine;
import io.handsoff.solver.lp.simplex.DualSimplexEngine;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each engine by itself, on programmes whose answer can be checked against its own multipliers. */
class EnginesTest {

  private static Engine engine(boolean commonsMath) {
    return commonsMath ? CommonsMathEngine.INSTANCE : new DualSimplexEngine();
  }

  private static Programme programme(double[][] rows, double most, double... rhs) {
    return new Programme(
        ColumnTable.of(rows, 1, 1), rows[0].length, new Bounds(vector(-most), vector(most)), rhs);
  }

  private static Engine.Result solve(boolean commonsMath, Programme programme) {
    return engine(commonsMath).solve(DualPoint.origin(programme, UNLIMITED), UNLIMITED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsAVertexWorkedByHand(boolean commonsMath) {
    Programme programme =
        programme(new double[][] {{1, 0.5, 0.25, 0}, {0, 0, 0, -0.5}}, 1, 1.25, 0.25);
    Vertex vertex = ((Engine.Result.Solved) solve(commonsMath, programme)).vertex();
    assertThat(vertex.columns()).containsExactly(0, 1, 3);
    assertThat(vertex.values()).containsExactly(vector(1, 0.5, -0.5), within(1e-14));
    assertThat(vertex.atBound()).containsExactly(true, false, false);
    assertThat(vertex.multipliers()).containsExactly(vector(2, 2), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVertexMeetsItsRowsAndCostsWhatItsDualFunctionSays(boolean commonsMath) {
    forSeeds(
        40,
        seed -> {
          Random random = new Random(seed);
          int columns = 20 + random.nextInt(40);
          double[][] rows =
              Matrices.mapRows(
                  2 + (int) (seed % 5), r -> random.doubles(columns, -0.3, 0.3).toArray());
          double[] rhs = Matrices.times(rows, random.doubles(columns, -1, 1).toArray());
          Vertex vertex =
              ((Engine.Result.Solved) solve(commonsMath, programme(rows, 1, rhs))).vertex();
          double[] v = values(vertex, columns);
          assertThat(Matrices.times(rows, v)).containsExactly(rhs, within(1e-10));
          assertThat(Vectors.maxAbs(v)).isLessThanOrEqualTo(1);
          assertThat(Arrays.stream(v).filter(x -> x != 0 && Math.abs(x) != 1).count())
              .isLessThanOrEqualTo(rows.length);
          double gains =
              Arrays.stream(Matrices.times(vertex.multipliers(), rows))
                  .map(price -> Math.max(0, Math.abs(price) - 1))
                  .sum();
          assertThat(Vectors.sumAbs(v))
              .isCloseTo(Vectors.dot(vertex.multipliers(), rhs) - gains, within(1e-9));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aProgrammeWithoutASolutionEndsInADirectionThatShowsIt(boolean commonsMath) {
    double[][] rows = {{0.5, 0.5, 0.1}, {0.5, 0.4, -0.1}};
    double[] rhs = {0.3, -0.3};
    double[] y =
        ((Engine.Result.Unbounded) solve(commonsMath, programme(rows, 1, rhs))).direction();
    assertThat(Vectors.dot(y, rhs)).isGreaterThan(Vectors.sumAbs(Matrices.times(y, rows)));
  }

  @Test
  void theDualSimplexGoesOnFromItsBasisWhenARowWithRoomIsReplaced() {
    int[] pivots = new int[2];
    forSeeds(
        30,
        seed -> {
          Random random = new Random(seed);
          double[][] rows = Matrices.mapRows(12, r -> random.doubles(60, -0.3, 0.3).toArray());
          double[] known = random.doubles(60, -0.3, 0.3).toArray();
          Programme equations = programme(rows, 1, Matrices.times(rows, known));
          Programme kept = equations.withRows(2, UNLIMITED);
          Programme fresh = equations.withRows(2, UNLIMITED);
          DualPoint point = withFreeSlacks(kept);
          Engine engine = new DualSimplexEngine();
          Vertex vertex = ((Engine.Result.Solved) engine.solve(point, UNLIMITED)).vertex();
          // The first row has room, and is replaced. The others each cut off the last solution.
          kept.setRow(0, 1, rows[0], 100, Double.POSITIVE_INFINITY);
          point.replaced(0);
          engine.solve(point, UNLIMITED);
          for (int slack = 0; slack < 2; slack++) {
            double[] cut = Vectors.unit(Vectors.plus(values(vertex, 60), -1, known));
            double limit = Vectors.dot(cut, values(vertex, 60)) - 0.2;
            kept.setRow(slack, 1, cut, limit, Double.POSITIVE_INFINITY);
            fresh.setRow(slack, 1, cut, limit, Double.POSITIVE_INFINITY);
            point.replaced(slack);
            point.iterations = 0;
            vertex = ((Engine.Result.Solved) engine.solve(point, UNLIMITED)).vertex();
          }
          DualPoint cold = withFreeSlacks(fresh);
          Vertex same =
              ((Engine.Result.Solved) new DualSimplexEngine().solve(cold, UNLIMITED)).vertex();
          assertThat(values(vertex, 60)).containsExactly(values(same, 60), within(1e-10));
          pivots[0] += point.iterations;
          pivots[1] += cold.iterations;
        });
    assertThat(pivots[0]).isPositive().isLessThan(pivots[1] / 2);
  }

  private static DualPoint withFreeSlacks(Programme programme) {
    DualPoint point = DualPoint.origin(programme, UNLIMITED);
    IntStream.range(programme.inputColumns(), programme.columns())
        .forEach(j -> point.addFree(j, 1));
    return point;
  }

  private static double[] values(Vertex vertex, int columns) {
    double[] values = new double[columns];
    IntStream.range(0, vertex.before(columns))
        .forEach(n -> values[vertex.columns()[n]] = vertex.values()[n]);
    return values;
  }
}
