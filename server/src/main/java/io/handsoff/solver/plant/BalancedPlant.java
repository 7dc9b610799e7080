package io.handsoff.solver.plant;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Plant;

/** A discrete plant in balanced units, with B per unit of fuel, and the spectrum of its A. */
record BalancedPlant(double[][] a, double[][] b, Balancing units, Spectrum spectrum) {
  static BalancedPlant of(Plant discrete, Actuators actuators, Budget budget) {
    Balancing units = Balancing.of(discrete.a(), budget);
    double[][] a = units.similar(discrete.a());
    double[][] b = units.columns(actuators.perFuel(discrete.b()));
    if (!Matrices.isFinite(a) || !Matrices.isFinite(b)) {
      throw new PrecisionException(
          "the plant's entries and weights span too many orders of magnitude");
    }
    return new BalancedPlant(a, b, units, new Spectrum(a, budget));
  }

  /** Splits at a circle that is clear of modes. */
  Split splitAt(double radius, Budget budget) {
    return Split.of(a, radius, spectrum.countOutside(radius), budget);
  }
}
