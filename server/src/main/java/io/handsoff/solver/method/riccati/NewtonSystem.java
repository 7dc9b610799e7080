package io.handsoff.solver.method.riccati;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;

import io.handsoff.solver.numerics.Budget;
import java.util.Arrays;

/**
 * The linearised conditions of optimality at one iterate, factored once and solved several times.
 */
final class NewtonSystem {

  /**
   * Every variable gets this share of the barrier's curvature at its size, so that none is free.
   */
  private static final double INPUT_FLOOR = 1e-9;

  private static final double STATE_FLOOR = 1e-14;

  /**
   * An effort that is held is this much stiffer than an equality. Were it fixed, nothing would
   * check a growing mode.
   */
  private static final double HELD = 1e14;

  private final ConicForm form;

  private final Budget budget;
  private final double[] floors;
  private final double[] gradient;
  private final double[] curvature;
  private final double[][][] nothing;
  private final Point error;
  private final Point correction;

  NewtonSystem(ConicForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    floors = new double[form.variables()];
    for (int j = 0; j < form.width; j++) {
      double floor =
          (j < form.inputs ? INPUT_FLOOR : STATE_FLOOR) / form.sizeOf(j) / form.sizeOf(j);
      for (int k = 0; k <= form.steps; k++) {
        floors[k * form.width + j] = floor / form.shrink(k) / form.shrink(k);
      }
    }
    curvature = new double[floors.length];
    error = new Point(form);
    correction = new Point(form);
    gradient = new double[error.w.length];
    nothing = form.slacks();
  }

  /**
   * Factors the system of a point.
   *
   * @param stiffness the curvature of an equality at its size, which stands in for infinity
   * @param held per effort, a number where it is to stay as it is, and otherwise NaN or nothing
   */
  void factor(Point point, double mu, double stiffness, double[] held) {
    budget.spend(form.work(1));
    for (int j = 0; j < curvature.length; j++) {
      curvature[j] = mu * floors[j] + NEGLIGIBLE;
    }
    for (int i = 0; i < form.inputs; i++) {
      double weight = HELD * stiffness / form.sizeOf(i) / form.sizeOf(i);
      for (int j = i, at = i; j < held.length; j += form.inputs, at += form.width) {
        curvature[at] += Double.isNaN(held[j]) ? 0 : weight;
      }
    }
    for (Batch batch : form.batches) {
      batch.scale(point, stiffness, curvature);
    }
    form.coupling.factor(curvature);
  }

  /**
   * The direction that takes a share off some residuals, and would change the slacks as wanted if
   * their multipliers stood still.
   */
  void solve(Point residual, double share, double[][][] wanted, Point direction) {
    budget.spend(form.work(3));
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] = share * residual.w[j];
    }
    for (Batch batch : form.batches) {
      batch.pull(residual, share, wanted[batch.index], gradient, direction);
    }
    form.coupling.solve(gradient, residual.costates, share, direction);
    for (Batch batch : form.batches) {
      batch.recover(residual, share, wanted[batch.index], direction);
    }
  }

  /**
   * Takes out of such a direction most of what rounding and the stand-ins for infinity have left in
   * it.
   */
  void refine(Point residual, double share, Point direction) {
    budget.spend(form.work(2));
    form.residual(direction, 0, error);
    error.add(share, residual);
    solve(error, 1, nothing, correction);
    direction.add(1, correction);
  }

  /**
   * The least move, in the barrier's own measure, that meets the primal equations from a point on a
   * trajectory.
   */
  Point projection(Point point) {
    budget.spend(form.work(2));
    form.residual(point, point.tau, error);
    error.clearPrimal();
    if (form.states > 0) {
      // All other defects are rounding, which a growing mode would amplify.
      int missed = Math.max(1, form.stages.junction());
      Arrays.fill(error.costates, 0, missed * form.states, 0);
      Arrays.fill(error.costates, (missed + 1) * form.states, error.costates.length, 0);
    }
    solve(error, 1, nothing, correction);
    correction.tau = point.tau;
    return correction;
  }
}
