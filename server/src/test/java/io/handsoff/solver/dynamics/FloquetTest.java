package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.stage.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Periodic plants whose multipliers are known, seen in axes that turn at every step. */
class FloquetTest {
  private static final int PERIOD = 40;

  private static Sketch plant(long seed, double... multipliers) {
    Random random = new Random(seed);
    int n = multipliers.length;
    RealMatrix[] axes = new RealMatrix[PERIOD];
    Arrays.setAll(
        axes,
        k ->
            new QRDecomposition(
                    MatrixUtils.createRealMatrix(
                        Matrices.mapRows(n, r -> random.doubles(n, -1, 1).toArray())))
                .getQ());
    Sketch sketch = Sketch.diagonal(multipliers).period(PERIOD).alpha(INF);
    for (int k = 0; k < PERIOD; k++) {
      RealMatrix d = MatrixUtils.createRealMatrix(n, n);
      for (int r = 0; r < n; r++) {
        double size =
            multipliers[r] == 0 && k != 7 ? 0.9 : Math.pow(Math.abs(multipliers[r]), 1.0 / PERIOD);
        d.setEntry(r, r, k == 3 ? Math.copySign(size, multipliers[r]) : size);
        d.setEntry(r, 0, r == 0 ? d.getEntry(0, 0) : 0.1);
      }
      sketch.plantAt(
          every(k), axes[(k + 1) % PERIOD].multiply(d).multiply(axes[k].transpose()).getData());
    }
    return sketch;
  }

  @Test
  void aMultiplierOfHundredsCostsTheOthersNoDigits() {
    for (double[] known : new double[][] {{341, -1.5, 1 / 341.0}, {-900, 0.5, 0}}) {
      forSeeds(
          3,
          seed -> {
            List<Complex> found =
                new PeriodicPlant(plant(seed, known).timetable().cycle(UNLIMITED), UNLIMITED)
                    .multipliers();
            for (int i = 0; i < known.length; i++) {
              assertThat(found.get(i).subtract(known[i]).abs())
                  .isLessThan(1e-9 * Math.abs(known[i]) + 1e-12);
            }
          });
    }
  }

  @Test
  void aPlanCancelsTheFastModeSoThatThePlantComesToRest() {
    Sketch sketch = plant(1, 341, -1.5, 1 / 341.0).clock(13);
    double[] x = {0.5, -0.3, 0.2};
    Solution solution = sketch.solve(EngineKind.DUAL_SIMPLEX, x);
    assertThat(solution.outcome()).isEqualTo(Outcome.OPTIMAL);
    double[][] inputs = solution.plan().inputs();
    Timetable table = sketch.timetable();
    for (int k = 0; k < 3 * PERIOD; k++) {
      x = table.at(13 + k, UNLIMITED).advance(x, k < inputs.length ? inputs[k] : new double[3]);
    }
    assertThat(Vectors.maxAbs(x)).isLessThan(1e-5);
  }
}
