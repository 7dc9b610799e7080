package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;

/**
 * A plant with the room that its inputs have around one trim: what can be reached, and how to
 * resist.
 */
public record Steering(PlantColumns tables, Bounds bounds) {
  public PreparedPlant plant() {
    return tables.plant();
  }

  /** The reach that the growing modes leave, or none at all if one-way inputs cannot push back. */
  public Reach reach(double[] deviation, Budget budget) {
    Reach reach = growingReach(deviation, budget);
    Columns columns = tables.antiStable();
    if (reach.isLost() || columns == null || bounds.leastRoom() > 0) {
      return reach;
    }
    double[] escape = OneWay.escape(plant(), columns, bounds, deviation, budget);
    return escape == null ? reach : new Reach(0, escape, true);
  }

  Reach growingReach(double[] deviation, Budget budget) {
    Columns growing = tables.growing();
    return growing == null ? Reach.UNLIMITED : Reach.of(growing, bounds, deviation, budget);
  }

  /** Whether the state could be that many times further out and still be steered to the target. */
  public boolean hasMargin(double[] deviation, double factor, Budget budget) {
    Columns growing = tables.growing();
    if (growing == null) {
      return plant().growing().isPresent();
    }
    // The plan of least energy, v(k) = G_k' b, never exceeds |G_0| |b|.
    double peak =
        Matrices.frobenius(growing.part().drive()) * Vectors.norm(growing.part().rhs(deviation));
    return factor * peak <= bounds.leastRoom()
        || growingReach(deviation, budget).factor() >= factor;
  }

  Finding infeasible(Reach reach, double[] deviation, Stats stats) {
    String detail =
        reach.factor() == 0
            ? "No input can push against the escape direction, and the state is out along it: add an input that acts the other way, or change the target."
            : "The state is "
                + Fields.show(1 / reach.factor(), 4)
                + " times as far out as the inputs can recover from (reach "
                + Fields.show(reach.factor(), 4)
                + "): widen the input bounds by more than that factor, or start nearer the target.";
    return new Finding.Unplanned(
        Outcome.INFEASIBLE,
        detail,
        reach.direction(),
        plant().effortAgainst(reach.direction(), deviation),
        stats);
  }

  Finding tooShort(String detail, double[] direction, double[] deviation, Stats stats) {
    return new Finding.Unplanned(
        Outcome.HORIZON_TOO_SHORT,
        detail,
        new double[0],
        plant().effortAgainst(Vectors.unit(direction), deviation),
        stats);
  }
}
