package io.handsoff.solver.numerics;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Clusters stall the library's iteration, and the shifts that free it must not invent a complex
 * pair.
 */
class EigenvaluesTest {

  /** Two real modes well apart, beside a cluster at 1 that is blurred by that much. */
  private static double[][] clustered(long seed, int n, double blur) {
    Random random = new Random(seed);
    double[][] d = Matrices.mapRows(n, r -> random.doubles(n, -blur, blur).toArray());
    IntStream.range(0, n).forEach(r -> d[r][r] += r == 0 ? 0.3 : r == 1 ? -0.6 : 1);
    d[0][1] = 0.5;
    RealMatrix axes =
        MatrixUtils.createRealMatrix(Matrices.mapRows(n, r -> random.doubles(n, -1, 1).toArray()));
    return axes.multiply(MatrixUtils.createRealMatrix(d))
        .multiply(MatrixUtils.inverse(axes))
        .getData();
  }

  @ParameterizedTest
  @ValueSource(doubles = {32, -1024, -16384})
  void realModesBesideAClusterStayReal(double shift) {
    forSeeds(
        100,
        seed -> {
          List<Complex> modes =
              Decompositions.eigenvalues(
                  clustered(seed, 6 + (int) (seed % 5), Math.pow(10, -16 + seed % 7)),
                  vector(shift, shift, 0),
                  UNLIMITED);
          assertThat(
                  modes.stream()
                      .filter(mode -> mode.subtract(1).abs() > 1e-5)
                      .map(Complex::getReal)
                      .sorted()
                      .mapToDouble(x -> x)
                      .toArray())
              .containsExactly(vector(-0.6, 0.3), within(1e-6));
        });
  }
}
