package io.handsoff.solver.plant;

import io.handsoff.solver.linalg.PrecisionException;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.model.InvalidRequestException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;

/** Checks a given alpha, or chooses one, and prepares the anti-stable part that goes with it. */
final class AlphaRule {
  /** Tried in this order. With 1.02, waiting 50 steps makes an input e times as dear. */
  private static final double[] CANDIDATES = {
    1, 1.02, 1.01, 1.05, 1.005, 1.002, 1.001, 1.1, 1.2, 1.5, 1.0001, 1.00001
  };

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

  /** 1 where that is allowed. Otherwise the first candidate that works, with room if possible. */
  Choice chosen() {
    DoubleStream roomy = Arrays.stream(CANDIDATES).filter(alpha -> alpha == 1 || hasRoom(alpha));
    DoubleStream cramped = Arrays.stream(CANDIDATES).filter(alpha -> alpha > 1 && !hasRoom(alpha));
    String trouble = "";
    for (double alpha : DoubleStream.concat(roomy, cramped).toArray()) {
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

  /** Whether alpha leaves every mode a fair distance from the circle. Near it, plans are long. */
  private boolean hasRoom(double alpha) {
    return plant.spectrum().modes().stream()
        .allMatch(mode -> Math.abs(alpha * mode.abs() - 1) >= (alpha - 1) / 10);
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
    Complex mode = UnmovedModes.largest(plant, split, budget);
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
