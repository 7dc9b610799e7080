package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.TAIL;

import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.CostateWalk;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.Objects;

/**
 * What the inputs after the last step of a plan could gain. Only the costate of z is left there,
 * and it decays.
 *
 * @param wanted the first step after the last that was seen to have an input worth using, or 0
 * @param gain what all of those could take off the objective, and infinity if that is not known
 */
record Tail(int wanted, double gain) {

  private static final Tail IDLE = new Tail(0, 0);
  private static final Tail UNSETTLED = new Tail(0, Double.POSITIVE_INFINITY);

  /** The tail of a plant too slow to decay within this many steps is left unproved. */
  private static final int MAX_STEPS = 20_000_000;

  boolean isIdle() {
    return wanted == 0 && gain == 0;
  }

  /**
   * Looks at every input of a table from step {@code horizon} on. From step a + b on, |y' G_k| is
   * at most |y' M^a| |G_b|, since neither factor ever grows. The walk ends once that is below 1.
   */
  static Tail of(Columns columns, Stage stage, double[] y, int horizon, Budget budget) {
    ColumnTable table = columns.table();
    int inputs = table.inputs();
    if (Vectors.norm(y) * table.strongest(Math.min(horizon, table.steps() - 1)) <= 1 + TAIL) {
      return IDLE;
    }
    CostateWalk walk = new CostateWalk(columns, y, horizon, budget);
    double atStart = table.strongest(0);
    double atEnd = table.strongest(walk.endStep() - walk.firstStep() - 1);
    int wanted = 0;
    for (; wanted == 0 || walk.firstStep() <= 2 * horizon; walk.advance()) {
      double costate = walk.costateNorm();
      if (costate * atStart <= 1 + TAIL) {
        break;
      }
      if (walk.firstStep() > MAX_STEPS) {
        return UNSETTLED;
      }
      double[] prices = walk.prices();
      for (int j = Math.max(0, horizon - walk.firstStep()) * inputs; j < prices.length; j++) {
        if (!(Math.abs(prices[j]) <= 1 + TAIL)
            && (prices[j] > 0 ? stage.upper() : stage.lower())[table.input(j)] != 0) {
          wanted = walk.firstStep() + j / inputs + 1;
        }
      }
      if (costate * atEnd <= 1 + TAIL) {
        break;
      }
    }
    return wanted == 0 ? IDLE : new Tail(wanted, Double.POSITIVE_INFINITY);
  }

  /**
   * The same for any plant, a step at a time, from the costate of z at a step.
   *
   * @param price the factor on every weight. At zero the walk ends once the costate is only
   *     rounding
   * @param enough the walk may stop once the gain is beyond this, and it has seen as many steps
   *     again
   */
  static Tail of(
      Stages stages, double[] costate, int from, double price, double enough, Budget budget) {
    Recurrence recurrence = Objects.requireNonNull(stages.cycle()).recurrence();
    double[] now = Arrays.copyOf(costate, stages.growing());
    double gone = price == 0 ? Vectors.EPSILON * Vectors.norm(now) : 0;
    double growth = Math.min(LARGEST_TERM, Math.pow(stages.alpha(), from));
    double[] worth = new double[stages.inputs()];
    double[] before = new double[now.length];
    double gain = 0;
    int wanted = 0;
    for (int k = from; !(gain > enough) || (price > 0 && k <= 2 * from); k++) {
      Stage stage = stages.at(k);
      budget.spend(2L * now.length * (now.length + stages.inputs()) + 50);
      double length = Vectors.norm(now);
      if (length <= gone
          || bound(recurrence, stages.start().step() + k, now) <= price * (1 + TAIL)) {
        return new Tail(wanted, gain);
      }
      if (k - from > MAX_STEPS || !Double.isFinite(length)) {
        return UNSETTLED;
      }
      Arrays.fill(worth, 0);
      Matrices.addProduct(worth, 0, now, stage.step().backDrive(), 0, now.length);
      double here =
          gain(
              stage,
              worth,
              price,
              price == 0 ? SUM_ROUNDING * Math.max(length, gone / Vectors.EPSILON) : 0);
      if (here > 0) {
        gain += growth * here;
        wanted = k + 1;
      }
      Vectors.scale(before, 1 / stages.alpha(), now);
      Arrays.fill(now, 0);
      Matrices.addProduct(now, 0, before, stage.step().back(), 0, now.length);
      growth = Gap.grown(growth, stages);
    }
    return new Tail(wanted, Double.POSITIVE_INFINITY);
  }

  /** No input or group is ever again worth more than this times its weight. */
  private static double bound(Recurrence recurrence, long step, double[] costate) {
    Columns columns = recurrence.columns();
    return columns != null
        ? Vectors.norm(costate) * columns.driveNorm()
        : Vectors.norm(Matrices.times(costate, recurrence.roots()[recurrence.place(step)]));
  }

  /**
   * What the inputs of a step gain at their best. A worth that a costate as short as the noise
   * could give is none.
   */
  private static double gain(Stage stage, double[] worth, double price, double noise) {
    double gain = 0;
    for (int i = 0; i < worth.length; i++) {
      int input = i;
      if (noise > 0
          && Math.abs(worth[i])
              <= noise
                  * Arrays.stream(stage.step().backDrive())
                      .mapToDouble(row -> Math.abs(row[input]))
                      .sum()) {
        worth[i] = 0;
      }
      if (!stage.groups().grouped()[i]) {
        gain +=
            gain(
                Math.abs(worth[i]),
                price * stage.weights()[i],
                worth[i] > 0 ? stage.upper()[i] : -stage.lower()[i]);
      }
    }
    for (int[] group : stage.groups().members()) {
      gain +=
          gain(
              Groups.size(group, worth, 0),
              price * stage.weights()[group[0]],
              stage.upper()[group[0]]);
    }
    return gain;
  }

  private static double gain(double worth, double weight, double room) {
    return worth > weight * (1 + TAIL) && room > 0 ? (worth - weight) * room : 0;
  }
}
