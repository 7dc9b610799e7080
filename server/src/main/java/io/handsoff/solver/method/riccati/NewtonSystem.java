package io.handsoff.solver.method.riccati;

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
  private final Riccati riccati;
  private final Budget budget;
  private final double[] floors;
  private final double[] gradient;
  private final double[] nothing;
  private final Point error;
  private final Point correction;

  NewtonSystem(ConicForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    riccati = new Riccati(form, budget);
    floors = new double[form.width];
    Arrays.setAll(
        floors,
        j -> (j < form.inputs ? INPUT_FLOOR : STATE_FLOOR) / form.sizeOf(j) / form.sizeOf(j));
    error = new Point(form);
    correction = new Point(form);
    gradient = new double[error.w.length];
    nothing = new double[form.slots];
  }

  /**
   * Factors the system of a point.
   *
   * @param stiffness the curvature of an equality at its size, which stands in for infinity
   * @param held per effort, a number where it is to stay as it is, and otherwise NaN or nothing
   */
  void factor(Point point, double mu, double stiffness, double[] held) {
    int end = form.blocks.length;
    for (int k = form.steps; k >= 0; k--) {
      int first = end;
      while (first > 0 && form.blocks[first - 1].step == k) {
        first--;
      }
      budget.spend((long) form.width * form.width * (form.states + end - first) / 2 + 100);
      riccati.begin(k, floors, mu / form.shrink(k) / form.shrink(k));
      for (int i = 0, j = k * form.inputs; i < form.inputs && j < held.length; i++, j++) {
        riccati.addAxis(
            i, Double.isNaN(held[j]) ? 0 : HELD * stiffness / form.sizeOf(i) / form.sizeOf(i));
      }
      for (int b = first; b < end; b++) {
        form.blocks[b].factor(point, stiffness, riccati);
      }
      riccati.end();
      end = first;
    }
  }

  /**
   * The direction that takes a share off some residuals, and would change the slacks as wanted if
   * their multipliers stood still.
   */
  void solve(Point residual, double share, double[] wanted, Point direction) {
    budget.spend(form.work(3));
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] = share * residual.w[j];
    }
    for (Block block : form.blocks) {
      block.pull(residual, share, wanted, gradient, direction);
    }
    riccati.solve(gradient, residual.costates, share, direction);
    for (Block block : form.blocks) {
      block.recover(residual, share, wanted, direction);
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
    Arrays.fill(error.w, 0);
    Arrays.fill(error.s, 0);
    // All other defects are rounding, which a growing mode would amplify.
    int missed = Math.max(1, form.stages.junction());
    Arrays.fill(error.costates, 0, missed * form.states, 0);
    Arrays.fill(error.costates, (missed + 1) * form.states, error.costates.length, 0);
    solve(error, 1, nothing, correction);
    correction.tau = point.tau;
    return correction;
  }
}
