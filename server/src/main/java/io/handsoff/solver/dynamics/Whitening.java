package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.SETTLED_ROOT;
import static io.handsoff.solver.numerics.Tolerances.WHITE;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.Vectors;

/** Brings the anti-stable side of a split into whitened coordinates, and checks the result. */
final class Whitening {
  /** The second pass removes the rounding of the first; a third helps only the worst plants. */
  private static final int MAX_PASSES = 3;

  /** Errors add up over a plan's steps. Beyond this many they no longer do so in step. */
  private static final double LONGEST_MEMORY = 1e4;

  private Whitening() {}

  /** Whitens the outer modes of the split, for the plant (alpha A, alpha B). */
  static AntiStablePart of(BalancedPlant plant, Split split, double alpha, Budget budget) {
    int size = split.rows().length;
    if (size == 0) {
      return new AntiStablePart(
          split.rows(), split.columns(), split.rows(), split.rows(), alpha, 0);
    }
    double[][] a = Matrices.scaled(alpha, plant.a);
    double[][] b = Matrices.scaled(alpha, plant.b);
    double[][] rows = split.rows();
    double[][] columns = split.columns();
    double[][] inverseA =
        Decompositions.inverse(Matrices.product(budget, rows, a, columns), budget);
    double[][] drive = Matrices.product(budget, inverseA, split.hold(b, budget));
    double[][] rowError = split.rowError();
    double unwhite = 1;
    for (int pass = 0; pass < MAX_PASSES && !(unwhite < WHITE); pass++) {
      double[][] root = MatrixFunctions.gramianRoot(inverseA, drive, budget);
      rows = Decompositions.solveLower(root, rows, budget);
      rowError = Decompositions.solveLower(root, rowError, budget);
      drive = Decompositions.solveLower(root, drive, budget);
      inverseA = Decompositions.solveLower(root, Matrices.product(budget, inverseA, root), budget);
      columns = Matrices.product(budget, columns, root);
      unwhite = unwhite(inverseA, drive, budget);
      if (pass > 0 && Matrices.frobenius(Matrices.shifted(root, -1)) < SETTLED_ROOT) {
        break;
      }
    }
    // The certificate sees only M and G_0, so their tie to the plant is checked here:
    // M P (alpha A) = P and M P (alpha B) = G_0.
    double[][] earlier = Matrices.product(budget, inverseA, rows);
    double[][] slip = Matrices.plus(Matrices.product(budget, earlier, a), -1, rows);
    double drift = Matrices.frobenius(Matrices.product(budget, slip, columns));
    double push =
        Matrices.frobenius(Matrices.product(budget, inverseA, rowError, b))
            + Vectors.EPSILON
                * Matrices.frobenius(
                    Matrices.product(budget, Matrices.absolute(earlier), Matrices.absolute(b)));

    // The squares of G_0 are the share of the Gramian that one step supplies.
    double memory = Math.min(LONGEST_MEMORY, size / Math.pow(Matrices.frobenius(drive), 2));
    double error = (drift + unwhite) * memory + push * Math.sqrt(memory);
    Balancing original = plant.units.inverse();
    error +=
        alpha
            * samplingError(
                plant.checked, original.rows(earlier), original.columns(columns), memory, budget);
    return new AntiStablePart(
        original.rows(rows), original.columns(columns), inverseA, drive, alpha, error);
  }

  /** How far M M' + G_0 G_0' is from the identity. */
  private static double unwhite(double[][] inverseA, double[][] drive, Budget budget) {
    return Matrices.frobenius(
        Matrices.shifted(
            Matrices.plus(
                Matrices.product(budget, inverseA, Matrices.transpose(inverseA)),
                1,
                Matrices.product(budget, drive, Matrices.transpose(drive))),
            -1));
  }

  /** What the rounding of the zero-order hold may add. Whitening can blow that up to any size. */
  private static double samplingError(
      CheckedPlant plant, double[][] earlier, double[][] columns, double memory, Budget budget) {
    if (plant.errorA().length == 0) {
      return 0;
    }
    double[][] rows = Matrices.absolute(earlier);
    double drift =
        Matrices.frobenius(
            Matrices.product(budget, rows, plant.errorA(), Matrices.absolute(columns)));
    double push =
        Matrices.frobenius(
            Matrices.product(budget, rows, plant.actuators().perFuel(plant.errorB())));
    return drift * memory + push * Math.sqrt(memory);
  }
}
