package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Plant;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest LQR that is as accurate as a given loop, by the RMS distance from the target.
 * The LQR minimises that same distance, so the only thing left to choose is the price of its
 * inputs.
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
  private final double[] stateScale;
  private @Nullable LoopRecord best;

  private LqrTuning(Simulation simulation, Scenario scenario, LoopRecord ours, Aim.Hold hold) {
    this.simulation = simulation;
    this.scenario = scenario;
    this.ours = ours;
    this.hold = hold;
    this.stateScale = new double[hold.state().length];
    Arrays.fill(stateScale, error(ours) > 0 ? error(ours) : 1);
  }

  /** The flight of that LQR, or of the most accurate one if none is accurate enough. */
  static LoopRecord match(Simulation simulation, Scenario scenario, LoopRecord ours) {
    Aim.Hold hold = ours.aim().hold();
    if (hold == null) {
      throw Failure.badInput("--compare lqr needs a target that can be held, and this one cannot.");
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
    double size = Math.pow(10, power) * (ours.whole().rmsFuel() > 0 ? ours.whole().rmsFuel() : 1);
    double[] inputScale =
        Arrays.stream(scenario.problem().inputWeights()).map(weight -> size / weight).toArray();
    Plant model = simulation.analysis().plant();
    Lqr lqr = new Lqr(scenario, model, hold, Lqr.gain(model, stateScale, inputScale));
    LoopRecord flight = simulation.fly(lqr, ours.aim(), hold);
    boolean accurate = error(flight) <= error(ours);
    if (best == null
        || (error(best) <= error(ours)
            ? accurate && flight.whole().fuel() < best.whole().fuel()
            : error(flight) < error(best))) {
      best = flight;
    }
    return accurate;
  }

  private static double error(LoopRecord flight) {
    return flight.diverged() ? Double.POSITIVE_INFINITY : flight.whole().rmsDistance();
  }
}
