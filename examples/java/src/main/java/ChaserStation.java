import io.handsoff.client.Constraint;
import io.handsoff.client.ControlSession;
import io.handsoff.client.Estimate;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Sensors;
import io.handsoff.client.Step;
import io.handsoff.client.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;

/** Flies the tutorial's chaser. The arguments are a server's address, and any token file. */
public final class ChaserStation {
  public static void main(String[] args) throws IOException {
    double n = Math.sqrt(3.986004418e14 / Math.pow(6.8e6, 3));
    double[][] a = {{0, 0, 1, 0}, {0, 0, 0, 1}, {3 * n * n, 0, 0, 2 * n}, {0, 0, -2 * n, 0}};
    double[][] b = {{0, 0}, {0, 0}, {1, 0}, {0, 1}};
    double slope = Math.tan(Math.toRadians(10));
    Problem problem =
        Problem.builder(Plant.continuous(a, b, 10))
            .inputMax(0.02)
            .target(Target.of(0, -20, 0, 0))
            .timeScale(340)
            .constraints(
                Constraint.onState(1, slope, 0, 0).withMax(0).withMargin(1),
                Constraint.onState(-1, slope, 0, 0).withMax(0).withMargin(1))
            .build();
    double[] start = {10, -200, 0, 0};
    Sensors camera =
        Sensors.of(new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}}, 0.05)
            .withInputNoise(1e-6)
            .withActuatorError(0.05)
            .withLoadDrift(1e-8);
    Estimate guess = Estimate.guess(start, new double[] {1, 1, 0.01, 0.01}, 5e-6, 5e-6);
    LoopSettings settings =
        LoopSettings.DEFAULT.withSensors(camera, guess).withStepBudget(Duration.ofSeconds(9));

    HandsoffClient.Builder connection = HandsoffClient.builder(args[0]);
    if (args.length > 1) {
      connection.token(Files.readString(Path.of(args[1])));
    }
    try (HandsoffClient client = connection.build();
        ControlSession session = client.openSession(problem, settings)) {
      Chaser chaser = new Chaser(client.analyze(problem).plant(), start);
      for (int k = 0; k < 1000; k++) {
        Step step = session.step(chaser.measure());
        // With no server and no lookahead left, this station coasts.
        chaser.thrust(step.hasInput() ? step.input() : new double[2]);
      }
      System.out.printf("holding %.0f m behind the target%n", -chaser.state[1]);
    }
  }

  /** Stands in for the spacecraft, with its noisy camera and its drag. */
  private static final class Chaser {
    private final Random noise = new Random(1);
    private final double[][] a;
    private final double[][] b;
    private double[] state;

    Chaser(Plant sampled, double[] start) {
      a = sampled.a();
      b = sampled.b();
      state = start;
    }

    double[] measure() {
      return new double[] {
        state[0] + 0.05 * noise.nextGaussian(), state[1] + 0.05 * noise.nextGaussian()
      };
    }

    void thrust(double[] input) {
      double[] next = new double[4];
      for (int i = 0; i < 4; i++) {
        next[i] = b[i][0] * input[0] + b[i][1] * (input[1] - 2e-6);
        for (int j = 0; j < 4; j++) {
          next[i] += a[i][j] * state[j];
        }
      }
      state = next;
    }
  }
}
