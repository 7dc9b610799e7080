package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;
import java.util.List;

/**
 * Turns an earlier plan and its multipliers into a point on the boundary of the cones. A mix of it
 * with a little of the cold start is inside them, and far along the path.
 */
final class WarmStart {

  private WarmStart() {}

  /** Writes the point, which must be zero, and uses up the other. */
  static void write(ConicForm form, Candidate earlier, Point point, Point residual, Budget budget) {
    Stages stages = form.stages;
    int steps =
        stages.isEndless()
            ? Math.max(
                Math.max(form.steps, stages.steps()),
                Math.max(earlier.multipliers().steps(), earlier.steps(form.inputs)))
            : stages.steps();
    point.tau = 1;
    form.place(point, Trajectory.of(stages, earlier, steps, budget));
    Costates costates = new Costates(stages, earlier.multipliers(), steps, budget);
    for (int k = 1; k <= form.steps; k++) {
      for (int r = 0; r < form.kept; r++) {
        point.costates[k * form.states + r] = form.growth(k) * costates.at(k)[r];
      }
    }
    placeMultipliers(form, earlier.multipliers(), point);
    // The remaining multipliers are whatever balances the others: first those of remembered inputs.
    budget.spend(form.work(4));
    form.residual(point, 1, residual);
    for (int k = 1; k <= form.steps; k++) {
      for (int r = form.kept; r < form.states; r++) {
        point.costates[k * form.states + r] = -residual.w[k * form.width + form.inputs + r];
      }
    }
    form.residual(point, 1, residual);
    for (Block block : form.blocks) {
      if (block.limit == Block.OWN || block.limit == Block.PINNED) {
        block.balance(point, residual.w);
      }
      block.settle(point, residual);
    }
  }

  private static void placeMultipliers(ConicForm form, Multipliers given, Point point) {
    List<Multipliers.OfLimit> limits = given.limits();
    double[] end = Arrays.copyOf(given.end(), form.stages.end().rows().length);
    int first = 0;
    for (Block block : form.blocks) {
      double growth = form.growth(block.step);
      if (block.limit <= Block.END && block.limit != Block.PINNED) {
        point.z[block.at] = -growth * end[Block.END - block.limit];
      }
      while (first < limits.size() && limits.get(first).step() < block.step) {
        first++;
      }
      for (int i = first; i < limits.size() && limits.get(i).step() == block.step; i++) {
        Multipliers.OfLimit each = limits.get(i);
        if (each.limit() == block.limit) {
          double value = growth * each.value() * (block instanceof HalfSpace side ? side.sign : 1);
          point.z[block.at] = block.degree() == 0 ? value : Math.max(0, value);
          for (int r = 1; r < block.rows() && r <= each.along().length; r++) {
            point.z[block.at + r] = -growth * each.along()[r - 1];
          }
        }
      }
    }
  }
}
