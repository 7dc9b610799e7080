package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Scenario;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest LQR that is as accurate as a given loop, by the RMS distance from the target
 * over the whole run. The LQR minimises that same distance, so the only thing left to choose is the
 * price of its inputs.
 */
final class LqrTuning {
  /** Powers of ten on the inputs' scale, in the order of trying. More gain is the likelier cure. */
  private static final double[] TRIED = {0, 0.5, 1, 1.5, 2, -0.5, -1, -1.5, -2};

  private static final double STRIDE = 0.5;
  private static final double WEAKEST = -5;
  private static final int BISECTIONS = 4;

  private final Simulation simulation;
  private final Scenario scenario;
  private final LoopRecord ours;
  private final Aim.Hold hold;
  private final DiscretePlant model;
  private final RealMatrix distance;
  private @Nullable LoopRecord best;

  private LqrTuning(Simulation simulation, Scenario scenario, LoopRecord ours, Aim.Hold hold) {
    this.simulation = simulation;
    this.scenario = scenario;
    this.ours = ours;
    this.hold = hold;
    this.model = simulation.meanPlant();
    this.distance =
        MatrixUtils.createRealIdentityMatrix(hold.state().length)
            .scalarMultiply(error(ours) > 0 ? 1 / error(ours) : 1);
  }

  /** The flight of that LQR, or of the most accurate one if none is accurate enough. */
  static LoopRecord match(Simulation simulation, Scenario scenario, LoopRecord ours) {
    Aim.Hold hold = ours.aim().hold();
    if (hold == null || ours.aim().isAnywhere()) {
      throw Failure.badInput(
          "--compare lqr needs a target that can be held, and this one cannot. For a box, try --compare dead-band.");
    }
    return new LqrTuning(simulation, scenario, ours, hold).search();
  }

  private LoopRecord search() {
    for (double power : TRIED) {
      if (isAccurate(power)) {
        weaken(power);
        break;
      }
    }
    return Objects.requireNonNull(best);
  }

  private void weaken(double accurate) {
    double power = accurate;
    while (power <= 0 && power > WEAKEST && isAccurate(power - STRIDE)) {
      power -= STRIDE;
    }
    for (int i = 1; i <= BISECTIONS; i++) {
      double weaker = power - STRIDE / (1 << i);
      power = isAccurate(weaker) ? weaker : power;
    }
  }

  private boolean isAccurate(double power) {
    double[][] gain = Lqr.gain(model, distance, inputScale(scenario, ours, power));
    LoopRecord flight =
        simulation.fly(new Lqr(gain, hold.state(), hold.trim()), ours.aim(), hold, any -> false);
    boolean accurate = error(flight) <= error(ours);
    if (best == null
        || (error(best) <= error(ours)
            ? accurate && flight.whole().fuel() < best.whole().fuel()
            : error(flight) < error(best))) {
      best = flight;
    }
    return accurate;
  }

  /** For each input, the size that spends a given power of ten times a loop's RMS fuel. */
  static double[] inputScale(Scenario scenario, LoopRecord loop, double power) {
    double fuel = Math.pow(10, power) * (loop.whole().rmsFuel() > 0 ? loop.whole().rmsFuel() : 1);
    return Arrays.stream(scenario.problem().inputWeights())
        .map(weight -> weight > 0 ? fuel / weight : fuel)
        .toArray();
  }

  private static double error(LoopRecord flight) {
    return flight.diverged() ? Double.POSITIVE_INFINITY : flight.whole().rmsDistance();
  }
}
