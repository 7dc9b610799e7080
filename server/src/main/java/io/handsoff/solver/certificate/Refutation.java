package io.handsoff.solver.certificate;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;

/** The proof that some stages have no plan. Only the certificate makes one. */
public final class Refutation {

  private final Stages stages;
  private final Multipliers ray;
  private final double[] direction;

  Refutation(Stages stages, Multipliers ray, Budget budget) {
    this.stages = stages;
    this.ray = ray;
    double[] costate =
        new Costates(
                stages,
                ray,
                Math.max(
                    stages.isEndless() ? stages.junction() : stages.steps(),
                    ray.steps() - (stages.isEndless() ? 0 : 1)),
                budget)
            .plain(0);
    direction = Vectors.norm(costate) > 0 ? Vectors.unit(costate) : costate;
  }

  public Stages stages() {
    return stages;
  }

  public Multipliers ray() {
    return ray;
  }

  /** The direction among the plant's states, of length 1, in which the start lies too far out. */
  public double[] direction() {
    return direction;
  }
}
