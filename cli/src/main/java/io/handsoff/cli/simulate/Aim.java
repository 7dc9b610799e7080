package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.ControlSession;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Options;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Start;
import io.handsoff.client.Target;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a loop steers to, and the inputs that count as idle on the way.
 *
 * @param state NaN where the server leaves it open
 * @param arrival the step, counted from the start, from which the target is held; 0 unless the
 *     transfer is timed
 * @param trim the idle input before that step
 * @param hold how the target is held from then on; null if it cannot be
 */
record Aim(Target target, double[] state, long arrival, double[] trim, @Nullable Hold hold) {
  /**
   * The problem without its arrival, and the alpha and the equilibrium that the server gives it.
   */
  record Hold(Problem problem, double alpha, double[] state, double[] trim) {}

  static Aim of(HandsoffClient client, Scenario scenario, ControlSession session) {
    Problem problem = scenario.problem();
    Target target = session.target();
    int inputs = problem.plant().inputCount();
    if (scenario.arrival().isEmpty()) {
      double[] state = scenario.endsAnywhere() ? scenario.nowhere() : session.targetState();
      Hold hold = new Hold(problem, session.alpha(), state, Arrays.copyOf(session.trim(), inputs));
      return new Aim(target, hold.state(), 0, hold.trim(), hold);
    }
    double[] state = target.state();
    if (scenario.targetsOutputs() || scenario.endsAnywhere()) {
      state = scenario.nowhere();
      fixSingleStates(target, state);
    }
    Target given = problem.target().orElseThrow();
    double[] trim = Arrays.copyOf(given.trim(), inputs);
    Start there =
        Start.of(Arrays.stream(state).map(x -> Double.isNaN(x) ? 0 : x).toArray())
            .atStep(given.arrivalStep().orElseThrow());
    Hold hold =
        scenario.endsAnywhere()
            ? null
            : hold(client, problem.toBuilder().target(given.withoutArrival()).build(), there);
    return new Aim(target, state, scenario.arrival().getAsLong(), trim, hold);
  }

  private static void fixSingleStates(Target target, double[] state) {
    double[][] matrix = target.outputMatrix();
    double[] outputs = target.outputs();
    for (int row = 0; row < matrix.length; row++) {
      if (Arrays.stream(matrix[row]).filter(weight -> weight != 0).count() == 1) {
        for (int i = 0; i < state.length; i++) {
          state[i] = matrix[row][i] == 0 ? state[i] : outputs[row] / matrix[row][i];
        }
      }
    }
  }

  private static @Nullable Hold hold(HandsoffClient client, Problem untimed, Start there) {
    try {
      Solution plan = client.solve(untimed, there, Options.DEFAULT, Extras.NONE);
      return new Hold(untimed, plan.alpha(), plan.target(), plan.trim());
    } catch (InvalidRequestException noEquilibrium) {
      return null;
    }
  }

  double[] trimAt(long step) {
    return step < arrival || hold == null ? trim : hold.trim();
  }

  double alpha() {
    return hold == null ? 1 : hold.alpha();
  }

  /** Whether only the constraints say where the state should be. */
  boolean isAnywhere() {
    return target.outputs().length == 0 && Arrays.stream(state).allMatch(Double::isNaN);
  }

  /** The Euclidean distance from the target: between the outputs, where it is given by those. */
  double distance(double[] x) {
    double[][] matrix = target.outputMatrix();
    double[] goal = matrix.length == 0 ? state : target.outputs();
    double distance = 0;
    for (int i = 0; i < goal.length; i++) {
      double value = matrix.length == 0 ? x[i] : Trajectory.dot(matrix[i], x);
      distance = Math.hypot(distance, value - goal[i]);
    }
    return distance;
  }
}
