package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import org.jspecify.annotations.Nullable;

/** A plant with the room that its inputs have around one trim: all that a search needs. */
public record Steering(PlantColumns tables, Bounds bounds) {
  public PreparedPlant plant() {
    return tables.plant();
  }

  /**
   * The optimal plan from a state, or the best within the cap, or why there is none.
   *
   * @param earlier what is left of an earlier plan, which is tried first
   */
  public Finding find(
      double[] deviation, int cap, EngineKind engine, @Nullable Candidate earlier, Budget budget) {
    Columns columns = tables.antiStable();
    double[] rhs = plant().part().rhs(deviation);
    if (columns == null || Vectors.maxAbs(rhs) == 0) {
      return new Finding.Planned(Candidate.idle(rhs.length), true, "", Stats.NONE);
    }
    if (!Vectors.isFinite(deviation)) {
      return Finding.Unplanned.illConditioned("the distance to the target overflows", Stats.NONE);
    }
    HorizonSearch search = new HorizonSearch(this, columns, deviation, rhs, cap, budget);
    return earlier == null ? search.cold(engine) : search.warm(engine, earlier);
  }

  public Reach reach(double[] deviation, Budget budget) {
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
    return factor * peak <= bounds.leastRoom() || reach(deviation, budget).factor() >= factor;
  }

  /**
   * Whether a state has a plan. Only one-way inputs can lack one where no growing mode forbids it.
   */
  public boolean hasPlan(double[] deviation, int cap, Budget budget) {
    return find(deviation, cap, EngineKind.DUAL_SIMPLEX, null, budget) instanceof Finding.Planned;
  }

  Finding infeasible(Reach reach, double[] deviation, Stats stats) {
    String detail =
        reach.factor() == 0
            ? "No input can push against the escape direction, and the state drifts away along it: add an input that acts the other way, or change the target."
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
