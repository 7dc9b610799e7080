package io.handsoff.bench.service;

import io.handsoff.v1.Constraint;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Options;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.TimeDomain;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * The spacecraft and its formations on the wire: continuous plants with even bounds and hard limits
 * on the state.
 */
final class Messages {
  private Messages() {}

  static Problem problem(io.handsoff.solver.problem.Problem problem) {
    return Problem.newBuilder()
        .setPlant(
            Plant.newBuilder()
                .addAllA(rows(problem.plant().a()))
                .addAllB(rows(problem.plant().b()))
                .setTime(TimeDomain.TIME_DOMAIN_CONTINUOUS)
                .setSamplePeriod(problem.plant().samplePeriod()))
        .setAlpha(problem.alpha().orElseThrow())
        .addAllInputMax(values(problem.inputMax()))
        .addAllConstraints(problem.constraints().stream().map(Messages::constraint).toList())
        .build();
  }

  private static Constraint constraint(io.handsoff.solver.problem.Constraint given) {
    Constraint.Builder constraint = Constraint.newBuilder().addAllState(values(given.state()));
    given.min().ifPresent(constraint::setMin);
    given.max().ifPresent(constraint::setMax);
    return constraint.build();
  }

  /** A request for the dual-simplex engine. */
  static SolveRequest solve(io.handsoff.solver.problem.Problem problem, double[] state) {
    return SolveRequest.newBuilder()
        .setProblem(problem(problem))
        .addAllState(values(state))
        .setOptions(Options.newBuilder().setEngine(Engine.ENGINE_DUAL_SIMPLEX))
        .build();
  }

  static List<Double> values(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  static double[][] matrix(List<Vector> rows) {
    return rows.stream().map(row -> array(row.getValuesList())).toArray(double[][]::new);
  }

  static List<Vector> rows(double[][] matrix) {
    return Arrays.stream(matrix)
        .map(row -> Vector.newBuilder().addAllValues(values(row)).build())
        .toList();
  }
}
