package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.rows;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * A random plant x = T z whose modes z are known by construction, so that a check need not split
 * it.
 *
 * @param d the blocks that z moves by
 * @param antiStable per coordinate of z
 */
record ModalPlant(
    double[][] d,
    double[][] t,
    double[][] inverse,
    double[][] b,
    double alpha,
    boolean[] antiStable) {
  /** Times alpha, no stable mode is slower than this. */
  static final double SLOWEST = 0.75;

  private record Block(double[][] a, double radius) {}

  static ModalPlant draw(Random random) {
    int inputs = 1 + random.nextInt(3);
    boolean axes = random.nextInt(6) == 0;
    double alpha = !axes && random.nextInt(4) == 0 ? 1 : random.nextDouble(1.05, 1.25);
    List<Integer> kinds =
        new ArrayList<>(
            alpha == 1 ? List.of(3, 4, 5, 6, 7, 8) : List.of(0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9));
    List<Block> blocks = new ArrayList<>();
    for (int count = axes ? Math.min(2, inputs) : 1 + random.nextInt(3); count > 0; count--) {
      int kind = axes ? 0 : kinds.get(random.nextInt(kinds.size()));
      // One input cannot tell two equal modes apart.
      kinds.removeIf(other -> other == kind || (other <= 1 && kind <= 1));
      blocks.add(block(kind, alpha, random));
    }
    int n = blocks.stream().mapToInt(block -> block.a().length).sum();
    double[][] d = new double[n][n];
    double[][] b = new double[n][inputs];
    boolean[] antiStable = new boolean[n];
    int at = 0;
    for (Block block : blocks) {
      for (int r = 0; r < block.a().length; r++) {
        System.arraycopy(block.a()[r], 0, d[at + r], at, block.a().length);
        antiStable[at + r] = alpha * block.radius() > 1;
        for (int i = 0; i < inputs; i++) {
          b[at + r][i] = axes || random.nextInt(3) == 0 ? 0 : random.nextDouble(-0.5, 0.5);
        }
      }
      at += block.a().length;
      b[at - 1][axes ? at / 2 - 1 : random.nextInt(inputs)] = random.nextDouble(0.2, 0.6);
    }
    double[][] t = Matrices.identity(n);
    if (!axes && random.nextBoolean()) {
      t = Matrices.plus(t, 0.9 / n, Matrices.mapRows(n, r -> random.doubles(n, -1, 1).toArray()));
    }
    double[][] inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(t)).getData();
    return new ModalPlant(d, t, inverse, Matrices.product(FREE, t, b), alpha, antiStable);
  }

  private static Block block(int kind, double alpha, Random random) {
    double growing = random.nextDouble(1.04, 1.2);
    double decaying = random.nextDouble(0.3, SLOWEST) / alpha;
    double angle = random.nextDouble(0.15, 1.5);
    return switch (kind) {
      case 0 -> new Block(rows(of(1, 0.4), of(0, 1)), 1);
      case 1 -> real(1);
      case 2 -> turning(1, angle);
      case 3 -> real(random.nextInt(5) == 0 ? -growing : growing);
      case 4 -> turning(growing, angle);
      case 5 -> real(decaying);
      case 6 -> turning(decaying, angle);
      case 7 -> real(-decaying);
      case 8 -> new Block(rows(of(0, 1), of(0, 0)), 0);
      default -> real(0.99);
    };
  }

  /** The same motion in that many times as many steps. Modes that flip or vanish at once stay. */
  ModalPlant finer(int times) {
    double[][] slow = Matrices.scaled(1, d);
    for (int r = 0; r < d.length; r++) {
      boolean turns = r + 1 < d.length && d[r + 1][r] != 0;
      if (turns) {
        double[][] block =
            turning(
                    Math.pow(Math.hypot(d[r][r], d[r][r + 1]), 1.0 / times),
                    Math.atan2(d[r][r + 1], d[r][r]) / times)
                .a();
        System.arraycopy(block[0], 0, slow[r], r, 2);
        System.arraycopy(block[1], 0, slow[r + 1], r, 2);
      } else if (r == 0 || d[r][r - 1] == 0) {
        slow[r] = Vectors.scaled(d[r][r] > 0 ? 1.0 / times : 1, d[r]);
        slow[r][r] =
            Math.copySign(
                Math.pow(Math.abs(d[r][r]), Math.abs(d[r][r]) > 1 || d[r][r] > 0 ? 1.0 / times : 1),
                d[r][r]);
      }
    }
    return new ModalPlant(
        slow,
        t,
        inverse,
        Matrices.scaled(1.0 / times, b),
        Math.pow(alpha, 1.0 / times),
        antiStable);
  }

  private static Block real(double pole) {
    return new Block(rows(of(pole)), Math.abs(pole));
  }

  private static Block turning(double radius, double angle) {
    double c = radius * Math.cos(angle);
    double s = radius * Math.sin(angle);
    return new Block(rows(of(c, s), of(-s, c)), radius);
  }

  double[][] a() {
    return Matrices.product(FREE, Matrices.product(FREE, t, d), inverse);
  }

  /** The modes of one kind in a vector of modes, with zeros for the others. */
  double[] only(boolean anti, double[] modes) {
    return IntStream.range(0, modes.length)
        .mapToDouble(r -> antiStable[r] == anti ? modes[r] : 0)
        .toArray();
  }

  /** The inverse of d on the anti-stable modes. */
  double[][] backward() {
    double[][] unit = Matrices.identity(d.length);
    double[][] regular = Matrices.mapRows(d.length, r -> antiStable[r] ? d[r] : unit[r]);
    return MatrixUtils.inverse(MatrixUtils.createRealMatrix(regular)).getData();
  }
}
