package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * The prices that are meant to prove a plan optimal, or that there is none. Each is counted at its
 * own step k, over alpha^k.
 *
 * @param growing y, what a unit of z is worth at the junction, or empty for zeros
 * @param end those of the end's rows, or empty for zeros
 * @param limits in the order of their steps, and within a step of their limits
 */
public record Multipliers(double[] growing, double[] end, List<OfLimit> limits) {

  public static final Multipliers NONE = new Multipliers(Vectors.NONE, Vectors.NONE, List.of());

  /** The order of the limits. */
  public static final Comparator<OfLimit> IN_ORDER =
      (a, b) ->
          a.step() != b.step()
              ? Integer.compare(a.step(), b.step())
              : Integer.compare(a.limit(), b.limit());

  /**
   * The multiplier of one limit at one step.
   *
   * @param limit its place among those of the step
   * @param value what the objective would fall by per unit of room: positive at max, negative at
   *     min
   * @param along for a norm, one for each term, no longer together than the value
   */
  public record OfLimit(int step, int limit, double value, double[] along) {}

  /** Those of z alone. */
  public static Multipliers of(double[] growing) {
    return new Multipliers(growing, Vectors.NONE, List.of());
  }

  /** The first step after every limit that has one. */
  public int steps() {
    return limits.isEmpty() ? 0 : limits.get(limits.size() - 1).step() + 1;
  }

  /**
   * Whether they rest on some hard constraint. If a ray does not, breaking those would not help.
   */
  public boolean restOnConstraints(Stages stages) {
    return limits.stream().anyMatch(each -> stages.at(each.step()).limits()[each.limit()].isHard());
  }

  /** The same without those of some limits. */
  public Multipliers without(Predicate<OfLimit> unwanted) {
    return new Multipliers(growing, end, limits.stream().filter(unwanted.negate()).toList());
  }
}
