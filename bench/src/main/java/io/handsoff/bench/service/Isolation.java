package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.bench.plants.Formation;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** What a large solve does to the streams that share its server. */
public final class Isolation {
  private static final int STATES = 200;
  private static final int STREAMS = 10;
  private static final int SOLVES = 3;

  /** Short, so that few of the steps that count as busy come after the solve has ended. */
  private static final int CALLS_PER_BATCH = 40;

  private static final String METHOD =
      """
      %d undisturbed streams, each on its own connection, share %d steps a second. %d times, the \
      same server is sent a formation of %d states that it has not seen, to prepare and solve on \
      `dual-simplex`. The steps until its checked answer are set against as many after it.\
      """;

  private Isolation() {}

  /** Measures the server that the launcher starts. */
  public static Section run(Path launcher)
      throws IOException, InterruptedException, ExecutionException {
    Latencies busy = new Latencies();
    Latencies quiet = new Latencies();
    double seconds = 0;
    try (ServerProcess server = ServerProcess.real(launcher)) {
      Caller streams = inTurn(server);
      Latencies.warmUp(streams);
      Channel channel = server.connect();
      for (int seed = 0; seed < SOLVES; seed++) {
        Formation formation = Formation.of(STATES, seed);
        SolveRequest request = Messages.solve(formation.problem(), formation.state());
        Future<SolveResponse> solving = SolverServiceGrpc.newFutureStub(channel).solve(request);
        int calls = 0;
        for (; !solving.isDone(); calls += CALLS_PER_BATCH) {
          busy.atFixedRate(streams, CALLS_PER_BATCH);
        }
        SolveResponse response = solving.get();
        if (response.getOutcome() != Outcome.OUTCOME_OPTIMAL
            || !formation.isOptimum(response.getObjective())) {
          throw new IllegalStateException(
              "no optimal plan for a formation: " + response.getDetail());
        }
        seconds += response.getStats().getSolveSeconds() / SOLVES;
        quiet.atFixedRate(streams, calls);
      }
    }
    return new Section(
        List.of(
            busy.against(quiet, 50, "Streams while a 200-state problem is being solved: median"),
            Row.of("The same: 99th percentile", busy.percentile(99), " µs")
                .from("quiet: %s µs", quiet.percentile(99)),
            Row.of("That solve, with its preparation", seconds, " s")),
        METHOD.formatted(STREAMS, Latencies.CALLS_PER_SECOND, SOLVES, STATES));
  }

  private static Caller inTurn(ServerProcess server) throws InterruptedException {
    Flight flight = Flight.nominal();
    List<Caller> streams = new ArrayList<>();
    while (streams.size() < STREAMS) {
      streams.add(new StreamCaller(server.connect(), flight));
    }
    return () -> {
      Collections.rotate(streams, 1);
      return streams.get(0).call();
    };
  }
}
