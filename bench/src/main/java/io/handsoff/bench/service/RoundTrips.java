package io.handsoff.bench.service;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.client.HandsoffClient;
import io.handsoff.v1.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The round trip of one stream, and of one solve, over that of a server that does no work. */
public final class RoundTrips {
  private static final int TURNS = 120;

  /** Two whole manoeuvres. Turns are short, since the machine's own stalls come in spells. */
  private static final int CALLS_PER_TURN = 64;

  private static final String METHOD =
      """
      `handsoff serve`, with its defaults and its metrics, against a process with the same \
      transport and JVM options that repeats the real server's recorded answers. The same \
      generated stub calls each over loopback, in %d alternating turns of %d calls after a \
      warm-up. At the fixed rate of %d calls a second a latency runs from when the call was due, \
      so stalls count, but so does the waking of idle processors, on both sides. Back to back, the \
      floor is lower and the server's own share plainer. A stream flies the paper's manoeuvre of \
      32 steps again and again: one step in 32 meets a new state and plans from nothing, and none \
      is at rest. A disturbance is Gaussian, 0.1 m and 0.01 m/s, and calls for the engine at about a third of the steps. Every command is checked against \
      a separate solve of its state.\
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
      for (int turn = 0; turn < TURNS; turn++) {
        rushed.backToBack(caller, CALLS_PER_TURN);
        baseRushed.backToBack(base, CALLS_PER_TURN);
      }
      for (int turn = 0; turn < TURNS; turn++) {
        paced.atFixedRate(caller, CALLS_PER_TURN);
        basePaced.atFixedRate(base, CALLS_PER_TURN);
      }
    }

    List<Row> rows(double percent, String what, double limit) {
      return List.of(
          paced.against(basePaced, percent, what, limit),
          rushed.against(baseRushed, percent, "… back to back", limit));
    }
  }

  /** Measures the server that the launcher starts. */
  public static Section run(Path launcher) throws IOException, InterruptedException {
    Flight nominal = Flight.nominal();
    Flight dual = Flight.disturbed(Engine.ENGINE_DUAL_SIMPLEX);
    Flight commons = Flight.disturbed(Engine.ENGINE_COMMONS_MATH);
    List<Row> rows = new ArrayList<>();
    try (ServerProcess real = ServerProcess.real(launcher);
        ServerProcess noOp = real.noOpTwin(List.of(nominal, dual, commons))) {
      Pair steps = streams(real, noOp, nominal);
      rows.addAll(steps.rows(50, "A stream step of the spacecraft, default engine: median", 1.25));
      rows.addAll(steps.rows(99, "The same: 99th percentile", 2));
      String disturbed = "With a disturbance at every step, on `%s`: median";
      rows.addAll(streams(real, noOp, dual).rows(50, disturbed.formatted("dual-simplex"), 1.5));
      rows.addAll(streams(real, noOp, commons).rows(50, disturbed.formatted("commons-math"), 3));
      rows.addAll(
          new Pair(new SolveCaller(real.connect()), new SolveCaller(noOp.connect()))
              .rows(50, "`Solve` of the spacecraft on `dual-simplex`: median", 1.5));
      rows.add(throughClient(real, nominal));
    }
    return new Section(rows, METHOD.formatted(TURNS, CALLS_PER_TURN, Latencies.CALLS_PER_SECOND));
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
      double session = pair.rushed.percentile(50);
      double stub = pair.baseRushed.percentile(50);
      return Row.of(
              "`ControlSession.step`, with its lookahead of 10, over the bare stub: median, back to back",
              Row.number(session / stub) + "×")
          .from("%s against %s µs", session, stub);
    }
  }
}
