package io.handsoff.solver.certificate;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.programme.Bounds;
import io.handsoff.solver.programme.Candidate;
import io.handsoff.solver.programme.ColumnTable;
import io.handsoff.solver.programme.Columns;
import io.handsoff.solver.programme.CostateWalk;
import io.handsoff.solver.programme.Programme;

/**
 * Proves a plan optimal from its multipliers: by Lemma 1 within its horizon, and by the decay of
 * the costate beyond it.
 */
public final class Certificate {
  /** The share of the demand that a plan may leave unmet. */
  private static final double RESIDUAL = 1e-9;

  /** The duality gap, as a share of the cost: no plan is cheaper by more than this. */
  private static final double GAP = 1e-8;

  /** The share of the cost that the rounding of the sums below may put in doubt. */
  private static final double DOUBT = 1e-6;

  /** A price beyond the horizon may exceed 1 by this, which adds as much to the gap. */
  private static final double TAIL = 1e-9;

  /** The tail of a plant too slow to decay within this many steps is left unproved. */
  private static final int MAX_TAIL_STEPS = 20_000_000;

  /** What lies beyond a horizon. */
  public sealed interface Tail {
    /** No later input is worth using. */
    record Idle() implements Tail {}

    /** Some later input is worth using, the last that was seen just before the given horizon. */
    record WorthUsing(int horizon) implements Tail {}

    /** The costate decays too slowly to tell. */
    record Unsettled() implements Tail {}
  }

  private Certificate() {}

  /** Whether the candidate keeps its bounds, meets the demand and is optimal in the programme. */
  public static boolean holds(Programme programme, Candidate candidate, Budget budget) {
    ColumnTable table = programme.table();
    budget.spend(3L * programme.columns() * table.rows());
    double cost = candidate.cost();
    if (!Double.isFinite(cost) || !Vectors.isFinite(candidate.multipliers())) {
      return false;
    }
    double gap = switchingGap(programme, candidate, cost);
    double[] residual = programme.demand().clone();
    double doubt = 0;
    for (int r = 0; r < residual.length; r++) {
      double terms = 0;
      for (int n = 0; n < candidate.columns().length; n++) {
        double term = table.entry(r, candidate.columns()[n]) * candidate.values()[n];
        residual[r] -= term;
        terms += Math.abs(term);
      }
      doubt += Vectors.EPSILON * terms * Math.abs(candidate.multipliers()[r]);
    }
    // By weak duality no plan costs less than cost - gap + y' residual.
    double unmet = Math.abs(Vectors.dot(candidate.multipliers(), residual));
    return Vectors.norm(residual) <= RESIDUAL * Vectors.norm(programme.demand())
        && gap + unmet <= GAP * cost + 16 * doubt
        && 16 * doubt <= DOUBT * cost;
  }

  /**
   * Lemma 1: each v_j must minimise |v| - (y' G_j) v within its bounds. Returns the sum of what
   * they miss that minimum by, or infinity if one is out of bounds. A cheaper plan has no value
   * above this one's cost, so that cost also bounds the inputs that have no bound.
   */
  private static double switchingGap(Programme programme, Candidate candidate, double cost) {
    double[] prices = new double[programme.columns()];
    programme.table().price(candidate.multipliers(), prices, prices.length);
    double gap = 0;
    int previous = -1;
    for (int n = 0; n < candidate.columns().length; n++) {
      int column = candidate.columns()[n];
      double value = candidate.values()[n];
      if (column <= previous || column >= prices.length) {
        return Double.POSITIVE_INFINITY;
      }
      previous = column;
      double room = programme.room(column, value);
      if (!(candidate.atBound()[n] ? Math.abs(value) == room : Math.abs(value) <= room)) {
        return Double.POSITIVE_INFINITY;
      }
      double worth = value > 0 ? prices[column] : -prices[column];
      if (worth >= 1) {
        gap += (worth - 1) * (Math.min(room, cost) - Math.abs(value));
        prices[column] = 0;
      } else {
        gap += (1 - worth) * Math.abs(value);
      }
    }
    for (int column = 0; column < prices.length; column++) {
      double excess = Math.abs(prices[column]) - 1;
      if (!(excess <= 0)) {
        gap += excess * Math.min(programme.room(column, prices[column]), cost);
      }
    }
    return gap;
  }

  /**
   * Looks at every input from step {@code horizon} on. From step a + b on, |y' G_k| is at most |y'
   * M^a| |G_b|, since neither factor ever grows. The walk ends once that is below 1.
   */
  public static Tail tail(
      Columns columns, Bounds bounds, double[] multipliers, int horizon, Budget budget) {
    ColumnTable table = columns.table();
    int inputs = table.inputs();
    if (Vectors.norm(multipliers) * table.strongest(Math.min(horizon, table.steps() - 1))
        <= 1 + TAIL) {
      return new Tail.Idle();
    }
    CostateWalk walk = new CostateWalk(columns, multipliers, horizon, budget);
    double atStart = table.strongest(0);
    double atEnd = table.strongest(walk.endStep() - walk.firstStep() - 1);
    int needed = 0;
    for (; needed == 0 || walk.firstStep() <= 2 * horizon; walk.advance()) {
      double costate = walk.costateNorm();
      if (costate * atStart <= 1 + TAIL) {
        break;
      }
      if (walk.firstStep() > MAX_TAIL_STEPS) {
        return new Tail.Unsettled();
      }
      double[] prices = walk.prices();
      for (int j = Math.max(0, horizon - walk.firstStep()) * inputs; j < prices.length; j++) {
        if (!(Math.abs(prices[j]) <= 1 + TAIL) && bounds.room(table.input(j), prices[j]) > 0) {
          needed = walk.firstStep() + j / inputs + 1;
        }
      }
      if (costate * atEnd <= 1 + TAIL) {
        break;
      }
    }
    return needed == 0 ? new Tail.Idle() : new Tail.WorthUsing(needed);
  }
}
