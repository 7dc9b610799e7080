package io.handsoff.solver.plant;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.math3.complex.Complex;

/** Checks a given alpha, or chooses one, and prepares the anti-stable part that goes with it. */
final class AlphaRule {
  /** Tried in this order. With 1.02, waiting 50 steps makes an input e times as dear. */
  private static final double[] CANDIDATES = {
    1, 1.02, 1.01, 1.005, 1.002, 1.001, 1.05, 1.1, 1.2, 1.5, 1.0001, 1.00001
  };

  /** A mode that even this lifts counts as on the circle. Less is a last resort. */
  private static final double LEAST_USUAL = 1.001;

  /** The largest estimated error of a preparation whose plans may be called optimal. */
  static final double MAX_ERROR = 1e-7;

  /** A split of the plant, and its outer side whitened. */
  record Choice(Split split, AntiStablePart part) {}

  private final BalancedPlant plant;
  private final Budget budget;

  AlphaRule(BalancedPlant plant, Budget budget) {
    this.plant = plant;
    this.budget = budget;
  }

  /** Prepares with the user's alpha. A refusal names one that works. */
  Choice given(double alpha) {
    try {
      return prepare(alpha);
    } catch (InvalidRequestException refusal) {
      if (!refusal.field().equals("problem.alpha")) {
        throw refusal;
      }
      throw Fields.refusal("problem.alpha", "%s: %s", refusal.detail(), remedy());
    }
  }

  private String remedy() {
    try {
      return "use " + Fields.show(chosen().part().alpha(), 7) + ", or leave alpha unset";
    } catch (PrecisionException e) {
      return "choose another";
    }
  }

  /** The first candidate that works, among those with the least drawback. */
  Choice chosen() {
    String trouble = "";
    for (double alpha :
        Arrays.stream(CANDIDATES)
            .boxed()
            .sorted(Comparator.comparingInt(this::drawbacks))
            .toList()) {
      try {
        return prepare(alpha);
      } catch (InvalidRequestException refusal) {
        if (!refusal.field().equals("problem.alpha")) {
          throw refusal;
        }
      } catch (PrecisionException e) {
        trouble = " (" + e.reason() + ")";
      }
    }
    throw new PrecisionException("no value of alpha that was tried suits this plant" + trouble);
  }

  /**
   * A lifted stable mode takes fuel that it does not need, and may be beyond a one-way input. A
   * mode left near the circle is worse: it makes plans long and fragile. So does an alpha near 1.
   */
  private int drawbacks(double alpha) {
    int worst = alpha > 1 && alpha < LEAST_USUAL ? 3 : 0;
    for (Complex mode : plant.spectrum().modes()) {
      if (Math.abs(alpha * mode.abs() - 1) < (alpha - 1) / 10) {
        worst = Math.max(worst, 2);
      } else if (alpha * mode.abs() > 1 && LEAST_USUAL * mode.abs() < 1) {
        worst = Math.max(worst, 1);
      }
    }
    return worst;
  }

  private Choice prepare(double alpha) {
    Complex onCircle = plant.spectrum().modeOnCircle(1 / alpha, budget);
    if (onCircle != null) {
      throw Fields.refusal(
          "problem.alpha",
          "is %s, which leaves the mode %s on the unit circle, or within rounding of it",
          alpha,
          Fields.show(onCircle));
    }
    Split split = plant.splitAt(1 / alpha, budget);
    try {
      AntiStablePart part = Whitening.of(plant, split, alpha, budget);
      if (part.error() <= MAX_ERROR) {
        return new Choice(split, part);
      }
    } catch (PrecisionException singularGramian) {
      requireMoved(split, alpha);
      throw singularGramian;
    }
    requireMoved(split, alpha);
    throw new PrecisionException(
        "the inputs move some anti-stable mode too little beside the others");
  }

  private void requireMoved(Split split, double alpha) {
    Complex mode = Uncontrollable.largest(plant, split, budget);
    if (mode == null) {
      return;
    }
    if (mode.abs() < 1 - 1e-7) {
      throw Fields.refusal(
          "problem.alpha",
          "is %s, which lifts the stable mode %s outside the unit circle, and no input moves that mode (alpha must stay below %s)",
          alpha,
          Fields.show(mode),
          Fields.show(1 / mode.abs(), 7));
    }
    throw Fields.refusal(
        "problem.plant",
        "has a mode at %s that does not decay and that no input moves: add an input that acts on it, or take it out of the model",
        Fields.show(mode));
  }
}
