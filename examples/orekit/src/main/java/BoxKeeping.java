import io.handsoff.client.Constraint;
import io.handsoff.client.ControlSession;
import io.handsoff.client.Engine;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Options;
import io.handsoff.client.Problem;
import io.handsoff.client.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Keeps a chaser inside a box for ten orbits, with no point to aim at. The arguments are the
 * addresses of the servers. It flies each seed from 1 to the property {@code seeds}, by default 10.
 */
public final class BoxKeeping {
  /** Metres from the middle to the walls: radial, along-track and cross-track. */
  private static final double[] HALF_WIDTH = {10, 20, 10};

  /** Metres of room for the noise, and for what the model lacks. */
  private static final double MARGIN = 2;

  private static final int WINDOW_ORBITS = 2;

  public static void main(String[] args) {
    List<Constraint> walls =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    Constraint.onState(Flight.POSITIONS[i])
                        .withMin(Flight.HOLD[i] - HALF_WIDTH[i])
                        .withMax(Flight.HOLD[i] + HALF_WIDTH[i])
                        .withMargin(MARGIN))
            .toList();
    Problem problem =
        Problem.builder(Flight.PLANT)
            .inputMax(0.01)
            .addConstraints(walls)
            .target(Target.ofWindow(Flight.steps(WINDOW_ORBITS)))
            .build();
    // The window is long, and plans run along the walls.
    Options options = Options.DEFAULT.withEngine(Engine.INTERIOR_POINT);

    try (HandsoffClient client = HandsoffClient.connect(args)) {
      System.out.println("Seed  Delta-v (mm/s)  Over the drag's  Steps that fire  Steps outside");
      for (int seed = 1; seed <= Integer.getInteger("seeds", 10); seed++) {
        try (ControlSession session = client.openSession(problem, options, Flight.SETTINGS)) {
          Flight flight = Flight.fly(10, seed, measured -> session.step(measured).input());
          System.out.printf(
              Locale.ROOT,
              "%4d  %14.1f  %15.2f  %14.1f%%  %13d%n",
              seed,
              1000 * flight.deltaV(),
              flight.overDrag(),
              100 * flight.firing(),
              Arrays.stream(flight.offsets()).filter(BoxKeeping::isOutside).count());
        }
      }
    }
  }

  private static boolean isOutside(double[] offset) {
    return IntStream.range(0, 3).anyMatch(i -> Math.abs(offset[i]) > HALF_WIDTH[i]);
  }
}
