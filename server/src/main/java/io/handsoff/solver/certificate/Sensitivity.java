package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.PLANT_DOUBT;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Costates;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.CheckedPlant;

/**
 * Covers the preparation of a transfer, which the certificate cannot see. Whitening its rows can
 * blow a hold that is only rounding up to size 1, and the costates are then huge.
 */
public final class Sensitivity {

  private Sensitivity() {}

  /**
   * To first order the objective moves by the sum of q(k + 1)' (dA x(k) + dB u(k)). Whether that is
   * negligible for the motion that the inputs cause.
   */
  public static boolean isLow(Optimum plan, Budget budget) {
    CheckedPlant plant = plan.plant().checked();
    double[][] errorA = error(plant.discrete().a(), plant.errorA());
    double[][] errorB = error(plant.discrete().b(), plant.errorB());
    Start still =
        Start.of(plan.start().setpoint(), new double[plant.states()], plan.start().previous());
    Trajectory at =
        Trajectory.of(new Optimum(plan.plant(), still, plan.decision(), Optimum.End.NEVER), budget);
    double doubt = 0;
    for (double[] costate : Costates.of(plan, plan.end().step(), budget)) {
      double[] deviation = at.deviation();
      for (int r = 0; r < costate.length; r++) {
        doubt +=
            Math.abs(costate[r])
                * (Vectors.absoluteDot(errorA[r], deviation)
                    + Vectors.absoluteDot(errorB[r], at.effort()));
      }
      at = at.next(budget);
    }
    return doubt <= PLANT_DOUBT * plan.decision().objective(1);
  }

  private static double[][] error(double[][] matrix, double[][] ofSampling) {
    double[][] rounding = Matrices.scaled(Vectors.EPSILON / 2, Matrices.absolute(matrix));
    return ofSampling.length == 0 ? rounding : Matrices.plus(rounding, 1, ofSampling);
  }
}
