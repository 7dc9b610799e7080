package io.handsoff.solver.reach;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_SHORT;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;
import static io.handsoff.solver.numerics.Tolerances.NO_SHARE;
import static io.handsoff.solver.numerics.Tolerances.TIGHT_REACH;

import io.handsoff.solver.certificate.Support;
import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.simplex.TightestDirection;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How many times further from the target a state could be, and still be steered there.
 *
 * @param factor tight to about seven digits; below 1 no plan exists
 * @param multipliers the direction among the multipliers of z that gives it
 * @param proved whether the factor is surely no less than the truth, as it is with finite bounds
 * @param widest a range of fuel beyond this was taken for no bound at all
 */
public record Reach(double factor, double[] multipliers, boolean proved, double widest) {

  private static final Reach UNLIMITED =
      new Reach(Double.POSITIVE_INFINITY, Vectors.NONE, true, Double.POSITIVE_INFINITY);

  /** An infinite bound stands in the programme as this many times the widest finite one. */
  private static final double WIDE = 1e7;

  /** Whether no input at all brings the state to the target. */
  private boolean isLost() {
    return proved && factor < 1 - CLEARLY_SHORT;
  }

  /** The bounds of efforts with those weights, as this reach took them. */
  public double[] widened(double[] bounds, double[] weights) {
    return IntStream.range(0, bounds.length)
        .mapToDouble(
            i ->
                Math.abs(weights[i] * bounds[i]) > widest
                    ? bounds[i] * Double.POSITIVE_INFINITY
                    : bounds[i])
        .toArray();
  }

  /** The reach of a demand, given the columns of the modes that grow. */
  public static Reach of(Columns growing, Bounds bounds, double[] demand, Budget budget) {
    Reach reach = within(growing, bounds, demand, budget);
    // A bound that stands for "none" drowns the others. Without it the reach can only be larger.
    double huge = WIDE * rooms(bounds).min().orElse(1);
    if (widestRoom(bounds) <= huge) {
      return reach;
    }
    Reach relaxed =
        within(
            growing,
            mapped(
                bounds, bound -> Math.abs(bound) > huge ? bound * Double.POSITIVE_INFINITY : bound),
            demand,
            budget);
    return relaxed.factor < reach.factor && (relaxed.proved || !reach.isLost())
        ? new Reach(relaxed.factor, relaxed.multipliers, relaxed.proved, huge)
        : reach;
  }

  private static Reach within(Columns growing, Bounds bounds, double[] rhs, Budget budget) {
    double length = Vectors.norm(rhs);
    if (length == 0) {
      return UNLIMITED;
    }
    double[] along = Vectors.unit(rhs);
    Bounds finite = finite(bounds);
    ColumnTable table = growing.table();
    double[] direction = along;
    double[] best = along;
    double least = Support.ever(growing, bounds, along, budget);
    int steps = (int) Math.min(growing.maxSteps(), 4 * growing.halfLife() + along.length);
    double achieved = Double.POSITIVE_INFINITY;
    while (along.length > 1 && least > 0) {
      table = growing.table(steps, table, budget);
      direction = TightestDirection.of(table, steps, finite, along, direction, budget);
      double ahead = Vectors.dot(direction, along);
      double supply =
          ahead > NO_SHARE * Vectors.norm(direction)
              ? Support.ever(growing, bounds, direction, budget) / ahead
              : Double.POSITIVE_INFINITY;
      if (supply < least) {
        least = supply;
        best = direction;
      }
      // The supply within the horizon is what a plan can achieve: a lower bound.
      achieved = supplyWithin(new Programme(table, steps, finite, along), direction);
      if (least <= achieved * (1 + TIGHT_REACH)
          || steps == growing.maxSteps()
          || steps > 40 * growing.halfLife()) {
        break;
      }
      steps = (int) Math.min(growing.maxSteps(), 2L * steps);
    }
    // A limit that the stand-ins for infinity leave this low is real, though rounding hides its
    // proof.
    boolean hidden = Double.isInfinite(least) && achieved < Math.sqrt(WIDE) * widestRoom(bounds);
    return new Reach(
        (hidden ? achieved : least) / length,
        hidden ? direction : best,
        !hidden,
        Double.POSITIVE_INFINITY);
  }

  private static double supplyWithin(Programme programme, double[] direction) {
    double[] prices = new double[programme.columns()];
    programme.table().price(direction, prices, prices.length);
    double supply = 0;
    for (int j = 0; j < prices.length; j++) {
      supply += Math.abs(prices[j]) * programme.room(j, prices[j]);
    }
    return supply;
  }

  private static DoubleStream rooms(Bounds bounds) {
    return Arrays.stream(Vectors.joined(bounds.lower(), bounds.upper()))
        .map(Math::abs)
        .filter(room -> room > 0 && room < Double.POSITIVE_INFINITY);
  }

  private static double widestRoom(Bounds bounds) {
    return rooms(bounds).max().orElse(1);
  }

  /** The bounds with a wide stand-in for each infinite one. */
  static Bounds finite(Bounds bounds) {
    double wide = Math.min(LARGEST_FACTOR, WIDE * widestRoom(bounds));
    return mapped(bounds, bound -> Math.max(-wide, Math.min(wide, bound)));
  }

  private static Bounds mapped(Bounds bounds, DoubleUnaryOperator change) {
    return new Bounds(
        Arrays.stream(bounds.lower()).map(change).toArray(),
        Arrays.stream(bounds.upper()).map(change).toArray());
  }
}
