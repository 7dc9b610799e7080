package io.handsoff.solver.method.riccati;

import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;

/**
 * Turns an interior point into a plan with exact zeros and exact bounds. Merely cutting small
 * inputs off would miss the end, so those that are idle or at a bound are fixed there, and the rest
 * are solved for.
 */
final class Rounding {

  /** No effort is moved by more than this share of the largest. */
  private static final double FURTHEST = 1e-4;

  /** Where penalties are nearly all of the cost, this share of them stands in for the fuel. */
  private static final double OF_PENALTIES = 1e-6;

  /** A group this near its bound is put on it. */
  private static final double AT_BOUND = 1e-11;

  /** A row that is within this share of its size of its bound is drawn onto it. */
  private static final double ON_BOUND = 1e-9;

  /**
   * In a projection the equalities are this much stiffer than the rows that bind, and nothing is
   * very soft.
   */
  private static final double PROJECTING = 1e4;

  private final ConicForm form;
  private final Translation translation;
  private final Budget budget;
  private final Point scratch;
  private final CentralPath path;

  /** Per effort, what it is worth, over its alpha^k. */
  private final double[] worth;

  /** The most fuel of any one step. */
  private final double fuel;

  Rounding(ConicForm form, CentralPath path, Budget budget) {
    this.budget = budget;
    translation = new Translation(form);
    this.form = form;
    this.path = path;
    Point point = path.best();
    budget.reserve(form.pointBytes());
    scratch = new Point(form);
    double[] forces = scratch.w;
    for (Batch batch : form.batches) {
      if (batch.blocks[0].limit() == Block.OWN) {
        batch.push(point.z[batch.index], forces);
      }
    }
    int m = form.inputs;
    worth = new double[form.horizon * m];
    double most = 0;
    double growth = 1;
    for (int k = 0; k < form.horizon; k++, growth *= form.stages.alpha()) {
      for (int i = 0; i < m; i++) {
        worth[k * m + i] =
            (form.costs[k * form.width + i] + forces[k * form.width + i] / point.tau) / growth;
        most =
            Math.max(
                most,
                form.scales.gains().units()[i] * Math.abs(point.w[k * form.width + i]) / point.tau);
      }
    }
    fuel =
        Math.max(
            most,
            Math.min(form.scales.fuel(), OF_PENALTIES * form.cost(point) / point.tau / growth));
  }

  /**
   * The plan in which an effort is fixed where its price says so more clearly than its value denies
   * it.
   *
   * @param caution the price must be that many times clearer
   */
  Candidate plan(double caution, Multipliers multipliers) {
    int m = form.inputs;
    double[] efforts = translation.efforts(path.best());
    double[] values = Vectors.filled(efforts.length, Double.NaN);
    for (int k = 0; k < form.horizon; k++) {
      Stage stage = form.stages.at(k);
      for (int i = 0, j = k * m; i < m; i++, j++) {
        double weight = stage.weights()[i];
        double kink =
            Math.abs(worth[j]) <= weight
                ? stage.rest(i)
                : worth[j] > 0 ? stage.upper()[i] : stage.lower()[i];
        double margin =
            kink == 0
                ? weight
                    - (stage.upper()[i] == 0
                        ? -worth[j]
                        : stage.lower()[i] == 0 ? worth[j] : Math.abs(worth[j]))
                : Math.abs(worth[j] - Math.copySign(weight, kink));
        if (form.fixed[j]) {
          values[j] = form.given[j];
        } else if (!stage.groups().grouped()[i]
            && isThere(i, Math.abs(efforts[j] - kink), margin, caution)) {
          values[j] = kink;
        }
      }
      for (int[] group : stage.groups().members()) {
        if (!form.fixed[k * m + group[0]]
            && isThere(
                group[0],
                Groups.size(group, efforts, k * m),
                stage.weights()[group[0]] - Groups.size(group, worth, k * m),
                caution)) {
          for (int i : group) {
            values[k * m + i] = 0;
          }
        }
      }
    }
    Candidate plan = projected(efforts, values, multipliers);
    for (int k = 0; k < form.horizon; k++) {
      clamp(form.stages.at(k), plan.efforts(), values, k * m);
    }
    return plan;
  }

  /**
   * The plan with some more efforts fixed at given values, and the others moved to make up for
   * that.
   */
  private Candidate projected(double[] efforts, double[] values, Multipliers multipliers) {
    Point best = path.best();
    path.newton.factor(best, path.stiffness(), PROJECTING * path.stiffness(), values);
    Candidate plan = new Candidate(holding(efforts, values), translation.last(best), multipliers);
    scratch.set(best);
    for (Batch batch : form.batches) {
      if (batch instanceof HalfSpaces sides) {
        sides.snap(scratch, ON_BOUND);
      }
    }
    for (int pass = 0; pass < 2; pass++) {
      translation.place(scratch, plan, Math.max(form.steps, form.stages.steps()), budget);
      Point move = path.newton.projection(scratch);
      double[] moved = holding(Vectors.plus(plan.efforts(), 1, translation.efforts(move)), values);
      // Over a long coast to a free end, a move of z is only the rounding that has grown there.
      double[] last = translation.last(move);
      boolean grown = !(Vectors.norm(last) <= Vectors.norm(plan.last()));
      plan =
          new Candidate(
              moved, grown ? plan.last() : Vectors.plus(plan.last(), 1, last), multipliers);
    }
    return plan;
  }

  private static double[] holding(double[] efforts, double[] values) {
    for (int j = 0; j < values.length; j++) {
      efforts[j] = Double.isNaN(values[j]) ? efforts[j] : values[j];
    }
    return efforts;
  }

  private boolean isThere(int input, double distance, double margin, double caution) {
    double unit = form.scales.gains().units()[input];
    return caution * distance * unit / fuel < Math.min(FURTHEST, margin / unit);
  }

  private static void clamp(Stage stage, double[] efforts, double[] values, int at) {
    for (int[] group : stage.groups().members()) {
      double share = stage.upper()[group[0]] / Groups.size(group, efforts, at);
      for (int i : group) {
        efforts[at + i] *= share < 1 + AT_BOUND ? share : 1;
      }
    }
    for (int i = 0; i < stage.lower().length; i++) {
      efforts[at + i] =
          Double.isNaN(values[at + i])
              ? Math.max(stage.lower()[i], Math.min(stage.upper()[i], efforts[at + i]))
              : values[at + i];
    }
  }
}
