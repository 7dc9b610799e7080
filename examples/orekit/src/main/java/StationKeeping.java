import io.handsoff.client.ControlSession;
import io.handsoff.client.Estimate;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Sensors;
import io.handsoff.client.Step;
import io.handsoff.client.Target;
import java.time.Duration;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;

/**
 * Holds a chaser 50 m behind its target for five orbits, from noisy positions alone. The controller
 * knows nothing of J2 or of drag. The arguments are the addresses of the servers.
 */
public final class StationKeeping {
  private static final double PERIOD = 10;
  private static final int STEPS = (int) Math.round(5 * 2 * Math.PI / Formation.RATE / PERIOD);
  private static final double[] HOLD = {0, -50, 0, 0, 0, 0};
  private static final double[][] POSITIONS = {
    {1, 0, 0, 0, 0, 0}, {0, 1, 0, 0, 0, 0}, {0, 0, 1, 0, 0, 0}
  };
  private static final double NOISE = 0.1;

  /** What each thruster really gives, as a share of what it is told. */
  private static final double[] THRUSTERS = {1.05, 0.95, 1.05};

  private record Flight(double deltaV, double dragDeltaV, double firing, double error) {}

  public static void main(String[] args) {
    Problem problem =
        Problem.builder(clohessyWiltshire(Formation.RATE))
            .inputMax(0.01)
            .target(Target.of(HOLD))
            .timeScale(2500)
            .build();
    Sensors sensors =
        Sensors.of(POSITIONS, NOISE)
            .withInputNoise(1e-6)
            .withActuatorError(0.05)
            .withLoadDrift(1e-8);
    Estimate guess =
        Estimate.guess(HOLD, new double[] {1, 1, 1, 0.01, 0.01, 0.01}, 5e-6, 5e-6, 5e-6);
    LoopSettings settings =
        LoopSettings.DEFAULT.withSensors(sensors, guess).withStepBudget(Duration.ofSeconds(9));

    try (HandsoffClient client = HandsoffClient.connect(args)) {
      System.out.println(
          "Controller   Delta-v (mm/s)  Over the drag's  Steps that fire  RMS error (m)");
      try (ControlSession session = client.openSession(problem, settings)) {
        print("handsoff", fly(measured -> session.step(measured).input()));
      }
      Plant sampled = client.analyze(problem).plant();
      for (double scale : new double[] {3e-7, 1e-6, 3e-6, 1e-5}) {
        Lqr lqr = new Lqr(sampled, POSITIONS, scale, HOLD);
        // The server is only the filter here, and is told the inputs that were really applied.
        try (ControlSession session = client.openSession(problem, settings)) {
          Flight flight =
              fly(
                  measured -> {
                    Step step = session.step(measured);
                    double[] input =
                        lqr.input(step.command().orElseThrow().estimate().orElseThrow());
                    session.applied(step.number(), input);
                    return input;
                  });
          print(String.format(Locale.ROOT, "LQR, %.0e", scale), flight);
        }
      }
    }
  }

  /** Radial, along-track and cross-track positions, and then their speeds. */
  private static Plant clohessyWiltshire(double n) {
    double[][] a = {
      {0, 0, 0, 1, 0, 0},
      {0, 0, 0, 0, 1, 0},
      {0, 0, 0, 0, 0, 1},
      {3 * n * n, 0, 0, 0, 2 * n, 0},
      {0, 0, 0, -2 * n, 0, 0},
      {0, 0, -n * n, 0, 0, 0}
    };
    double[][] b = {{0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    return Plant.continuous(a, b, PERIOD);
  }

  /** Every flight has the same noise, which the system property {@code seed} chooses. */
  private static Flight fly(Function<double[], double[]> controller) {
    Formation formation = new Formation(-HOLD[1]);
    Random random = new Random(Long.getLong("seed", 1));
    double deltaV = 0;
    double dragDeltaV = 0;
    double squaredError = 0;
    int firing = 0;
    for (int k = 0; k < STEPS; k++) {
      double[] measured = formation.position();
      for (int i = 0; i < 3; i++) {
        squaredError += Math.pow(measured[i] - HOLD[i], 2);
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
    return new Flight(deltaV, dragDeltaV, (double) firing / STEPS, Math.sqrt(squaredError / STEPS));
  }

  private static void print(String controller, Flight flight) {
    System.out.printf(
        Locale.ROOT,
        "%-11s  %14.1f  %15.2f  %14.1f%%  %13.2f%n",
        controller,
        1000 * flight.deltaV(),
        flight.deltaV() / flight.dragDeltaV(),
        100 * flight.firing(),
        flight.error());
  }
}
