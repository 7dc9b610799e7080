import io.handsoff.client.Estimate;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Orbit;
import io.handsoff.client.Plant;
import io.handsoff.client.Sensors;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * A chaser's flight near a point 50 m behind its target, from noisy positions alone, and what came
 * of it. The controller knows nothing of J2 or of drag.
 *
 * @param deltaV summed over the thrusters, in m/s
 * @param dragDeltaV what the difference in drag took
 * @param firing the share of steps that fire
 * @param offsets the true position at each step, from that point
 */
record Flight(double deltaV, double dragDeltaV, double firing, double[][] offsets) {
  private static final double PERIOD = 10;
  private static final Orbit ORBIT = Orbit.of(Formation.RADIUS, 0);
  private static final double NOISE = 0.1;

  /** What each thruster really gives, as a share of what it is told. */
  private static final double[] THRUSTERS = {1.05, 0.95, 1.05};

  static final Plant PLANT = Plant.onOrbit(ORBIT, PERIOD);
  static final double[] HOLD = {0, -50, 0, 0, 0, 0};
  static final double[][] POSITIONS = {{1, 0, 0, 0, 0, 0}, {0, 1, 0, 0, 0, 0}, {0, 0, 1, 0, 0, 0}};
  static final LoopSettings SETTINGS =
      LoopSettings.DEFAULT
          // A real station sets a budget below its period. This simulation can wait.
          .withStepBudget(Duration.ofSeconds(30))
          .withSensors(
              Sensors.of(POSITIONS, NOISE)
                  .withInputNoise(1e-6)
                  .withActuatorError(0.05)
                  .withLoadDrift(1e-8),
              Estimate.guess(HOLD, new double[] {1, 1, 1, 0.01, 0.01, 0.01}, 5e-6, 5e-6, 5e-6));

  static int steps(int orbits) {
    return (int) Math.round(orbits * ORBIT.periodSeconds() / PERIOD);
  }

  /** The controller turns measured positions into thrust. The seed chooses their noise. */
  static Flight fly(int orbits, long seed, UnaryOperator<double[]> controller) {
    Formation formation = new Formation(-HOLD[1]);
    Random random = new Random(seed);
    double[][] offsets = new double[steps(orbits)][3];
    double deltaV = 0;
    double dragDeltaV = 0;
    int firing = 0;
    for (double[] offset : offsets) {
      double[] measured = formation.position();
      for (int i = 0; i < 3; i++) {
        offset[i] = measured[i] - HOLD[i];
        measured[i] += NOISE * random.nextGaussian();
      }
      double[] thrust = controller.apply(measured);
      double spent = 0;
      double[] delivered = new double[3];
      for (int i = 0; i < 3; i++) {
        delivered[i] = THRUSTERS[i] * thrust[i];
        spent += Math.abs(delivered[i]) * PERIOD;
      }
      deltaV += spent;
      firing += spent > 0 ? 1 : 0;
      dragDeltaV += formation.dragDifference() * PERIOD;
      formation.advance(PERIOD, delivered);
    }
    return new Flight(deltaV, dragDeltaV, (double) firing / offsets.length, offsets);
  }

  double overDrag() {
    return deltaV / dragDeltaV;
  }

  double rmsError() {
    double squares = Arrays.stream(offsets).flatMapToDouble(Arrays::stream).map(x -> x * x).sum();
    return Math.sqrt(squares / offsets.length);
  }
}
