import io.handsoff.client.ControlSession;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Step;
import io.handsoff.client.Target;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * Holds a chaser at a point for five orbits, and compares that with LQRs. The arguments are the
 * addresses of the servers. Every flight has the same noise, which the property {@code seed}
 * chooses.
 */
public final class StationKeeping {
  public static void main(String[] args) {
    Problem problem =
        Problem.builder(Flight.PLANT)
            .inputMax(0.01)
            .target(Target.of(Flight.HOLD))
            .timeScale(2500)
            .build();

    try (HandsoffClient client = HandsoffClient.connect(args)) {
      System.out.println(
          "Controller   Delta-v (mm/s)  Over the drag's  Steps that fire  RMS error (m)");
      try (ControlSession session = client.openSession(problem, Flight.SETTINGS)) {
        report("handsoff", measured -> session.step(measured).input());
      }
      Plant sampled = client.analyze(problem).plant();
      for (double scale : new double[] {3e-7, 1e-6, 3e-6, 1e-5}) {
        Lqr lqr = new Lqr(sampled, Flight.POSITIONS, scale, Flight.HOLD);
        // The server is only the filter here, and is told the inputs that were really applied.
        try (ControlSession session = client.openSession(problem, Flight.SETTINGS)) {
          report(
              String.format(Locale.ROOT, "LQR, %.0e", scale),
              measured -> {
                Step step = session.step(measured);
                double[] input = lqr.input(step.command().orElseThrow().estimate().orElseThrow());
                session.applied(step.number(), input);
                return input;
              });
        }
      }
    }
  }

  private static void report(String name, UnaryOperator<double[]> controller) {
    Flight flight = Flight.fly(5, Long.getLong("seed", 1), controller);
    System.out.printf(
        Locale.ROOT,
        "%-11s  %14.1f  %15.2f  %14.1f%%  %13.2f%n",
        name,
        1000 * flight.deltaV(),
        flight.overDrag(),
        100 * flight.firing(),
        flight.rmsError());
  }
}
