package io.handsoff.bench.solver;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolver.OptimizationProblemType;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPSolverParameters.IntegerParam;
import com.google.ortools.linearsolver.MPSolverParameters.LpAlgorithmValues;
import com.google.ortools.linearsolver.MPSolverParameters.PresolveValues;
import com.google.ortools.linearsolver.MPSolverParameters.ScalingValues;
import com.google.ortools.linearsolver.MPVariableProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** GLOP or CLP, through OR-Tools. */
record OrTools(
    OptimizationProblemType type, Setting setting, LinearProgramme programme, MPModelProto model)
    implements Contender {
  static {
    Loader.loadNativeLibraries();
  }

  record Setting(LpAlgorithmValues algorithm, ScalingValues scaling, PresolveValues presolve) {}

  static List<Contender> glop(LinearProgramme programme) {
    return settings(OptimizationProblemType.GLOP_LINEAR_PROGRAMMING, programme);
  }

  static List<Contender> clp(LinearProgramme programme) {
    return settings(OptimizationProblemType.CLP_LINEAR_PROGRAMMING, programme);
  }

  /** The primal and the dual method, each bare, with scaling, and with scaling and presolve. */
  private static List<Contender> settings(OptimizationProblemType type, LinearProgramme programme) {
    MPModelProto model = proto(programme);
    List<Contender> all = new ArrayList<>();
    for (int level : new int[] {1, 0, 2}) {
      ScalingValues scaling = level > 0 ? ScalingValues.SCALING_ON : ScalingValues.SCALING_OFF;
      PresolveValues presolve =
          level > 1 ? PresolveValues.PRESOLVE_ON : PresolveValues.PRESOLVE_OFF;
      for (LpAlgorithmValues method : List.of(LpAlgorithmValues.DUAL, LpAlgorithmValues.PRIMAL)) {
        all.add(new OrTools(type, new Setting(method, scaling, presolve), programme, model));
      }
    }
    return all;
  }

  static MPModelProto proto(LinearProgramme programme) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (LinearProgramme.Variable variable : programme.variables()) {
      model.addVariable(
          MPVariableProto.newBuilder()
              .setLowerBound(variable.lower())
              .setUpperBound(variable.upper())
              .setObjectiveCoefficient(variable.cost()));
    }
    for (LinearProgramme.Range range : programme.rows()) {
      MPConstraintProto.Builder row =
          MPConstraintProto.newBuilder().setLowerBound(range.lower()).setUpperBound(range.upper());
      Arrays.stream(range.variables()).forEach(row::addVarIndex);
      Arrays.stream(range.weights()).forEach(row::addCoefficient);
      model.addConstraint(row);
    }
    return model.build();
  }

  static double[] values(MPSolutionResponse response) {
    return response.getVariableValueList().stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Override
  public Attempt attempt(Duration limit) {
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
      return programme.judge(nanos, values(solver.createSolutionResponseProto()));
    } finally {
      parameters.delete();
      solver.delete();
    }
  }
}
