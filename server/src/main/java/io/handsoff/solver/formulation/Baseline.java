package io.handsoff.solver.formulation;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Outcome;

/** The textbook problem of the paper's Example 1: a transfer of the whole state, under alpha. */
final class Baseline {
  private final PlantColumns tables;
  private final TransferTable equations;

  Baseline(PlantColumns tables, int steps, Budget budget) {
    this.tables = tables;
    SplitPlant plant = tables.split();
    Fields.requireAtMost(
        "options.horizon",
        steps,
        TransferTable.maxSteps(plant.checked(), 0, plant.alpha(), tables.limits()),
        "steps for the whole state");
    equations = new TransferTable(plant, steps, new double[0][], budget);
  }

  Finding find(Start start, EngineKind engine, Budget budget) {
    Transfer transfer = new Transfer(equations, start, new double[0], false, budget);
    Finding finding = transfer.find(engine, null);
    if (finding instanceof Finding.Planned plan && plan.candidate().columns().length > 0) {
      return new Finding.Planned(
          plan.optimum(),
          Outcome.FEASIBLE,
          "These inputs bring the whole state to the target in "
              + equations.steps
              + " steps. The default horizon rule lets the stable modes decay by themselves, which may cost less.",
          plan.stats());
    }
    if (finding.outcome() != Outcome.HORIZON_TOO_SHORT) {
      return finding;
    }
    double[] deviation = start.deviation();
    Steering steering = new Steering(tables, start.setpoint().bounds());
    Reach reach = Vectors.isFinite(deviation) ? steering.reach(deviation, budget) : Reach.UNLIMITED;
    return reach.isLost()
        ? steering.infeasible(reach, deviation, finding.stats())
        : new Finding.Unplanned(
            Outcome.HORIZON_TOO_SHORT,
            "No plan brings the whole state to the target in "
                + equations.steps
                + " steps: raise the horizon, or use the default rule, which lets the stable modes decay by themselves.",
            new double[0],
            resisting(deviation, transfer),
            finding.stats());
  }

  /**
   * The anti-stable modes come first. Pushing for the stable ones, which would decay anyway, can
   * carry the others out of reach.
   */
  private double[] resisting(double[] deviation, Transfer transfer) {
    PreparedPlant plant = tables.plant();
    double[] rhs = plant.part().rhs(Vectors.unitMax(deviation));
    return Vectors.maxAbs(rhs) > 0
        ? plant.effortAgainst(Vectors.unit(plant.part().direction(rhs)), deviation)
        : transfer.efforts();
  }

  long bytes() {
    return equations.bytes();
  }
}
