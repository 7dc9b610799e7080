package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;

/** A discrete plant in balanced units, with B per unit of fuel, and the spectrum of its A. */
public final class BalancedPlant {

  /**
   * Where the modes of a transfer have to be split, neither side may grow by more than e to this
   * power.
   */
  private static final double MOST_GROWTH = 14;

  final CheckedPlant checked;
  final Balancing units;
  final double[][] a;
  final double[][] b;
  final Spectrum spectrum;

  /** Throws {@link PrecisionException} if the plant cannot be held in double precision. */
  public BalancedPlant(CheckedPlant checked, Budget budget) {
    this.checked = checked;
    units = Balancing.of(checked.discrete().a(), budget);
    a = units.similar(checked.discrete().a());
    b = units.columns(checked.actuators().perFuel(checked.discrete().b()));
    if (!Matrices.isFinite(a) || !Matrices.isFinite(b)) {
      throw new PrecisionException(
          "the plant's entries and weights span too many orders of magnitude",
          "Choose units of more even sizes");
    }
    spectrum = new Spectrum(a, budget);
  }

  /** The eigenvalues, largest first. */
  public List<Complex> modes() {
    return spectrum.modes();
  }

  /** The largest magnitude of a mode. */
  double fastest() {
    return spectrum.modes().get(0).abs();
  }

  /** Splits at a circle that is clear of modes. */
  Split splitAt(double radius, Budget budget) {
    return Split.of(a, radius, spectrum.countOutside(radius), budget);
  }

  /** The plant split for a transfer of at most that many steps, over which no power grows much. */
  Transition splitFor(int steps, Budget budget) {
    double most = Math.exp(MOST_GROWTH / steps);
    Split split = Split.inside(a.length);
    if (fastest() > Math.exp(Dichotomy.MILD_GROWTH / steps)) {
      OptionalDouble radius = spectrum.clearRadius(1 / most, most, budget);
      if (radius.isPresent()) {
        split = splitAt(radius.getAsDouble(), budget);
      } else if (fastest() > most) {
        throw new PrecisionException(
            "the modes that grow could not be told from the others",
            "Try an earlier arrival, or a smaller model");
      }
    }
    double[][] inverseA = split.rows();
    double[][] drive = split.rows();
    if (split.rows().length > 0) {
      inverseA =
          Decompositions.inverse(
              Matrices.product(budget, split.rows(), a, split.columns()), budget);
      drive = Matrices.product(budget, inverseA, split.hold(b, budget));
    }
    Balancing original = units.inverse();
    return Transition.of(
        checked,
        new AntiStablePart(
            original.rows(split.rows()), original.columns(split.columns()), inverseA, drive, 1, 0),
        StablePart.of(this, split, budget),
        budget);
  }
}
