package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.AS_PLANNED;
import static io.handsoff.solver.numerics.Tolerances.DETOUR;
import static io.handsoff.solver.numerics.Tolerances.DOUBT;
import static io.handsoff.solver.numerics.Tolerances.GAP;
import static io.handsoff.solver.numerics.Tolerances.RESIDUAL;
import static io.handsoff.solver.numerics.Tolerances.ROUGH_GAP;
import static io.handsoff.solver.numerics.Tolerances.TAIL;
import static io.handsoff.solver.numerics.Tolerances.UNCANCELLED;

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

  /** A proof is made again once less than this share of its cost is left. */
  private static final double LEAST_LEFT = 0.125;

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
    return holds(programme, candidate, GAP, budget);
  }

  /**
   * The same with a wider gap, for a plan that pays the very high price of a hard constraint, and
   * so is never called optimal. The rounding of that price reaches every other.
   */
  public static boolean holdsRoughly(Programme programme, Candidate candidate, Budget budget) {
    return holds(programme, candidate, ROUGH_GAP, budget);
  }

  private static boolean holds(
      Programme programme, Candidate candidate, double gapShare, Budget budget) {
    budget.spend(programme.columns() * (2 + programme.rhs().length / 3L));
    double cost = cost(programme, candidate);
    if (!Double.isFinite(cost) || !Vectors.isFinite(candidate.multipliers())) {
      return false;
    }
    double gap = switchingGap(programme, candidate, cost);
    Residual residual = Residual.of(programme, candidate, programme.rhs().length, budget);
    double doubt = Vectors.EPSILON * Vectors.absoluteDot(residual.terms(), candidate.multipliers());
    // By weak duality no plan costs less than cost - gap + y' residual.
    double unmet = Math.abs(Vectors.dot(candidate.multipliers(), residual.left()));
    return meetsEquations(programme, residual)
        && gap + unmet <= gapShare * cost + 16 * doubt
        && 16 * doubt <= DOUBT * cost;
  }

  /**
   * Whether what is left of a certified plan is still optimal, for a state that has moved as
   * planned. Its prices are among those that were checked, so only the right-hand side is new.
   *
   * @param provedCost the cost of the whole plan, as seen from here, of which the gap was a share
   */
  public static boolean stillHolds(
      Programme programme, Candidate left, double provedCost, Budget budget) {
    double[] residual = Residual.of(programme, left, programme.rhs().length, budget).left();
    double cost = left.cost();
    return cost >= LEAST_LEFT * provedCost
        && Vectors.norm(residual) <= AS_PLANNED * Vectors.norm(programme.rhs())
        && Math.abs(Vectors.dot(left.multipliers(), residual)) <= GAP * cost;
  }

  /**
   * Whether a candidate that holds also cancels the state in the plant's own units. The programme's
   * are those of fuel, in which a mode that is cheap beside another can pass for its rounding.
   *
   * @param size of the largest state
   */
  public static boolean cancels(
      Columns columns, Programme programme, Candidate candidate, double size, Budget budget) {
    if (programme.slacks() == 0
        && RESIDUAL * Vectors.norm(programme.rhs()) * columns.stateNorm() <= UNCANCELLED * size) {
      return true;
    }
    Residual residual = Residual.of(programme, candidate, programme.equations(), budget);
    for (double[] state : columns.part().columns()) {
      if (!(Math.abs(Vectors.dot(residual.left(), state))
          <= UNCANCELLED * size + DETOUR * Vectors.absoluteDot(residual.terms(), state))) {
        return false;
      }
    }
    return true;
  }

  /** The cost of a candidate, or NaN unless its columns ascend and each keeps its bounds. */
  private static double cost(Programme programme, Candidate candidate) {
    int[] columns = candidate.columns();
    int end = programme.columns();
    double cost = 0;
    for (int n = 0, previous = -1; n < columns.length; previous = columns[n++]) {
      if (columns[n] <= previous || columns[n] >= end) {
        return Double.NaN;
      }
      double value = candidate.values()[n];
      double room = programme.room(columns[n], value);
      if (!(candidate.atBound()[n] ? Math.abs(value) == room : Math.abs(value) <= room)) {
        return Double.NaN;
      }
      cost += programme.cost(columns[n], value);
    }
    return cost;
  }

  /** Inequalities can call for inputs that move the modes out and back, with nothing to cancel. */
  private static boolean meetsEquations(Programme programme, Residual residual) {
    int count = programme.equations();

    if (programme.slacks() == 0) {
      return Vectors.norm(residual.left()) <= RESIDUAL * Vectors.norm(programme.rhs());
    }
    double moved = Vectors.sumAbs(Arrays.copyOf(residual.terms(), count));
    return Vectors.norm(Arrays.copyOf(residual.left(), count))
        <= RESIDUAL * Vectors.norm(Arrays.copyOf(programme.rhs(), count))
            + DETOUR * (moved + Vectors.norm(programme.rhs()));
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
      double value = candidate.values()[n];
      double loss = programme.cost(column, value) - prices[column] * value;
      if (loss <= 0 && value != 0 && candidate.atBound()[n]) {
        // It gains all that its bound allows.
        prices[column] = 0;
      } else {
        gap += loss;
      }
    }
    int inputColumns = programme.inputColumns();
    for (int column = 0; column < prices.length; column++) {
      if (!(Math.abs(prices[column]) <= 1) || column >= inputColumns) {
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
