package io.handsoff.server.rpc;

import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.wire.Replies;
import io.handsoff.server.wire.Requests;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Stats;
import io.handsoff.v1.SolveRequest;

/** Solve. */
final class SolveCall extends OneOffCall<SolveRequest> {
  private EngineKind asked;
  private Outcome outcome = Outcome.OUT_OF_TIME;
  private Stats stats = Stats.NONE;
  private long nanos;

  SolveCall(SolverService service, OpenCall<byte[], byte[]> call) {
    super(service, call, SolveRequest.getDescriptor(), SolveRequest.parser());
    asked = service.engine();
  }

  @Override
  io.handsoff.v1.Problem problemOf(SolveRequest request) {
    return request.getProblem();
  }

  @Override
  byte[] answer(SolveRequest request, PreparedProblem problem, Allowance allowance) {
    Options options = Requests.options(request.getOptions(), service.engine());
    Extras extras = Requests.extras(request);
    // A horizon beyond the limit is the solver's to refuse, under its own name.
    if (options.horizon() <= service.limits().horizon()) {
      service.replyLimit().checkSolve(problem, options, extras);
    }
    Solution solution =
        problem.solve(
            request.getStep(),
            Requests.state(request),
            Requests.previousInput(request),
            options,
            extras,
            allowance);
    asked = options.engine();
    outcome = solution.outcome();
    stats = solution.stats();
    nanos = nanosSinceArrival();
    return Replies.solution(problem, solution, nanos, service.replyLimit(), allowance);
  }

  @Override
  void answered() {
    service.meters().answered(Meters.Rpc.SOLVE, asked, outcome, stats, nanos);
  }

  @Override
  void timedOut() {
    service
        .meters()
        .answered(Meters.Rpc.SOLVE, asked, Outcome.OUT_OF_TIME, Stats.NONE, nanosSinceArrival());
  }
}
