import io.handsoff.client.ControlSession;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Step;
import java.time.Duration;

/** Balances a simulated pendulum. The arguments are the addresses of the servers. */
public final class ControlStation {
  public static void main(String[] args) {
    Plant pendulum =
        Plant.continuous(new double[][] {{0, 1}, {1, 0}}, new double[][] {{0}, {1}}, 0.01);
    Problem problem = Problem.builder(pendulum).inputMax(1).build();
    // A real station sets a budget below its period. This simulation can wait.
    LoopSettings settings = LoopSettings.DEFAULT.withStepBudget(Duration.ofSeconds(10));

    try (HandsoffClient client = HandsoffClient.connect(args);
        ControlSession session = client.openSession(problem, settings)) {
      Plant sampled = client.analyze(problem).plant();
      double[] state = {2.3, -2.6};
      System.out.printf("planned %.2f%n", client.solve(problem, state).fuel().orElseThrow());

      double fuel = 0;
      int active = 0;
      for (int k = 0; k < 200; k++) {
        Step step = session.step(state);
        // With no server and no lookahead left, the safe action is the station's to choose.
        double torque = step.hasInput() ? step.input()[0] : 0;
        state = advance(sampled, state, torque);
        fuel += Math.abs(torque);
        active += torque == 0 ? 0 : 1;
      }
      System.out.printf("spent %.2f in %d of 200 steps%n", fuel, active);
    }
  }

  /** Stands in for the actuator, the pendulum and the sensors. */
  private static double[] advance(Plant plant, double[] x, double u) {
    double[][] a = plant.a();
    double[][] b = plant.b();
    return new double[] {
      a[0][0] * x[0] + a[0][1] * x[1] + b[0][0] * u, a[1][0] * x[0] + a[1][1] * x[1] + b[1][0] * u
    };
  }
}
