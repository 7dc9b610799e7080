package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Exponential;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import java.util.Arrays;

/**
 * The discrete plant that is solved.
 *
 * @param errorA a bound on what sampling got wrong in each entry of A, or empty if none took place
 * @param errorB the same for B
 */
record Discretisation(Plant plant, double[][] errorA, double[][] errorB) {

  /** Refuses a plant of the wrong shape or size, before any library sees it. */
  static void check(Plant plant, Limits limits) {
    int n = plant.a().length;
    if (n == 0) {
      throw Fields.refusal("problem.plant.a", "is missing: give n rows of n values");
    }
    Fields.requireAtMost("problem.plant.a", n, limits.states(), "states");
    Fields.requireRows("problem.plant.a", plant.a(), n, "state, since A is square");
    int m = Matrices.width(plant.b());
    if (plant.b().length != n || m == 0) {
      throw Fields.refusal(
          "problem.plant.b",
          "has %d rows of %d values, but needs a row for each of the %d states and a column per input%s",
          plant.b().length,
          m,
          n,
          m == n ? ": transpose it" : "");
    }
    Fields.requireAtMost("problem.plant.b", m, limits.inputs(), "inputs");
    Fields.requireRows("problem.plant.b", plant.b(), m, "input, as in the first row");
    if (plant.time() == TimeDomain.UNSPECIFIED) {
      throw Fields.refusal(
          "problem.plant.time", "is missing: say whether the plant is discrete or continuous");
    }
    double period = plant.samplePeriod();
    if (!Double.isFinite(period)
        || period < 0
        || (period == 0 && plant.time() == TimeDomain.CONTINUOUS)) {
      throw Fields.refusal(
          "problem.plant.sample_period",
          "is %s: give the positive number of seconds between steps",
          period);
    }
    requireInRange("problem.plant.a", plant.a());
    requireInRange("problem.plant.b", plant.b());
    checkForcing("problem.plant.forcing", plant.forcing(), n);
    if (plant.impulsive() && plant.time() == TimeDomain.DISCRETE) {
      throw Fields.refusal(
          "problem.plant.impulsive",
          "is set, but a discrete plant's B already says what an input does in a step: leave it unset");
    }
  }

  /** Refuses a matrix that is given, and has another shape than the plant's own. */
  static void checkRows(String field, double[][] rows, int states, int width, String per) {
    if (rows.length > 0 && rows.length != states) {
      throw Fields.refusal(
          field, "has %d rows, but needs %d: give one per state", rows.length, states);
    }
    Fields.requireRows(field, rows, width, per);
    requireInRange(field, rows);
  }

  static void checkForcing(String field, double[] forcing, int states) {
    if (forcing.length > 0) {
      Fields.requireVector(field, forcing, states, "state");
      requireInRange(field, Matrices.transpose(new double[][] {forcing}));
    }
  }

  private static void requireInRange(String field, double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      if (Vectors.maxAbs(rows[i]) > LARGEST_FACTOR) {
        throw Fields.refusal(
            field + "[" + i + "]",
            "has an entry of size %s: choose units that keep it below %s",
            Vectors.maxAbs(rows[i]),
            LARGEST_FACTOR);
      }
    }
  }

  /** The plant itself if it is discrete, and otherwise its zero-order hold or its impulses. */
  static Discretisation of(Plant plant, Budget budget) {
    Discretisation held = held(plant, budget);
    return plant.impulsive()
        ? held.driven(plant.b(), true, budget).forced(held.plant.forcing())
        : held;
  }

  /** From a step whose inputs push each state, the one whose inputs act through b. */
  Discretisation driven(double[][] b, boolean impulsive, Budget budget) {
    double[][] through = impulsive ? plant.a() : plant.b();
    double[][] error = impulsive ? errorA : errorB;
    return new Discretisation(
        new Plant(
            plant.a(),
            Matrices.product(budget, through, b),
            TimeDomain.DISCRETE,
            plant.samplePeriod()),
        errorA,
        error.length == 0 ? error : Matrices.product(budget, error, Matrices.absolute(b)));
  }

  Discretisation forced(double[] forcing) {
    return new Discretisation(
        new Plant(plant.a(), plant.b(), TimeDomain.DISCRETE, plant.samplePeriod(), forcing),
        errorA,
        errorB);
  }

  private static Discretisation held(Plant plant, Budget budget) {
    if (plant.time() == TimeDomain.DISCRETE) {
      return new Discretisation(plant, new double[0][], new double[0][]);
    }
    int n = plant.a().length;
    int m = plant.b()[0].length;
    double h = plant.samplePeriod();
    boolean forced = plant.forcing().length > 0;
    Balancing units = Balancing.of(plant.a(), budget);
    double[][] a = Matrices.scaled(h, units.similar(plant.a()));
    // Forcing is one more input, which is always 1.
    double[][] pushes =
        forced
            ? Matrices.mapRows(
                n, i -> Vectors.joined(plant.b()[i], new double[] {plant.forcing()[i]}))
            : plant.b();
    double[][] b = Matrices.scaled(h, units.columns(pushes));
    if (!Matrices.isFinite(a) || !Matrices.isFinite(b)) {
      throw overflow(h);
    }
    // The result is linear in B, so B is shrunk until it asks for no squarings of its own.
    double shrink = Math.scalb(1.0, -Math.max(0, Math.getExponent(Matrices.norm1(b)) + 2));
    // exp([A B; 0 0] h) = [A_d B_d; 0 I]
    int size = n + b[0].length;
    Exponential held =
        Exponential.of(
            Matrices.mapRows(
                size,
                i -> i < n ? Vectors.joined(a[i], Vectors.scaled(shrink, b[i])) : new double[size]),
            budget);
    Balancing original = units.inverse();
    double[][] heldA = original.similar(block(held.value(), n, 0, n));
    double[][] heldB =
        original.columns(Matrices.scaled(1 / shrink, block(held.value(), n, n, size)));
    if (!(Matrices.frobenius(heldA) < LARGEST_FACTOR
        && Matrices.frobenius(heldB) < LARGEST_FACTOR)) {
      throw overflow(h);
    }
    return new Discretisation(
        new Plant(
            heldA,
            block(heldB, n, 0, m),
            TimeDomain.DISCRETE,
            h,
            forced ? Matrices.transpose(heldB)[m] : plant.forcing()),
        original.similar(block(held.error(), n, 0, n)),
        original.columns(Matrices.scaled(1 / shrink, block(held.error(), n, n, n + m))));
  }

  private static double[][] block(double[][] matrix, int rows, int from, int to) {
    return Matrices.mapRows(rows, i -> Arrays.copyOfRange(matrix[i], from, to));
  }

  private static InvalidRequestException overflow(double period) {
    return Fields.refusal(
        "problem.plant.sample_period",
        "is %s, and within one period the plant outgrows double precision: sample faster",
        period);
  }
}
