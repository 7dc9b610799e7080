package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.PREPARATION_ERROR;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Checks a given alpha, or chooses one, and prepares the anti-stable part that goes with it. */
final class AlphaRule {
  /** Tried in this order. With 1.02, waiting 50 steps makes an input e times as dear. */
  private static final double[] CANDIDATES = {
    1, 1.02, 1.01, 1.005, 1.002, 1.001, 1.05, 1.1, 1.2, 1.5, 1.0001, 1.00001
  };

  /** A mode that even this lifts counts as on the circle. Less is a last resort. */
  private static final double LEAST_USUAL = 1.001;

  /** What came of one alpha. */
  private sealed interface Trial {}

  /** A split of the plant, and its outer side whitened. */
  record Choice(Split split, AntiStablePart part) implements Trial {}

  /**
   * An alpha that does not suit the plant.
   *
   * @param below every alpha that suits it is below this
   */
  private record Unsuited(String fault, double below) implements Trial {}

  private final BalancedPlant plant;
  private final Budget budget;

  AlphaRule(BalancedPlant plant, Budget budget) {
    this.plant = plant;
    this.budget = budget;
  }

  static double[] candidates() {
    return CANDIDATES.clone();
  }

  /** Prepares with the user's alpha. A refusal names one that works. */
  Choice given(Discount discount) {
    Trial trial = prepare(discount.alpha().orElseThrow());
    if (trial instanceof Unsuited unsuited) {
      throw discount.refusal(unsuited.fault(), better());
    }
    return (Choice) trial;
  }

  private OptionalDouble better() {
    try {
      return OptionalDouble.of(chosen().part().alpha());
    } catch (PrecisionException e) {
      return OptionalDouble.empty();
    }
  }

  /** The first candidate that works, among those with the least drawback. */
  Choice chosen() {
    List<Double> candidates =
        new ArrayList<>(
            Arrays.stream(CANDIDATES)
                .boxed()
                .sorted(Comparator.comparingInt(this::drawbacks))
                .toList());
    PrecisionException trouble = null;
    double below = Double.POSITIVE_INFINITY;
    for (int i = 0; i < candidates.size(); i++) {
      try {
        Trial trial = prepare(candidates.get(i));
        if (trial instanceof Choice choice) {
          return choice;
        }
        below = Math.min(below, ((Unsuited) trial).below());
      } catch (PrecisionException e) {
        trouble = e;
      }
      // A slow mode that no input moves may leave room only between 1 and every candidate.
      if (i == CANDIDATES.length - 1 && below < Double.POSITIVE_INFINITY) {
        candidates.add(Math.sqrt(below));
      }
    }
    String reason = "no value of alpha that was tried suits this plant";
    throw trouble == null
        ? new PrecisionException(reason, "Sample more slowly, so that the modes lie further apart")
        : new PrecisionException(reason + " (" + trouble.reason() + ")", trouble.remedy());
  }

  /**
   * A lifted stable mode takes fuel that it does not need, and may be beyond a one-way input. A
   * mode left near the circle is worse: it makes plans long and fragile. So does an alpha near 1.
   */
  private int drawbacks(double alpha) {
    int worst = alpha > 1 && alpha < LEAST_USUAL ? 3 : 0;
    for (Complex mode : plant.spectrum.modes()) {
      if (Math.abs(alpha * mode.abs() - 1) < (alpha - 1) / 10) {
        worst = Math.max(worst, 2);
      } else if (alpha * mode.abs() > 1 && LEAST_USUAL * mode.abs() < 1) {
        worst = Math.max(worst, 1);
      }
    }
    return worst;
  }

  private Trial prepare(double alpha) {
    Complex onCircle = plant.spectrum.modeOnCircle(1 / alpha, budget);
    if (onCircle != null) {
      return new Unsuited(
          "which leaves the mode "
              + Fields.show(onCircle)
              + " on the unit circle, or within rounding of it",
          Double.POSITIVE_INFINITY);
    }
    Split split = plant.splitAt(1 / alpha, budget);
    AntiStablePart part = whitened(split, alpha);
    if (part != null) {
      return new Choice(split, part);
    }
    Uncontrollable unmoved = Uncontrollable.largest(plant, split, budget);
    if (unmoved == null) {
      throw new PrecisionException(
          "the inputs move some anti-stable mode too little beside the others, or only by the rounding of the sampling",
          "Add an input that acts on the weakest mode, or try another sample period or alpha");
    }
    Complex mode = unmoved.mode();
    String where = unmoved.where(plant.a.length);
    if (unmoved.decays()) {
      return new Unsuited(
          "which lifts the stable mode %s outside the unit circle, and no input moves that mode, in %s (alpha must stay below %s)"
              .formatted(Fields.show(mode), where, Fields.show(1 / mode.abs(), 7)),
          1 / mode.abs());
    }
    throw Fields.refusal(
        "problem.plant",
        "has a mode at %s that does not decay and that no input moves, in %s: add an input that acts on it, or take it out of the model%s",
        Fields.show(mode),
        where,
        unmoved.isConstant()
            ? ". A known constant, such as gravity, belongs in plant.forcing"
            : "");
  }

  /** Null if the inputs' hold on some mode is lost in rounding. */
  private @Nullable AntiStablePart whitened(Split split, double alpha) {
    try {
      AntiStablePart part = Whitening.of(plant, split, alpha, budget);
      return part.error() <= PREPARATION_ERROR ? part : null;
    } catch (PrecisionException singularGramian) {
      return null;
    }
  }
}
