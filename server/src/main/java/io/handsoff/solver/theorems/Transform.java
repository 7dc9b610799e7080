package io.handsoff.solver.theorems;

import static io.handsoff.solver.numerics.Tolerances.DECOUPLED;
import static io.handsoff.solver.numerics.Tolerances.SINGULAR_TRANSFORM;

import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.MatrixFunctions;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * The paper's coordinates x = T (x_s, x_a), as far as its horizon rules need them.
 *
 * @param whitened C in z = C x_a
 * @param inverseA the inverse of the anti-stable block in these coordinates
 * @param inputSize the norm of the largest column of B_a over its weight
 * @param norm 1 or 2: a norm in which {@code inverseA} contracts
 * @param contraction the norm of {@code inverseA}, below 1
 */
public record Transform(
    double[][] whitened, double[][] inverseA, double inputSize, int norm, double contraction) {

  private static final int ROTATIONS = 8;

  private static final Transform NO_MODES =
      new Transform(new double[0][], new double[0][], 0, 1, 0);

  /**
   * With r between the spectral radius of M and 1, let C C' solve the Lyapunov equation of M / r.
   * Then the 2-norm of C^-1 M C is below r.
   */
  public static Transform computed(PreparedPlant plant, Budget budget) {
    AntiStablePart part = plant.part();
    if (part.size() == 0) {
      return NO_MODES;
    }
    budget.reserve(12 * Matrices.bytes(part.inverseA()));
    double radius = 1 / (part.alpha() * plant.modes().get(part.size() - 1).abs());
    double goal = Math.pow(radius, 2.0 / 3);
    double[][] root =
        MatrixFunctions.gramianRoot(
            Matrices.scaled(1 / goal, part.inverseA()), Matrices.identity(part.size()), budget);
    Transform transform = of(part, root, budget);
    // A 1-norm that is barely below 1 would be used, and give a far larger K than the 2-norm. A
    // rotation keeps the 2-norm, and mostly takes the 1-norm above 1.
    Random random = new Random(part.size());
    for (int trial = 0; trial < ROTATIONS && transform.contraction > goal; trial++) {
      double[][] turn =
          RowBasis.of(
                  Matrices.mapRows(root.length, i -> random.doubles(root.length, -1, 1).toArray()),
                  budget)
              .rows();
      Transform turned =
          turn.length == root.length
              ? of(part, Matrices.product(budget, root, turn), budget)
              : transform;
      transform = turned.contraction < transform.contraction ? turned : transform;
    }
    if (!(transform.contraction < 1)) {
      throw new PrecisionException(
          "no transform was found under which the anti-stable block contracts");
    }
    return transform;
  }

  /** Checks a user's T. */
  public static Transform given(
      PreparedPlant plant, String field, double[][] matrix, Budget budget) {
    int n = plant.checked().states();
    if (matrix.length != n) {
      throw Fields.refusal(
          field,
          "has %d rows, but needs %d: give one per state, or leave it out",
          matrix.length,
          n);
    }
    Fields.requireRows(field, matrix, n, "state");
    budget.reserve(12 * Matrices.bytes(matrix));
    AntiStablePart part = plant.part();
    int stable = n - part.size();
    double[][] columns = Matrices.transpose(matrix);
    double[][] stableRows = Arrays.copyOfRange(plant.frame().rows(), part.size(), n);
    double[][] inStable = Matrices.mapRows(stable, j -> Matrices.times(stableRows, columns[j]));
    double[][] inAntiStable =
        Matrices.mapRows(part.size(), j -> Matrices.times(part.rows(), columns[stable + j]));
    for (int j = 0; j < n; j++) {
      budget.spend(4L * n * n);
      double[] stableShare =
          plant
              .frame()
              .state(
                  Vectors.joined(new double[part.size()], Matrices.times(stableRows, columns[j])));
      double[] stray = j < stable ? Vectors.plus(columns[j], -1, stableShare) : stableShare;
      if (!(plant.units().length(stray) <= DECOUPLED * plant.units().length(columns[j]))) {
        throw Fields.refusal(
            field,
            "does not decouple the plant, since its column %d has a part in the %s modes: the first %d columns must span the stable modes and the other %d the anti-stable ones. Leave it out to have one computed",
            j,
            j < stable ? "anti-stable" : "stable",
            stable,
            part.size());
      }
    }
    if (isSingular(inStable, budget) || isSingular(inAntiStable, budget)) {
      throw Fields.refusal(
          field,
          "is singular: give %d independent columns, or leave it out to have one computed",
          n);
    }
    Transform transform =
        part.size() == 0 ? NO_MODES : of(part, Matrices.transpose(inAntiStable), budget);
    if (!(transform.contraction < 1)) {
      throw Fields.refusal(
          field,
          "gives the inverse anti-stable block a 1-norm of %s and a 2-norm of %s, and one must be below 1: scale its columns to weaken the coupling, or leave it out to have one computed",
          Fields.show(Matrices.norm1(transform.inverseA), 5),
          Fields.show(transform.contraction, 5));
    }
    return transform;
  }

  private static boolean isSingular(double[][] vectors, Budget budget) {
    try {
      double[][] units = Matrices.mapRows(vectors.length, i -> Vectors.unit(vectors[i]));
      return units.length > 0
          && !(Matrices.norm1(Decompositions.inverse(units, budget)) < SINGULAR_TRANSFORM);
    } catch (PrecisionException singular) {
      return true;
    }
  }

  private static Transform of(AntiStablePart part, double[][] whitened, Budget budget) {
    double[][] inverse = Decompositions.inverse(whitened, budget);
    double[][] inverseA = Matrices.product(budget, inverse, part.inverseA(), whitened);
    // G_0 = M C B_a
    double[][] inputs =
        Matrices.product(
            budget, inverse, Decompositions.inverse(part.inverseA(), budget), part.drive());
    if (!Matrices.isFinite(inverseA) || !Matrices.isFinite(inputs)) {
      throw new PrecisionException("the transform overflows");
    }
    if (Matrices.norm1(inverseA) < 1) {
      return new Transform(whitened, inverseA, Matrices.norm1(inputs), 1, Matrices.norm1(inverseA));
    }
    double largest =
        Arrays.stream(Matrices.transpose(inputs)).mapToDouble(Vectors::norm).max().orElseThrow();
    return new Transform(whitened, inverseA, largest, 2, Decompositions.norm2(inverseA, budget));
  }

  /** T itself. */
  public double[][] matrix(PreparedPlant plant) {
    return Matrices.mapRows(
        plant.checked().states(),
        i ->
            DoubleStream.concat(
                    Arrays.stream(plant.frame().columns()[i]).skip(plant.part().size()),
                    Arrays.stream(Matrices.times(plant.part().columns()[i], whitened)))
                .toArray());
  }

  /** The norm for costates that goes with {@link #norm}: the largest entry, or the 2-norm. */
  double dualNorm(double[] costate) {
    return norm == 1 ? Vectors.maxAbs(costate) : Vectors.norm(costate);
  }

  public long bytes() {
    return Matrices.bytes(whitened, inverseA);
  }
}
