package io.handsoff.solver.plant;

import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;
import static io.handsoff.solver.numerics.Tolerances.PREPARATION_ERROR;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/**
 * A plant split at the unit circle. Immutable.
 *
 * @param modes the eigenvalues of the discrete A, largest first
 * @param units the balanced units, in which the sizes of states can be compared
 * @param part the modes of alpha A outside the circle
 * @param growing the modes that grow even without alpha: only they limit what can be reached
 * @param stable the other modes
 */
public record PreparedPlant(
    CheckedPlant checked,
    List<Complex> modes,
    Balancing units,
    AntiStablePart part,
    Optional<AntiStablePart> growing,
    StablePart stable) {

  /** A plant that grows by more than this in one step has been sampled too slowly. */
  private static final double WILD_GROWTH = 1e6;

  /**
   * Prepares a plant with the given alpha, or a chosen one.
   *
   * @throws PrecisionException if double precision cannot represent the split well enough
   */
  public static PreparedPlant of(BalancedPlant plant, Pace pace, Budget budget) {
    AlphaRule rule = new AlphaRule(plant, budget);
    AlphaRule.Choice choice;
    try {
      choice = pace.alpha().isPresent() ? rule.given(pace) : rule.chosen();
    } catch (PrecisionException e) {
      throw plant.fastest() < WILD_GROWTH
          ? e
          : new PrecisionException(
              e.reason(),
              "A mode grows "
                  + Fields.show(plant.fastest(), 2)
                  + " times in one step: sample faster");
    }
    return new PreparedPlant(
        plant.checked,
        plant.spectrum.modes(),
        plant.units,
        choice.part(),
        growing(plant, choice.part(), budget),
        StablePart.of(plant, choice.split(), budget));
  }

  /** Empty if these modes cannot be isolated accurately. Nothing is then proved out of reach. */
  private static Optional<AntiStablePart> growing(
      BalancedPlant plant, AntiStablePart part, Budget budget) {
    if (part.alpha() == 1) {
      return Optional.of(part);
    }
    try {
      Split split = plant.splitAt(plant.spectrum.growthRadius(budget), budget);
      return Optional.of(Whitening.of(plant, split, 1, budget))
          .filter(growing -> growing.error() <= PREPARATION_ERROR);
    } catch (PrecisionException e) {
      return Optional.empty();
    }
  }

  public double alpha() {
    return part.alpha();
  }

  public SplitPlant split() {
    return new SplitPlant(checked, part, stable);
  }

  /**
   * Per input, the effort that alone would cancel a state along a direction of the anti-stable
   * modes. It is zero for an input whose gain is only rounding, since its sign would mean nothing.
   */
  public double[] effortAgainst(double[] now, double[] deviation) {
    // The inputs act on the next state, by when the direction d has turned into d' A^-1.
    double[] direction =
        Matrices.times(
            Matrices.times(Matrices.times(now, part.columns()), part.inverseA()), part.rows());
    double[][] b = checked.discrete().b();
    double[] gains = Matrices.times(direction, b);
    double length = Vectors.norm(units.rows(new double[][] {direction})[0]);
    double[][] inputs = Matrices.transpose(units.columns(b));
    double ahead =
        Math.abs(Vectors.dot(Matrices.times(direction, checked.discrete().a()), deviation));
    double[] efforts = new double[gains.length];
    for (int i = 0; i < gains.length; i++) {
      if (Math.abs(gains[i]) > NO_HOLD * length * Vectors.norm(inputs[i])) {
        efforts[i] = -(ahead > 0 ? ahead : Double.MIN_NORMAL) / gains[i];
      }
    }
    return efforts;
  }

  public long bytes() {
    return part.bytes()
        + growing.map(AntiStablePart::bytes).orElse(0L)
        + stable.bytes()
        + 64L * modes.size();
  }
}
