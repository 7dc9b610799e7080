package io.handsoff.solver.numerics;

import static io.handsoff.solver.stage.Sketch.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * The products that take several rows or columns at once, against the plain ones, at every width.
 */
class SmallProductsTest {
  private static final int OFFSET = 5;

  private static double[] padded(double[] x) {
    return Vectors.joined(
        Vectors.filled(OFFSET, 7), Vectors.joined(x, Vectors.filled(Packed.SPARE, 7)));
  }

  @Test
  void eachAddsThePlainProductAndLeavesItsNeighboursAlone() {
    forSeeds(
        100,
        seed -> {
          Random random = new Random(seed);
          int rows = 1 + (int) (seed % 10);
          int width = 1 + (int) (seed / 10 % 10);
          double[][] a = Matrices.mapRows(rows, r -> random.doubles(width, -1, 1).toArray());
          double[] left = random.doubles(rows, -1, 1).toArray();
          double[] right = random.doubles(width, -1, 1).toArray();
          double[] wide = padded(Vectors.plus(right, 1, Matrices.times(left, a)));
          double[] tall = padded(Vectors.plus(left, 1, Matrices.times(a, right)));

          double[] sum = padded(right);
          new Packed(a, width).addTo(sum, OFFSET, padded(left), OFFSET);
          assertThat(sum).containsExactly(wide, within(1e-14));
          sum = padded(right);
          Matrices.addProduct(sum, OFFSET, left, a, 0, rows);
          assertThat(sum).containsExactly(wide, within(1e-14));
          sum = padded(left);
          Packed.transposed(a, width).addTo(sum, OFFSET, padded(right), OFFSET);
          assertThat(sum).containsExactly(tall, within(1e-14));
          sum = padded(left);
          Matrices.addProduct(sum, OFFSET, 1, a, 0, rows, padded(right), OFFSET);
          assertThat(sum).containsExactly(tall, within(1e-14));
        });
  }
}
