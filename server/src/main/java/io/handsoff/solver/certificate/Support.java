package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.ENDLESS_SUM;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.CostateWalk;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * The most that the inputs can supply along a direction y: the sum over the steps of the largest y'
 * G_k v. A right-hand side further out than that cannot be met, which is the proof that no plan
 * exists.
 */
public final class Support {

  /** Beyond this many steps the bound on the rest stands in for it, however large. */
  private static final int MAX_STEPS = 5_000_000;

  private final Columns columns;
  private final Bounds bounds;
  private final Budget budget;
  private final CostateWalk walk;
  private final double[] strengths;
  private final double start;
  private double sum;
  private double growth = 1;

  private Support(Columns columns, Bounds bounds, double[] direction, Budget budget) {
    this.columns = columns;
    this.bounds = bounds;
    this.budget = budget;
    walk = new CostateWalk(columns, direction, 0, budget);
    start = columns.part().alpha() == 1 ? Vectors.norm(direction) : 0;
    strengths = new double[bounds.lower().length];
    Arrays.setAll(strengths, columns.table()::norm);
  }

  /**
   * The fewest steps in which the inputs can supply the right-hand side along a direction. No
   * shorter plan exists. Returns {@code limit + 1} if more than the limit are needed.
   */
  public static int stepsToSupply(
      Columns columns, Bounds bounds, double[] direction, double[] rhs, int limit, Budget budget) {
    Support support = new Support(columns, bounds, direction, budget);
    double wanted = Vectors.dot(direction, rhs) * (1 - SUM_ROUNDING);
    boolean decaying = columns.part().alpha() == 1;
    while (support.walk.firstStep() < limit
        && !(decaying && support.sum + support.rest() < wanted)) {
      int steps = support.addBlock(wanted);
      if (steps > 0) {
        return Math.min(steps, limit + 1);
      }
    }
    return limit + 1;
  }

  /** An upper bound, tight to nine digits, on what can be supplied in all time with alpha = 1. */
  public static double ever(Columns columns, Bounds bounds, double[] direction, Budget budget) {
    Support support = new Support(columns, bounds, direction, budget);
    if (direction.length == 1) {
      return support.geometricSum();
    }
    double gone = Vectors.EPSILON * Vectors.norm(direction);
    while (support.sum < Double.POSITIVE_INFINITY && support.walk.costateNorm() > gone) {
      double rest = support.rest();
      if (rest <= ENDLESS_SUM * support.sum || support.walk.firstStep() > MAX_STEPS) {
        return support.sum + rest;
      }
      support.addBlock(Double.POSITIVE_INFINITY);
    }
    // The direction itself is known no better than what is left of its costate.
    return support.sum;
  }

  /** With one mode, every two steps supply M^2 times what the two before did. */
  private double geometricSum() {
    double[] prices = walk.prices();
    double twoSteps = 0;
    for (int j = 0; j < 2 * strengths.length; j++) {
      twoSteps +=
          prices[j] == 0 ? 0 : Math.abs(prices[j]) * bounds.room(j % strengths.length, prices[j]);
    }
    double inverseA = columns.part().inverseA()[0][0];
    return twoSteps / ((1 - inverseA) * (1 + inverseA));
  }

  /** Adds a block of steps. Returns how many steps the sum took to reach a goal, or 0. */
  private int addBlock(double goal) {
    double floor = SUM_ROUNDING * walk.costateNorm();
    double[] prices = walk.prices();
    ColumnTable table = columns.table();
    double alpha = columns.part().alpha();
    budget.spend(2L * prices.length);
    for (int j = 0, step = walk.firstStep(); j < prices.length; step++) {
      double supply = 0;
      for (int i = 0; i < strengths.length; i++, j++) {
        double room = bounds.room(i, prices[j]);
        // Rounding in a slow mode outlasts a fast one, and times no bound it would be everything.
        double rounding =
            Math.max(
                floor * table.norm(j),
                Double.isInfinite(room) ? SUM_ROUNDING * start * strengths[i] : 0);
        if (Math.abs(prices[j]) > rounding) {
          supply += Math.abs(prices[j]) * room;
        }
      }
      sum += supply > 0 ? growth * supply : 0;
      growth *= alpha;
      if (sum >= goal) {
        return step + 1;
      }
    }
    walk.advance();
    return 0;
  }

  /**
   * A bound on the steps still to come. Over a half-life T the squares of the prices sum to at most
   * |y' M^k|^2, and the costate then halves; Cauchy-Schwarz gives the rest.
   */
  private double rest() {
    double widest = 0;
    for (int i = 0; i < strengths.length; i++) {
      widest += strengths[i] > 0 ? Math.max(bounds.upper()[i], -bounds.lower()[i]) : 0;
    }
    return 2 * Math.sqrt(columns.halfLife()) * widest * walk.costateNorm();
  }
}
