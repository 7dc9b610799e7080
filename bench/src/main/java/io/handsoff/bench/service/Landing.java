package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.solver.StagedSuites;
import io.handsoff.v1.Command;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Open;
import io.handsoff.v1.Options;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** What a stream gains from its last plan, on a landing inside a glide slope. */
final class Landing {
  static final String METHOD =
      """
      The landing is the first 25 steps of `landing` in `bench/stages/cones.json`, disturbed by \
      0.02 m and 0.005 m/s. Each step after the first is set against `Solve` of the same state, \
      by the server's own clock, and must cost the same.\
      """;

  private static final int STEPS = 25;
  private static final double[] DISTURBANCE = {0.02, 0.02, 0.02, 0.005, 0.005, 0.005};
  private static final Duration WARM_UP = Duration.ofSeconds(4);
  private static final Duration SPELL = Duration.ofSeconds(2);

  private final Channel channel;
  private final SolveRequest start;
  private final DescriptiveStatistics warm = new DescriptiveStatistics();
  private final DescriptiveStatistics cold = new DescriptiveStatistics();

  Landing(Path cones, Channel channel) throws IOException {
    this.channel = channel;
    start =
        StagedSuites.request(cones, "landing").toBuilder()
            .setOptions(Options.newBuilder().setEngine(Engine.ENGINE_DUAL_SIMPLEX))
            .setPredictSteps(2)
            .build();
  }

  Row measure() throws InterruptedException {
    for (Duration time : List.of(WARM_UP, SPELL)) {
      Compilers.awaitIdle();
      warm.clear();
      cold.clear();
      Random random = new Random(1);
      long end = System.nanoTime() + time.toNanos();
      while (System.nanoTime() - end < 0) {
        fly(random);
      }
    }
    return Row.ratio(
        "A disturbed step of the landing over its cold solve",
        warm.getPercentile(50),
        cold.getPercentile(50),
        " µs");
  }

  /** One landing. Throws unless each command is optimal, at the cost of a plan from nothing. */
  void fly(Random random) throws InterruptedException {
    Open open =
        Open.newBuilder().setProblem(start.getProblem()).setOptions(start.getOptions()).build();
    Flight flight = new Flight(open, List.of());
    StreamCaller stream = new StreamCaller(channel, flight);
    double[] state = Messages.array(start.getStateList());
    for (int k = 0; k < STEPS; k++) {
      SolveRequest request =
          start.toBuilder().setStep(k).clearState().addAllState(Messages.values(state)).build();
      SolveResponse plan = SolverServiceGrpc.newBlockingStub(channel).solve(request);
      Command command = stream.exchange(flight.measurement(k, state)).getCommand();
      if (plan.getOutcome() != Outcome.OUTCOME_OPTIMAL
          || command.getOutcome() != Outcome.OUTCOME_OPTIMAL
          || !Flight.isClose(
              new double[] {plan.getObjective()},
              List.of(command.getCostToGo()),
              plan.getObjective())) {
        throw new IllegalStateException(
            "the landing at step %d: Solve is %s at %s, and the stream says %s"
                .formatted(k, plan.getOutcome(), plan.getObjective(), command));
      }
      if (k > 0) {
        warm.addValue(1e6 * command.getStats().getSolveSeconds());
        cold.addValue(1e6 * plan.getStats().getSolveSeconds());
      }
      state = Messages.array(plan.getStates(1).getValuesList());
      for (int i = 0; i < state.length; i++) {
        state[i] += DISTURBANCE[i] * random.nextGaussian();
      }
    }
    stream.end();
  }
}
