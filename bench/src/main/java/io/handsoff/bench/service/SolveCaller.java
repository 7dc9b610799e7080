package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;

/** {@code Solve} of the spacecraft from the paper's state, on the generated blocking stub. */
record SolveCaller(Channel channel) implements Caller {
  private static final SolveRequest REQUEST =
      Messages.solve(Spacecraft.PROBLEM, Spacecraft.start());
  private static final double[][] INPUTS = Spacecraft.plan(Spacecraft.start()).inputs();

  SolveResponse solve() {
    return SolverServiceGrpc.newBlockingStub(channel).solve(REQUEST);
  }

  @Override
  public long call() {
    SolveResponse response = solve();
    long answered = System.nanoTime();
    check(response);
    return answered;
  }

  /** Throws unless the response is the optimal plan. */
  static void check(SolveResponse response) {
    boolean right =
        response.getOutcome() == Outcome.OUTCOME_OPTIMAL
            && Math.abs(response.getObjective() / Spacecraft.OBJECTIVE - 1) <= 1e-6
            && response.getInputsCount() == INPUTS.length;
    for (int k = 0; right && k < INPUTS.length; k++) {
      right = Flight.isClose(INPUTS[k], response.getInputs(k).getValuesList(), 1);
    }
    if (!right) {
      throw new IllegalStateException("a wrong plan for the spacecraft: " + response);
    }
  }
}
