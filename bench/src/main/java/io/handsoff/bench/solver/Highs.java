package io.handsoff.bench.solver;

import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * HiGHS, through OR-Tools. One call both loads the model and solves it, so the time is the one that
 * OR-Tools reports for the solve alone.
 */
record Highs(LinearProgramme programme, MPModelProto model, String options) implements Contender {
  /** The dual and the primal method as for GLOP and CLP, and the interior-point method. */
  static List<Contender> settings(LinearProgramme programme) {
    MPModelProto model = OrTools.proto(programme);
    List<Contender> all = new ArrayList<>();
    for (String preparation :
        List.of("presolve=off", "presolve=off\nsimplex_scale_strategy=0", "presolve=on")) {
      for (String method : List.of("simplex_strategy=1\n", "simplex_strategy=4\n")) {
        all.add(new Highs(programme, model, "solver=simplex\n" + method + preparation));
      }
    }
    all.add(new Highs(programme, model, "solver=ipm"));
    return all;
  }

  @Override
  public Attempt attempt(Duration limit) {
    MPSolutionResponse response =
        MPSolver.solveWithProto(
            MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(MPModelRequest.SolverType.HIGHS_LINEAR_PROGRAMMING)
                .setSolverTimeLimitSeconds(limit.toNanos() / 1e9)
                .setSolverSpecificParameters("output_flag=false\nthreads=1\n" + options)
                .build());
    if (response.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
      return Attempt.NO_ANSWER;
    }
    return programme.judge(
        Math.round(1e9 * response.getSolveInfo().getSolveWallTimeSeconds()),
        OrTools.values(response));
  }
}
