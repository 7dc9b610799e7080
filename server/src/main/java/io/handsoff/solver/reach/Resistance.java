package io.handsoff.solver.reach;

import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;

import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.lp.simplex.TightestDirection;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;

/**
 * What the inputs can do for a state that has no plan: push against the direction in which it is
 * too far out.
 */
public final class Resistance {

  /** The direction is sought in a table of at most this many numbers. */
  private static final int CELLS = 200_000;

  private Resistance() {}

  /**
   * The direction in which the state of stages with a table is furthest out. Any other that shows
   * the lack of a plan would depend on the engine, and could drive a healthy mode away.
   */
  public static Multipliers furthestOut(Stages stages, Columns columns, int cap, Budget budget) {
    double[] demand = stages.demand(budget);
    double[] along =
        Vectors.isFinite(demand)
            ? demand
            : columns.part().rhs(Vectors.unitMax(stages.start().deviation()));
    if (!(Vectors.maxAbs(along) > 0)) {
      return Multipliers.NONE;
    }
    double[] direction = Vectors.unit(Vectors.unitMax(along));
    if (along.length == 1) {
      return Multipliers.of(direction);
    }
    int steps = Math.min(cap, Math.max(along.length, CELLS / (along.length * stages.inputs())));
    return Multipliers.of(
        TightestDirection.of(
            columns.table(steps, columns.table(), budget),
            steps,
            Reach.finite(stages.at(0).fuelBounds()),
            direction,
            direction,
            budget));
  }

  /**
   * Per input or group, the effort that alone would make up at once what the stages lack along a
   * ray. It is zero for one whose hold on that direction is only rounding, since its sign would
   * mean nothing.
   */
  public static double[] efforts(Stages stages, Multipliers ray, Budget budget) {
    int steps =
        stages.isEndless() ? Math.max(Math.max(1, stages.steps()), ray.steps()) : stages.steps();
    Costates costates =
        new Costates(
            stages,
            // The price of a change limit would cancel that of the input that it holds back.
            ray.without(each -> stages.at(each.step()).limits()[each.limit()].limitsChange()),
            steps,
            budget);
    Trajectory idle =
        Trajectory.of(stages, new Candidate(Vectors.NONE, Vectors.NONE, ray), steps, budget);
    double lack =
        Math.abs(
            Vectors.dot(ray.growing(), idle.miss())
                + Vectors.dot(ray.end(), idle.shortfall(stages.end())));
    lack = Double.isNaN(lack) ? Double.POSITIVE_INFINITY : Math.max(Double.MIN_NORMAL, lack);
    double[] worth = Arrays.copyOf(costates.worth(), stages.inputs());
    double[][] drive = stages.at(0).step().backDrive();
    for (int i = 0; i < worth.length; i++) {
      double most =
          costates.terms()[i]
              + Vectors.norm(ray.growing())
                  * Vectors.norm(Matrices.times(drive, Vectors.axis(worth.length, i)));
      worth[i] = Math.abs(worth[i]) > NO_HOLD * most ? worth[i] : 0;
    }
    double[] lengths = Vectors.absolute(worth);
    for (int[] group : stages.at(0).groups().members()) {
      for (int i : group) {
        lengths[i] = Groups.size(group, worth, 0);
      }
    }
    double[] efforts = new double[worth.length];
    for (int i = 0; i < worth.length; i++) {
      efforts[i] =
          worth[i] == 0
              ? 0
              : Math.min(Double.MAX_VALUE / worth.length, lack / lengths[i])
                  * (worth[i] / lengths[i]);
    }
    return efforts;
  }
}
