package io.handsoff.client;

import io.handsoff.v1.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keeps a lookahead within the change limits, though the actuators have left its plan. */
final class Actuators {
  /** A plan that rides a limit passes it by rounding, far below this share. */
  private static final double ROUNDING = 1e-9;

  private final Problem problem;
  private final double[] changeMax;
  private final double[] least;

  /** The least inputs may be empty. */
  Actuators(Problem problem, double[] least) {
    this.problem = problem;
    this.changeMax = problem.inputChangeMax();
    this.least = least;
  }

  Actuators revised(Problem other) {
    return new Actuators(other, least);
  }

  /** As far towards the planned input as one step allows; null if no actuator may stop there. */
  @Nullable Vector towards(Vector planned, Vector previous, long step) {
    double[] reached = Vectors.array(planned);
    boolean held = false;
    for (int i = 0; i < changeMax.length; i++) {
      double change = reached[i] - previous.getValues(i);
      if (Math.abs(change) > (1 + ROUNDING) * changeMax[i]) {
        reached[i] = previous.getValues(i) + Math.copySign(changeMax[i], change);
        held = true;
      }
    }
    if (!held) {
      return planned;
    }
    return allows(reached, problem.at(step)) ? Vectors.vector(reached) : null;
  }

  private boolean allows(double[] input, Phase now) {
    double[] min = now.inputMin();
    double[] max = now.inputMax();
    double[] size = Vectors.array(input.length, i -> Math.abs(input[i]));
    for (Group group : problem.groups()) {
      int[] parts = group.inputs();
      double norm = Arrays.stream(parts).mapToDouble(i -> input[i]).reduce(0, Math::hypot);
      if (norm > (1 + ROUNDING) * max[parts[0]]) {
        return false;
      }
      Arrays.stream(parts).forEach(i -> size[i] = norm);
    }
    for (int i = 0; i < input.length; i++) {
      boolean tooSmall = least.length > 0 && size[i] != 0 && size[i] < (1 - ROUNDING) * least[i];
      if (tooSmall || input[i] < min[i] || input[i] > max[i]) {
        return false;
      }
    }
    return true;
  }
}
