package io.handsoff.client;

import io.handsoff.v1.Open;
import io.handsoff.v1.Vector;
import org.jspecify.annotations.Nullable;

/** Keeps a lookahead within the change limits, though the actuators have left its plan. */
final class Actuators {
  /** A plan that rides a change limit passes it by rounding, far below this share. */
  private static final double ROUNDING = 1e-9;

  private final double[] changeMax;
  private final double[] min;
  private final double[] max;
  private final double[] least;

  Actuators(Open open) {
    Problem problem = new Problem(open.getProblem());
    changeMax = problem.inputChangeMax();
    min = problem.inputMin();
    max = problem.inputMax();
    least = Vectors.array(open.getLeastInputCount(), open::getLeastInput);
  }

  /** As far towards the planned input as one step allows; null if no actuator may stop there. */
  @Nullable Vector towards(Vector planned, Vector previous) {
    Vector reached = planned;
    for (int i = 0; i < changeMax.length; i++) {
      double change = planned.getValues(i) - previous.getValues(i);
      if (Math.abs(change) > (1 + ROUNDING) * changeMax[i]) {
        double input = previous.getValues(i) + Math.copySign(changeMax[i], change);
        boolean tooSmall = least.length > 0 && input != 0 && Math.abs(input) < least[i];
        if (tooSmall || input < min[i] || input > max[i]) {
          return null;
        }
        reached = reached.toBuilder().setValues(i, input).build();
      }
    }
    return reached;
  }
}
