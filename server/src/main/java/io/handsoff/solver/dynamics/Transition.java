package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a plant between two frames: next = a (z, s) + b u. Where both frames have a z, the
 * next z does not depend on s, and the step can be taken backward: z = back next - backDrive u.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public record Transition(
    CheckedPlant plant,
    Frame from,
    Frame to,
    double[][] a,
    double[][] b,
    double[][] back,
    double[][] backDrive) {

  private static final double[][] NONE = {};

  /**
   * The step of a plant between frames that suit it.
   *
   * @param like another step, from which all is taken that is the same
   */
  public static Transition of(
      CheckedPlant plant, Frame from, Frame to, @Nullable Transition like, Budget budget) {
    Plant discrete = plant.discrete();
    if (from.plain() && to.plain()) {
      return like != null && like.plant == plant && like.to == to
          ? like
          : new Transition(plant, from, to, discrete.a(), discrete.b(), NONE, NONE);
    }
    boolean sameA =
        like != null
            && like.from == from
            && like.to == to
            && like.plant.discrete().a() == discrete.a();
    if (like != null
        && sameA
        && like.plant.discrete().b() == discrete.b()
        && like.plant.actuators() == plant.actuators()) {
      return like.plant == plant
          ? like
          : new Transition(plant, from, to, like.a, like.b, like.back, like.backDrive);
    }
    budget.reserve(
        3 * Matrices.bytes(discrete.b()) + (sameA ? 0 : 4 * Matrices.bytes(discrete.a())));
    int growing = from.growing();
    double[][] a =
        like != null && sameA
            ? like.a
            : triangular(
                Matrices.product(budget, to.rows(), discrete.a(), from.columns()), growing);
    double[][] b = Matrices.product(budget, to.rows(), discrete.b());
    double[][] terms =
        Matrices.product(budget, Matrices.absolute(to.rows()), Matrices.absolute(discrete.b()));
    for (int r = 0; r < b.length; r++) {
      for (int i = 0; i < b[r].length; i++) {
        // Rounding would otherwise pass for a hold on a mode.
        b[r][i] = Math.abs(b[r][i]) > 16 * Vectors.EPSILON * terms[r][i] ? b[r][i] : 0;
      }
    }
    if (growing == 0) {
      return new Transition(plant, from, to, a, b, NONE, NONE);
    }
    double[][] back =
        like != null && sameA
            ? like.back
            : Decompositions.inverse(
                Matrices.mapRows(growing, r -> Arrays.copyOf(a[r], growing)), budget);
    return new Transition(
        plant, from, to, a, b, back, Matrices.product(budget, back, Arrays.copyOf(b, growing)));
  }

  private static double[][] triangular(double[][] a, int growing) {
    for (int r = 0; r < growing; r++) {
      Arrays.fill(a[r], growing, a.length, 0);
    }
    return a;
  }

  /** The step of a plant that has been split, with the very numbers of its column table. */
  static Transition of(CheckedPlant plant, AntiStablePart outer, StablePart inner, Budget budget) {
    int n = plant.states();
    int growing = outer.size();
    Frame frame =
        new Frame(
            Matrices.stacked(outer.rows(), inner.rows()),
            Matrices.mapRows(n, i -> Vectors.joined(outer.columns()[i], inner.columns()[i])),
            growing,
            false);
    double[][] back = Matrices.scaled(outer.alpha(), outer.inverseA());
    double[][] forward = growing == 0 ? NONE : Decompositions.inverse(back, budget);
    double[][] a =
        Matrices.mapRows(
            n,
            r ->
                r < growing
                    ? Arrays.copyOf(forward[r], n)
                    : Vectors.joined(new double[growing], inner.a()[r - growing]));
    double[][] backDrive = perEffort(outer.drive(), plant.actuators());
    double[][] b =
        Matrices.stacked(
            growing == 0 ? NONE : Matrices.product(budget, forward, backDrive),
            perEffort(inner.drive(), plant.actuators()));
    return new Transition(plant, frame, frame, a, b, back, backDrive);
  }

  private static double[][] perEffort(double[][] perFuel, Actuators actuators) {
    return Matrices.mapRows(
        perFuel.length,
        r ->
            IntStream.range(0, actuators.count())
                .mapToDouble(i -> perFuel[r][i] * actuators.unit(i))
                .toArray());
  }

  /** About the memory that it holds of its own. */
  public long bytes() {
    return 64 + (to.plain() ? 0 : 3 * Matrices.bytes(a) + Matrices.bytes(b, back, backDrive));
  }
}
