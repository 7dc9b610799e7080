package io.handsoff.solver.reach;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_OUT;

import io.handsoff.solver.certificate.Pushes;
import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.ColumnTable;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.simplex.DualSimplexEngine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Stages;
import org.jspecify.annotations.Nullable;

/** Looks for a direction along which the state is out and no input ever pushes back. */
public final class OneWay {

  private OneWay() {}

  /** Such a direction among the multipliers of z, for stages that have a table, if one is found. */
  public static double @Nullable [] escape(Stages stages, Columns columns, Budget budget) {
    double[] demand = stages.demand(budget);
    if (!(Vectors.norm(demand) > 0)) {
      return null;
    }
    Pushes all = new Pushes(stages, columns, budget);
    double[] wanted = Matrices.times(all.across(), Vectors.unit(demand));
    if (!(Vectors.norm(wanted) > CLEARLY_OUT)) {
      return null;
    }
    double[][] pushes = all.oneWay();
    if (pushes.length == 0) {
      return Matrices.times(wanted, all.across());
    }
    Programme programme =
        new Programme(
            ColumnTable.of(Matrices.transpose(pushes), 1, 1),
            pushes.length,
            new Bounds(new double[1], new double[] {Double.POSITIVE_INFINITY}),
            wanted);
    return new DualSimplexEngine().solve(DualPoint.origin(programme, budget), budget)
            instanceof Engine.Result.Unbounded ray
        ? Matrices.times(ray.direction(), all.across())
        : null;
  }
}
