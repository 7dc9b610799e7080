package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.Coast;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Limit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far the true plant has passed one limit, or would have if its thrust had stopped. */
final class Breach {
  /** An excess below this share of the largest term so far is rounding. */
  private static final double ROUNDING = 1e-7;

  private final Limit limit;
  private final Dynamics truth;
  private double largestTerm;
  private double worst;
  private int worstStep;
  private int steps;
  private @Nullable Coast worstCoast;

  Breach(Limit limit, Dynamics truth) {
    this.limit = limit;
    this.truth = truth;
  }

  /**
   * Returns this step's excess, summed over its coast, or 0 where the limit is kept or does not
   * hold. Nothing can change the first state.
   */
  double add(int step, double[] state, double[] input) {
    largestTerm = Math.max(largestTerm, limit.magnitude(state, input));
    if (!limit.holdsAt(step) || (step == 0 && !limit.hasInput())) {
      return 0;
    }
    double sum = limit.excess(limit.value(state, input));
    double excess = sum;
    if (limit.coastSteps() > 0) {
      Coast coast = Coast.of(limit, truth, step, state);
      worstCoast = worstCoast == null ? coast : worstCoast.orWorse(coast);
      sum += coast.excess();
      excess = Math.max(excess, -coast.clearance());
    }
    if (!(excess > ROUNDING * largestTerm)) {
      return 0;
    }
    steps++;
    if (excess > worst) {
      worst = excess;
      worstStep = step;
    }
    return sum;
  }

  Limit limit() {
    return limit;
  }

  double worst() {
    return worst;
  }

  int worstStep() {
    return worstStep;
  }

  int steps() {
    return steps;
  }

  Optional<Coast> worstCoast() {
    return Optional.ofNullable(worstCoast);
  }
}
