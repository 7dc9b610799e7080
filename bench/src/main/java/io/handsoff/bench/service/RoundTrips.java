package io.handsoff.bench.service;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.client.HandsoffClient;
import io.handsoff.v1.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The round trip of one stream, and of one solve, over that of a server that does no work. */
public final class RoundTrips {
  private static final int TURNS = 40;

  /** Slow calls get fewer turns. */
  private static final Duration LONGEST = Duration.ofSeconds(2);

  /**
   * Two whole manoeuvres, or one docking. Turns are short, since the machine's own stalls come in
   * spells.
   */
  private static final int CALLS_PER_TURN = 64;

  private static final String METHOD =
      """
      `handsoff serve`, with its defaults and its metrics, against a process with the same \
      transport and JVM options that repeats its recorded answers. One stub calls each over \
      loopback, in up to %d alternating turns of %d calls after a warm-up. At the fixed rate of %d \
      calls a second a latency runs from when the call was due, so stalls count, and a step slower \
      than the period shows a queue. Back to back, the server's own share is plainer.

      The spacecraft repeats the paper's manoeuvre of 32 steps, so one step in 32 plans from \
      nothing. Its disturbance is Gaussian, 0.1 m and 0.01 m/s. The docking is the first %d steps \
      of `drifting-out` in `bench/constrained/corridor.json`, disturbed by 0.02 m and 0.001 m/s, \
      and every plan touches the wall. Each command is checked against a separate solve. The orbit \
      hold has 6 states, 3 estimated loads and 3 noisy positions. Its %d steps are first flown in \
      closed loop, within %d m, and each timed command and estimate must repeat that flight's. %s\
      """;

  private RoundTrips() {}

  /** A caller and the one that it is set against, each at the fixed rate and back to back. */
  private static final class Pair {
    private final Latencies paced = new Latencies();
    private final Latencies basePaced = new Latencies();
    private final Latencies rushed = new Latencies();
    private final Latencies baseRushed = new Latencies();

    Pair(Caller caller, Caller base) throws InterruptedException {
      Latencies.warmUp(caller, base);
      long end = System.nanoTime() + LONGEST.toNanos();
      for (int turn = 0; turn < TURNS && System.nanoTime() - end < 0; turn++) {
        rushed.backToBack(caller, CALLS_PER_TURN);
        baseRushed.backToBack(base, CALLS_PER_TURN);
      }
      end = System.nanoTime() + LONGEST.toNanos();
      for (int turn = 0; turn < TURNS && System.nanoTime() - end < 0; turn++) {
        paced.atFixedRate(caller, CALLS_PER_TURN);
        basePaced.atFixedRate(base, CALLS_PER_TURN);
      }
    }

    List<Row> rows(double percent, String what) {
      return List.of(
          paced.against(basePaced, percent, what),
          rushed.against(baseRushed, percent, "… back to back"));
    }
  }

  /** Measures the server that the launcher starts. */
  public static Section run(Path launcher) throws IOException, InterruptedException {
    Flight nominal = Flight.nominal();
    Flight dual = Flight.disturbed(Engine.ENGINE_DUAL_SIMPLEX);
    Flight commons = Flight.disturbed(Engine.ENGINE_COMMONS_MATH);
    Flight docking = Flight.docking();
    List<Row> rows = new ArrayList<>();
    try (ServerProcess real = ServerProcess.real(launcher)) {
      Flight hold = OrbitHold.fly(real.connect());
      try (ServerProcess noOp = real.noOpTwin(List.of(nominal, dual, commons, docking, hold))) {
        Pair steps = streams(real, noOp, nominal);
        rows.addAll(steps.rows(50, "A stream step of the spacecraft, default engine: median"));
        rows.addAll(steps.rows(99, "The same: 99th percentile"));
        String disturbed = "With a disturbance at every step, on `%s`: median";
        rows.addAll(streams(real, noOp, dual).rows(50, disturbed.formatted("dual-simplex")));
        rows.addAll(streams(real, noOp, commons).rows(50, disturbed.formatted("commons-math")));
        rows.addAll(
            streams(real, noOp, docking)
                .rows(
                    50,
                    "A disturbed step that rides the docking corridor, on `dual-simplex`: median"));
        rows.addAll(
            streams(real, noOp, hold)
                .rows(50, "A step of the orbit hold, with its filter, default engine: median"));
        rows.addAll(
            new Pair(new SolveCaller(real.connect()), new SolveCaller(noOp.connect()))
                .rows(50, "`Solve` of the spacecraft on `dual-simplex`: median"));
      }
      rows.add(throughClient(real, nominal));
      Path cones = launcher.resolveSibling("bench/stages/cones.json");
      rows.add(new Landing(cones, real.connect()).measure());
    }
    return new Section(
        rows,
        METHOD.formatted(
            TURNS,
            CALLS_PER_TURN,
            Latencies.CALLS_PER_SECOND,
            Flight.DOCKING_STEPS,
            OrbitHold.STEPS,
            OrbitHold.BOX,
            Landing.METHOD));
  }

  private static Pair streams(ServerProcess real, ServerProcess noOp, Flight flight)
      throws InterruptedException {
    return new Pair(
        new StreamCaller(real.connect(), flight), new StreamCaller(noOp.connect(), flight));
  }

  private static Row throughClient(ServerProcess real, Flight flight) throws InterruptedException {
    try (HandsoffClient client = HandsoffClient.connect("127.0.0.1:" + real.port())) {
      Pair pair =
          new Pair(new SessionCaller(client, flight), new StreamCaller(real.connect(), flight));
      return pair.rushed.against(
          pair.baseRushed,
          50,
          "`ControlSession.step`, with its lookahead of 10, over the bare stub: median, back to back");
    }
  }
}
