package io.handsoff.solver.certificate;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.CostateWalk;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * Proves a plan optimal from its multipliers: by Lemma 1 within its horizon, and by the decay of
 * the costate beyond it.
 */
public final class Certificate {
  /** The share of the right-hand side that a plan may leave unmet. */
  private static final double RESIDUAL = 1e-9;

  /** Under inequalities, it may also leave this share of all that it moves. */
  private static final double DETOUR = 1e-12;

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

  /**
   * Whether the candidate keeps its bounds, meets the right-hand side and is optimal in the
   * programme.
   */
  public static boolean holds(Programme programme, Candidate candidate, Budget budget) {
    ColumnTable table = programme.table();
    budget.spend(3L * programme.columns() * table.rows());
    double cost = 0;
    int previous = -1;
    for (int n = 0; n < candidate.columns().length; n++) {
      int column = candidate.columns()[n];
      if (column <= previous
          || column >= programme.columns()
          || !keepsBound(programme, candidate, n)) {
        return false;
      }
      previous = column;
      cost += programme.cost(column, candidate.values()[n]);
    }
    if (!Double.isFinite(cost) || !Vectors.isFinite(candidate.multipliers())) {
      return false;
    }
    double gap = switchingGap(programme, candidate, cost);
    double[] residual = programme.rhs().clone();
    double doubt = 0;
    double moved = 0;
    for (int r = 0; r < residual.length; r++) {
      double terms = 0;
      for (int n = 0; n < candidate.columns().length; n++) {
        double term = table.entry(r, candidate.columns()[n]) * candidate.values()[n];
        residual[r] -= term;
        terms += Math.abs(term);
      }
      moved += r < programme.equations() ? terms : 0;
      doubt += Vectors.EPSILON * terms * Math.abs(candidate.multipliers()[r]);
    }
    // By weak duality no plan costs less than cost - gap + y' residual.
    double unmet = Math.abs(Vectors.dot(candidate.multipliers(), residual));
    return meetsEquations(programme, residual, moved)
        && gap + unmet <= GAP * cost + 16 * doubt
        && 16 * doubt <= DOUBT * cost;
  }

  private static boolean keepsBound(Programme programme, Candidate candidate, int entry) {
    double value = candidate.values()[entry];
    double room = programme.room(candidate.columns()[entry], value);
    return candidate.atBound()[entry] ? Math.abs(value) == room : Math.abs(value) <= room;
  }

  /** Inequalities can call for inputs that move the modes out and back, with nothing to cancel. */
  private static boolean meetsEquations(Programme programme, double[] residual, double moved) {
    int count = programme.equations();
    double detour = programme.slacks() == 0 ? 0 : DETOUR * (moved + Vectors.norm(programme.rhs()));
    return Vectors.norm(Arrays.copyOf(residual, count))
        <= RESIDUAL * Vectors.norm(Arrays.copyOf(programme.rhs(), count)) + detour;
  }

  /**
   * Lemma 1: each v_j must minimise its cost less (y' G_j) v within its bounds. Returns the sum of
   * what they miss that minimum by. No column of a cheaper plan costs more than all of this one,
   * which also bounds the inputs that have no bound.
   */
  private static double switchingGap(Programme programme, Candidate candidate, double cost) {
    double[] prices = new double[programme.columns()];
    programme.table().price(candidate.multipliers(), prices, prices.length);
    double gap = 0;
    for (int n = 0; n < candidate.columns().length; n++) {
      int column = candidate.columns()[n];
      gap += programme.cost(column, candidate.values()[n]) - prices[column] * candidate.values()[n];
    }
    for (int column = 0; column < prices.length; column++) {
      if (!(Math.abs(prices[column]) <= 1) || column >= programme.inputColumns()) {
        double unit = programme.cost(column, Math.copySign(1, prices[column]));
        double gain = Math.abs(prices[column]) - unit;
        gap += gain <= 0 ? 0 : gain * Math.min(programme.room(column, prices[column]), cost / unit);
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
