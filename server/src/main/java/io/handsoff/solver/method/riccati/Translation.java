package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Between the points of a conic form and the plans and multipliers of its stages, both ways. */
final class Translation {
  private final ConicForm form;
  private final Stages stages;

  Translation(ConicForm form) {
    this.form = form;
    stages = form.stages;
  }

  /** The efforts of a point over the horizon. */
  double[] efforts(Point point) {
    double[] efforts = new double[form.horizon * form.inputs];
    for (int k = 0, j = 0; k < form.horizon; k++) {
      for (int i = 0; i < form.inputs; i++) {
        efforts[j++] = point.w[k * form.width + i] / point.tau;
      }
    }
    return efforts;
  }

  /** Its z at the end, where that is free. */
  double[] last(Point point) {
    int at = form.horizon * form.width + form.inputs;
    return Vectors.scaled(
        1 / point.tau,
        Arrays.copyOfRange(point.w, at, at + (stages.end().pinned() ? 0 : stages.growing())));
  }

  /**
   * Gives a point the variables of a plan, from the given start. Its states are those that the
   * certificate will find.
   */
  void place(Point point, Candidate plan, int steps, Budget budget) {
    int m = form.inputs;
    double[] efforts = plan.efforts();
    Trajectory path = form.states == 0 ? null : Trajectory.of(stages, plan, steps, budget);
    for (int k = 0; k <= form.steps; k++) {
      int at = k * form.width;
      for (int i = 0; i < m; i++) {
        point.w[at++] = k * m < efforts.length ? point.tau * efforts[k * m + i] : 0;
      }
      if (path != null) {
        double[] coordinates = k == 0 ? stages.first() : path.coordinates();
        for (int r = 0; r < form.kept; r++) {
          point.w[at++] = point.tau * coordinates[k * stages.states() + r];
        }
        for (int input : form.slow) {
          point.w[at++] = point.tau * path.effort(k - 1, input);
        }
      }
    }
  }

  /**
   * The multipliers of a point.
   *
   * @param tau the point's, or 1 for a ray
   * @param firstCostate as its residual gave it
   */
  Multipliers multipliers(Point point, double tau, double[] firstCostate) {
    if (form.coupling instanceof EndRows rows) {
      return rows.end().multipliers(Vectors.scaled(1 / tau, point.costates), List.of());
    }
    int junction = stages.junction();
    double[] y =
        junction == 0
            ? firstCostate
            : Arrays.copyOfRange(
                point.costates, junction * form.states, (junction + 1) * form.states);
    double[] end = new double[stages.end().rows().length];
    List<Multipliers.OfLimit> limits = new ArrayList<>();
    int step = 0;
    double unit = tau;
    for (int b = 0; b < form.blocks.size(); b++) {
      Block block = form.blocks.get(b);
      if (block.limit() == Block.OWN || block.limit() == Block.PINNED) {
        continue;
      }
      unit =
          block.step() == step || stages.alpha() == 1
              ? unit
              : tau * Math.pow(stages.alpha(), block.step());
      step = block.step();
      double value = block.side() * form.multiplier(point, b, 0) / unit;
      if (block.limit() <= Block.END) {
        end[Block.END - block.limit()] = -value;
        continue;
      }
      Block next = b + 1 < form.blocks.size() ? form.blocks.get(b + 1) : null;
      if (next != null && next.step() == step && next.limit() == block.limit()) {
        value -= form.multiplier(point, ++b, 0) / unit;
      }
      double penalty = stages.at(step).limits()[block.limit()].penalty();
      value = Math.max(-penalty, Math.min(penalty, value));
      double[] along = new double[block.g().length - 1];
      for (int r = 0; r < along.length; r++) {
        along[r] = -form.multiplier(point, b, r + 1) / unit;
      }
      double length = along.length == 0 ? 0 : Vectors.norm(along) * (1 + 8 * Vectors.EPSILON);
      if (value != 0) {
        limits.add(
            new Multipliers.OfLimit(
                step,
                block.limit(),
                value,
                length > Math.abs(value) ? Vectors.scaled(value / length, along) : along));
      }
    }
    return new Multipliers(
        Vectors.scaled(
            1 / (tau * Math.pow(stages.alpha(), junction)), Arrays.copyOf(y, stages.growing())),
        end,
        limits);
  }

  /**
   * Turns an earlier plan and its multipliers into a point on the boundary of the cones. A mix of
   * it with a little of the cold start is inside them, and far along the path.
   *
   * @param point must be zero
   * @param residual is used up
   */
  void write(Candidate earlier, Point point, Point residual, Budget budget) {
    int steps = Math.max(form.steps, earlier.span(stages));
    point.tau = 1;
    place(point, earlier, steps, budget);
    if (form.coupling instanceof EndRows rows) {
      Vectors.addTo(point.costates, 1, rows.end().ofRows(earlier.multipliers(), budget));
    } else {
      placeCostates(earlier.multipliers(), steps, point, budget);
      placeMultipliers(earlier.multipliers(), point);
    }
    // The remaining multipliers are whatever balances the others: first those of remembered inputs.
    budget.spend(form.work(4));
    form.residual(point, 1, residual);
    if (form.slow.length > 0) {
      for (int k = 1; k <= form.steps; k++) {
        for (int r = form.kept; r < form.states; r++) {
          point.costates[k * form.states + r] = -residual.w[k * form.width + form.inputs + r];
        }
      }
      form.residual(point, 1, residual);
    }
    for (int b = 0; b < form.blocks.size(); b++) {
      if (form.blocks.get(b).limit() == Block.PINNED) {
        form.setMultiplier(
            point,
            b,
            0,
            -residual.w[form.horizon * form.width + form.blocks.get(b).g()[0].columns()[0]]);
      }
    }
    for (Batch batch : form.batches) {
      if (batch.blocks[0].limit() == Block.OWN) {
        batch.balance(point, residual.w);
      }
      batch.settle(point, residual);
    }
  }

  private void placeCostates(Multipliers given, int steps, Point point, Budget budget) {
    Costates costates = new Costates(stages, given, steps, budget);
    for (int k = 1; k <= form.steps; k++) {
      for (int r = 0; r < form.kept; r++) {
        point.costates[k * form.states + r] =
            form.growth(k) * costates.all()[k * stages.states() + r];
      }
    }
  }

  private void placeMultipliers(Multipliers given, Point point) {
    List<Multipliers.OfLimit> limits = given.limits();
    double[] end = Arrays.copyOf(given.end(), stages.end().rows().length);
    int first = 0;
    for (int b = 0; b < form.blocks.size(); b++) {
      Block block = form.blocks.get(b);
      double growth = form.growth(block.step());
      if (block.limit() <= Block.END && block.limit() != Block.PINNED) {
        form.setMultiplier(point, b, 0, -growth * end[Block.END - block.limit()]);
      }
      while (first < limits.size() && limits.get(first).step() < block.step()) {
        first++;
      }
      for (int i = first; i < limits.size() && limits.get(i).step() == block.step(); i++) {
        Multipliers.OfLimit each = limits.get(i);
        if (each.limit() == block.limit()) {
          double value = growth * each.value() * block.side();
          form.setMultiplier(
              point, b, 0, block.kind() == Block.Kind.EQUALITY ? value : Math.max(0, value));
          for (int r = 1; r < block.g().length && r <= each.along().length; r++) {
            form.setMultiplier(point, b, r, -growth * each.along()[r - 1]);
          }
        }
      }
    }
  }
}
