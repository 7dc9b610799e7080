package io.handsoff.server.rpc;

import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.wire.Replies;
import io.handsoff.server.wire.Requests;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.v1.AnalyzeRequest;

/** Analyze. */
final class AnalyzeCall extends OneOffCall<AnalyzeRequest> {
  AnalyzeCall(SolverService service, OpenCall<byte[], byte[]> call) {
    super(service, call, AnalyzeRequest.getDescriptor(), AnalyzeRequest.parser());
  }

  @Override
  io.handsoff.v1.Problem problemOf(AnalyzeRequest request) {
    return request.getProblem();
  }

  @Override
  byte[] answer(AnalyzeRequest request, PreparedProblem problem, Allowance allowance) {
    // Too many states are the solver's to refuse, under their own name.
    int states = Math.min(request.getStatesCount(), service.limits().analyzedStates());
    long plantSteps = Integer.toUnsignedLong(request.getPlantSteps());
    long size = service.replyLimit().checkAnalysis(problem, states, plantSteps);
    Analysis analysis =
        problem.analyze(
            request.getStep(),
            Requests.matrix(request.getStatesList()),
            Requests.matrix(request.getTransformList()),
            plantSteps,
            allowance);
    return Replies.analysis(analysis, size, allowance);
  }
}
