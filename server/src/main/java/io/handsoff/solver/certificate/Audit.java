package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.ARRIVAL_MISS;
import static io.handsoff.solver.numerics.Tolerances.ARRIVED;
import static io.handsoff.solver.numerics.Tolerances.NO_BREACH;
import static io.handsoff.solver.numerics.Tolerances.NO_EXCESS;
import static io.handsoff.solver.numerics.Tolerances.ON_LIMIT;
import static io.handsoff.solver.numerics.Tolerances.PLANT_DOUBT;
import static io.handsoff.solver.numerics.Tolerances.RESIDUAL;
import static io.handsoff.solver.numerics.Tolerances.UNCANCELLED;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Cycle;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a plan does: its states, its cost, and how it keeps every bound and limit, for ever. */
final class Audit {

  private final Stages stages;
  private final Candidate plan;
  private final int length;

  final Trajectory path;
  final Sizes sizes;

  /** The sum of alpha^k times the fuel and the penalties. */
  double objective;

  /** The part of that which is penalties. */
  double penalties;

  /** The largest penalty of one limit that has no multiplier, over its alpha^k. */
  double overlooked;

  /** The sum of alpha^k times the excess over the hard constraints. */
  double violation;

  /** The most that any one step costs, over its alpha^k. */
  double dearest;

  /** The last step that passes a hard constraint by more than rounding, or -1. */
  long broken = -1;

  /**
   * The last step that passes a limit by more than rounding in a way that no outcome allows, or -1.
   */
  long breach = -1;

  /** The last step that passes a priced limit, or -1. */
  int priced = -1;

  final List<Proof.Contact> contacts = new ArrayList<>();

  Audit(Stages stages, Candidate plan, Budget budget) {
    this.stages = stages;
    this.plan = plan;
    length = plan.length(stages.inputs());
    path = Trajectory.of(stages, plan, span(stages, plan), budget);
    sizes = Sizes.of(stages, path, budget);
    double growth = 1;
    int next = 0;
    for (int k = 0; k <= path.steps(); k++, growth = Gap.grown(growth, stages)) {
      Stage stage = stages.at(k);
      budget.spend(stage.limits().length * (stages.states() + stages.inputs() + 4L) + 20);
      double cost =
          k < length
              ? stage.groups().fuel(stage.weights(), plan.efforts(), k * stages.inputs())
              : 0;
      for (int l = 0; l < stage.limits().length; l++) {
        List<Multipliers.OfLimit> known = plan.multipliers().limits();
        boolean has =
            next < known.size() && known.get(next).step() == k && known.get(next).limit() == l;
        cost += watch(stage.limits()[l], k, has ? known.get(next++).value() : 0, growth);
      }
      objective += growth * cost;
      dearest = Math.max(dearest, cost);
    }
    Cycle cycle = stages.cycle();
    double[] s =
        Arrays.copyOfRange(path.coordinates(path.steps()), stages.growing(), stages.states());
    if (cycle != null && cycle.limitsState() && Vectors.maxAbs(s) != 0) {
      long ahead =
          cycle.freeMotion(budget).firstBreach(s, limit -> NO_EXCESS * sizes.of(limit), budget);
      breach = ahead < 0 ? breach : path.steps() + ahead;
    }
  }

  /**
   * The steps after which nothing is left of a plan but the free motion of s, at the start of a
   * cycle.
   */
  static int span(Stages stages, Candidate plan) {
    Cycle cycle = stages.cycle();
    int steps = plan.span(stages);
    return cycle != null && stages.isLimited() ? stages.nextCycle(steps + cycle.period()) : steps;
  }

  /** Notes what a limit comes to at a step, and returns its penalty. */
  private double watch(Limit limit, int step, double multiplier, double growth) {
    double value = path.value(limit, step);
    double excess = stages.applies(limit, step) ? limit.excess(value) : Double.NEGATIVE_INFINITY;
    if (excess <= 0 && multiplier == 0) {
      return 0;
    }
    double size = Math.max(sizes.of(limit), Math.abs(value));
    double counted = excess <= 10 * NO_EXCESS * size ? 0 : excess;
    boolean passed = !(excess <= NO_BREACH * size);
    if (limit.isHard()) {
      violation += growth * counted;
      broken = passed ? step : broken;
    } else if (limit.isPriced()) {
      priced = counted > 0 ? step : priced;
      penalties += growth * limit.penalty() * counted;
      overlooked = Math.max(overlooked, multiplier == 0 ? limit.penalty() * counted : 0);
    } else if (passed) {
      breach = step;
    }
    double shown = limit.isPriced() ? counted : passed ? excess : 0;
    // At rest on a boundary, the multipliers could be anything.
    boolean resting = step > length && stages.isEndless() && path.isAtRest(step);
    if (shown != 0 || (excess >= -ON_LIMIT * size && !resting)) {
      contacts.add(new Proof.Contact(limit, step, multiplier, shown));
    }
    return limit.isPriced() ? limit.penalty() * counted : 0;
  }

  /** Whether the efforts are of the right shape, and each keeps its bounds exactly. */
  static boolean isInBounds(Stages stages, Candidate plan) {
    int m = stages.inputs();
    double[] efforts = plan.efforts();
    int steps = plan.steps(m);
    if (steps * m != efforts.length
        || (!stages.isEndless() && steps > stages.steps())
        || plan.last().length > (stages.end().pinned() ? 0 : stages.growing())) {
      return false;
    }
    int all = Math.max(steps, stages.steps());
    for (int from = 0, to; from < all; from = to) {
      to = stages.sameUntil(from, from < steps ? steps : all);
      Stage stage = stages.at(from);
      for (int i = 0; i < m; i++) {
        double lower = Math.max(-Double.MAX_VALUE, stage.lower()[i]);
        double upper = Math.min(Double.MAX_VALUE, stage.upper()[i]);
        for (int j = from * m + i; j < to * m; j += m) {
          double effort = from < steps ? efforts[j] : 0;
          if (!(effort >= lower && effort <= upper)) {
            return false;
          }
        }
      }
      for (int[] group : stage.groups().members()) {
        for (int k = from; k < Math.min(to, steps); k++) {
          if (!(Groups.size(group, efforts, k * m)
              <= stage.upper()[group[0]] * (1 + 4 * Vectors.EPSILON))) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** How the plan misses its end, or null if it does not. */
  Verdict.@Nullable Kind miss() {
    End end = stages.end();
    double[] shortfall = path.shortfall(end);
    for (int r = 0; r < shortfall.length; r++) {
      if (!(Math.abs(shortfall[r])
          <= ARRIVAL_MISS
              * (Vectors.absoluteDot(end.rows()[r], sizes.states()) + Math.abs(end.values()[r])))) {
        return Verdict.Kind.MISSES_THE_END;
      }
    }
    Frame frame = stages.at(stages.junction()).frame();
    double[] miss = path.miss();
    // With an end in time, z is only the state in other coordinates, and has the state's rounding.
    boolean small =
        Vectors.norm(miss) <= RESIDUAL * sizes.growing()
            || (!stages.isEndless()
                && IntStream.range(0, miss.length)
                    .allMatch(
                        r ->
                            Math.abs(miss[r])
                                <= ARRIVED * Vectors.absoluteDot(frame.rows()[r], sizes.states())));
    if (!small || !Double.isFinite(objective + violation + Vectors.maxAbs(sizes.states()))) {
      return Verdict.Kind.MISSES_THE_END;
    }
    return cancels(frame.columns(), miss, Vectors.maxAbs(sizes.states()))
        ? null
        : Verdict.Kind.LEAVES_A_CHEAP_MODE;
  }

  /** Whether a miss of z is small in the plant's own units too, beside the largest state. */
  static boolean cancels(double[][] columns, double[] miss, double largest) {
    for (double[] state : columns) {
      if (!(Math.abs(Vectors.dot(miss, state)) <= UNCANCELLED * largest)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the rounding of the plant leaves the objective as it is. To first order it moves by the
   * sum of q(k + 1)' (dA x(k) + dB u(k)), over the motion that the inputs cause. Where a hold on
   * some mode is only rounding, the costates are huge.
   */
  boolean isRobust(Costates costates, Budget budget) {
    int steps = Math.min(path.steps(), Math.max(stages.junction(), length));
    Trajectory caused = Trajectory.ofInputs(stages, plan.efforts(), path.steps(), budget);
    double doubt = 0;
    double growth = stages.alpha();
    for (int k = 0;
        k < (stages.isEndless() ? steps : path.steps());
        k++, growth *= stages.alpha()) {
      CheckedPlant plant = stages.at(k).step().plant();
      budget.spend(3L * plant.states() * (plant.states() + plant.inputs()));
      double[] costate = costates.plain(k + 1);
      doubt +=
          growth
              * (error(costate, plant.discrete().a(), plant.errorA(), caused.state(k))
                  + error(costate, plant.discrete().b(), plant.errorB(), caused.effort(k)));
    }
    return doubt <= PLANT_DOUBT * objective;
  }

  private static double error(
      double[] costate, double[][] matrix, double[][] ofSampling, double[] x) {
    double error = 0;
    for (int c = 0; c < x.length; c++) {
      double sum = 0;
      for (int r = 0; r < costate.length && x[c] != 0; r++) {
        sum +=
            Math.abs(costate[r])
                * (Vectors.EPSILON / 2 * Math.abs(matrix[r][c])
                    + (ofSampling.length == 0 ? 0 : Math.abs(ofSampling[r][c])));
      }
      error += sum * Math.abs(x[c]);
    }
    return error;
  }
}
