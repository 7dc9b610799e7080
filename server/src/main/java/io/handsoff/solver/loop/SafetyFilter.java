package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.KEPT_EXCESS;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;

/**
 * A predictive safety filter, for commands that no plan vouches for: fallbacks and rounded inputs.
 * It gives the input nearest to the wanted one after which the hard constraints can still be kept.
 */
final class SafetyFilter {
  /** The most steps ahead that a breach is looked for. */
  static final int FAR = 256;

  /** A plant that would pass a limit after k steps stops in 2 k, if it can at all. */
  private static final int STOPPING = 4;

  /** Over more folding times, a growing mode drowns the first step. */
  private static final int FOLDINGS = 8;

  /** Rounding a safe input can make it unsafe again. So many are tried. */
  private static final int ROUNDINGS = 3;

  private final Task task;
  private final Budget budget;

  SafetyFilter(Task task, Budget budget) {
    this.task = task;
    this.budget = budget;
  }

  /** The next command of a rollout, or a safer one, as seen over at most that many steps. */
  double[] command(Rollout flight, int depth) {
    double[] input = flight.command();
    if (task.model().constraints().given().isEmpty()) {
      return input;
    }
    double[] best = input;
    double leastMove = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDINGS; round++) {
      double[] tried = input;
      double[] safe = budget.briefly(() -> nearestSafe(flight, tried, depth));
      double move = Vectors.sumAbs(Vectors.plus(safe, -1, tried));
      if (move <= KEPT_EXCESS * Vectors.sumAbs(tried)) {
        return tried;
      }
      if (move < leastMove) {
        best = tried;
        leastMove = move;
      }
      input = task.quantiser().beyond(flight.actuators(), flight.previous(), safe, tried);
      if (!task.quantiser().rounds() || Arrays.equals(input, safe)) {
        return input;
      }
    }
    return best;
  }

  /** Where no input keeps the constraints, the one that breaks them least. */
  private double[] nearestSafe(Rollout flight, double[] input, int depth) {
    Timescales scales = task.scales();
    int toGo = task.stepsToGo(flight.step());
    int longest = Math.max(scales.lag(), FOLDINGS * scales.folding());
    longest = toGo > 0 ? Math.min(longest, toGo) : longest;
    // Efforts are measured from the input, so the least fuel at the first step is the least change.
    Staging staging = task.goal().at(flight.step()).withTrim(input);
    try {
      int breach = firstBreach(stages(staging, flight, Math.min(depth, longest)), flight, input);
      if (breach < 0) {
        return input;
      }
      int steps =
          Math.min(longest, depth < FAR ? depth : STOPPING * Math.max(breach, scales.lag()));
      Planner planner = new Planner(task.model(), Options.of(EngineKind.DUAL_SIMPLEX), budget);
      Finding finding = planner.find(nearest(stages(staging, flight, steps)), null, true, budget);
      if (finding instanceof Finding.Planned plan) {
        return plan.proof().input(0);
      }
    } catch (PrecisionException e) {
      // Nothing is known of so many steps.
    }
    return depth > 1 ? nearestSafe(flight, input, 1) : input;
  }

  private Stages stages(Staging staging, Rollout flight, int steps) {
    Start start =
        new Start(
            flight.step(),
            staging.setpoint().deviation(flight.state()),
            staging.previous(flight.step(), flight.previous(), budget),
            flight.load(),
            Vectors.maxAbs(flight.load()) > 0 ? steps : 0,
            Vectors.NONE,
            false);
    if (!(Vectors.maxAbs(start.deviation()) < LARGEST_FACTOR)) {
      throw new PrecisionException("the distance to the target overflows");
    }
    return staging.finite(steps, End.FREE, start, budget);
  }

  /** Only the first input has a price, and only what cannot be broken counts. */
  private Stages nearest(Stages stages) {
    double[] free = new double[stages.inputs()];
    double[] units = new double[stages.inputs()];
    Arrays.setAll(units, stages.at(0).step().plant().actuators()::unit);
    return stages
        .edited(
            stage ->
                stage
                    .weighted(free)
                    .withEach(
                        limit -> limit.constraint() < 0 || counts(limit) ? limit : limit.lifted()),
            budget)
        .edited(0, (step, stage) -> step == 0 ? stage.weighted(units) : stage, budget);
  }

  /** No pulse meets an equality. */
  private boolean counts(Limit limit) {
    return limit.isHard() && !(task.quantiser().rounds() && limit.min() == limit.max());
  }

  /** The first step at which the flight breaks a constraint after that input, or -1. */
  private int firstBreach(Stages stages, Rollout from, double[] input) {
    Setpoint setpoint = stages.staging().setpoint();
    Rollout flight = from.fork();
    for (int k = 0; k <= stages.steps(); k++) {
      double[] command = k == 0 ? input : flight.command();
      double[] x = setpoint.deviation(flight.state());
      double[] u = setpoint.effort(command);
      budget.spend(20L * x.length * stages.at(k).limits().length);
      for (Limit limit : stages.at(k).limits()) {
        if (counts(limit)
            && stages.applies(limit, k)
            && !(limit.excess(limit.value(x, u, u)) <= 0)) {
          return k;
        }
      }
      flight.apply(command);
    }
    return -1;
  }
}
