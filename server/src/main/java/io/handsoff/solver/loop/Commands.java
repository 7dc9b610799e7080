package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import java.util.Arrays;

/** The inputs that one step commands, with a plan or without. */
final class Commands {
  private Commands() {}

  /**
   * Those of a course, for the step that is due and that many more.
   *
   * @param watched whether they have just been flown ahead and found to keep the constraints
   */
  static double[][] of(
      Task task, Situation now, Course course, int lookahead, boolean watched, Budget budget) {
    budget.reserve(lookahead * (24 + 8L * now.previous().length));
    Rollout flight = Rollout.of(task, now, course, budget);
    SafetyFilter filter = new SafetyFilter(task, budget);
    double[][] inputs = new double[1 + lookahead][];
    boolean filtered = task.quantiser().rounds() && !task.model().constraints().given().isEmpty();
    boolean onPlan = true;
    for (int k = 0; k <= lookahead; k++) {
      double[] input = flight.command();
      onPlan &= !filtered || Arrays.equals(input, course.planned(flight.step()));
      if (!onPlan && !(watched && k == 0)) {
        input = filter.command(flight, k == 0 ? SafetyFilter.FAR : 1);
      }
      inputs[k] = k > 0 && Arrays.equals(input, inputs[k - 1]) ? inputs[k - 1] : input;
      if (filtered) {
        flight.apply(input);
      } else {
        flight.pass(input);
      }
    }
    return inputs;
  }

  /** The wanted input of a step that has no plan, as far as the hard constraints allow it. */
  static double[] fallback(Task task, Situation now, double[] wanted, int depth, Budget budget) {
    long due = now.due();
    double[] trim = task.trim(due);
    Rollout flight =
        new Rollout(
            task, now, step -> step == due ? wanted : trim, trim, new double[trim.length], budget);
    return new SafetyFilter(task, budget).command(flight, depth);
  }

  /**
   * Each input or group at its bound on the side of its effort. Without a bound, the effort itself.
   */
  static double[] resisting(Actuators actuators, double[] trim, double[] efforts) {
    double[] input = trim.clone();
    for (int i = 0; i < efforts.length; i++) {
      if (Math.abs(efforts[i]) > 0) {
        double bound = efforts[i] > 0 ? actuators.max()[i] : actuators.min()[i];
        double pushed = Double.isFinite(bound) ? bound : input[i] + efforts[i];
        input[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, pushed));
      }
    }
    for (int[] group : actuators.groups().members()) {
      double size = efforts.length == 0 ? 0 : Groups.size(group, efforts, 0);
      double bound = actuators.max()[group[0]];
      if (size > 0 && Double.isFinite(bound)) {
        Arrays.stream(group).forEach(i -> input[i] = bound * (efforts[i] / size));
      }
    }
    return input;
  }
}
