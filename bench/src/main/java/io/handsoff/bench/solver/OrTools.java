package io.handsoff.bench.solver;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolver.OptimizationProblemType;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPSolverParameters.IntegerParam;
import com.google.ortools.linearsolver.MPSolverParameters.LpAlgorithmValues;
import com.google.ortools.linearsolver.MPSolverParameters.PresolveValues;
import com.google.ortools.linearsolver.MPSolverParameters.ScalingValues;
import com.google.ortools.linearsolver.MPVariableProto;
import io.handsoff.bench.solver.Attempt.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** GLOP or CLP, through OR-Tools. */
record OrTools(
    OptimizationProblemType type,
    Setting setting,
    LinearProgramme programme,
    MPModelProto model,
    Duration limit)
    implements Contender {
  static {
    Loader.loadNativeLibraries();
  }

  record Setting(LpAlgorithmValues algorithm, ScalingValues scaling, PresolveValues presolve) {}

  static List<Contender> glop(LinearProgramme programme, Duration limit) {
    return settings(OptimizationProblemType.GLOP_LINEAR_PROGRAMMING, programme, limit);
  }

  static List<Contender> clp(LinearProgramme programme, Duration limit) {
    return settings(OptimizationProblemType.CLP_LINEAR_PROGRAMMING, programme, limit);
  }

  /** The primal and the dual method, each bare, with scaling, and with scaling and presolve. */
  private static List<Contender> settings(
      OptimizationProblemType type, LinearProgramme programme, Duration limit) {
    MPModelProto model = proto(programme);
    List<Contender> all = new ArrayList<>();
    for (LpAlgorithmValues method : List.of(LpAlgorithmValues.DUAL, LpAlgorithmValues.PRIMAL)) {
      for (Setting setting :
          List.of(
              new Setting(method, ScalingValues.SCALING_OFF, PresolveValues.PRESOLVE_OFF),
              new Setting(method, ScalingValues.SCALING_ON, PresolveValues.PRESOLVE_OFF),
              new Setting(method, ScalingValues.SCALING_ON, PresolveValues.PRESOLVE_ON))) {
        all.add(new OrTools(type, setting, programme, model, limit));
      }
    }
    return all;
  }

  private static MPModelProto proto(LinearProgramme programme) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (double upper : programme.upper()) {
      model.addVariable(
          MPVariableProto.newBuilder()
              .setLowerBound(0)
              .setUpperBound(upper)
              .setObjectiveCoefficient(1));
    }
    for (int r = 0; r < programme.rows().length; r++) {
      double demand = programme.rhs()[r];
      MPConstraintProto.Builder row =
          MPConstraintProto.newBuilder().setLowerBound(demand).setUpperBound(demand);
      for (int j = 0; j < programme.variables(); j++) {
        if (programme.rows()[r][j] != 0) {
          row.addVarIndex(j).addCoefficient(programme.rows()[r][j]);
        }
      }
      model.addConstraint(row);
    }
    return model.build();
  }

  @Override
  public Attempt attempt() {
    MPSolver solver = new MPSolver("", type);
    MPSolverParameters parameters = new MPSolverParameters();
    try {
      String refusal = solver.loadModelFromProto(model);
      if (!refusal.isEmpty()) {
        return Attempt.NO_ANSWER;
      }
      solver.setTimeLimit(limit.toMillis());
      parameters.setIntegerParam(IntegerParam.LP_ALGORITHM, setting.algorithm().swigValue());
      parameters.setIntegerParam(IntegerParam.PRESOLVE, setting.presolve().swigValue());
      parameters.setIntegerParam(IntegerParam.SCALING, setting.scaling().swigValue());
      long start = System.nanoTime();
      MPSolver.ResultStatus status = solver.solve(parameters);
      long nanos = System.nanoTime() - start;
      if (status != MPSolver.ResultStatus.OPTIMAL) {
        return Attempt.NO_ANSWER;
      }
      double[] x =
          solver.createSolutionResponseProto().getVariableValueList().stream()
              .mapToDouble(Double::doubleValue)
              .toArray();
      return new Attempt(nanos, Verdict.of(programme.accepts(x)));
    } finally {
      parameters.delete();
      solver.delete();
    }
  }
}
