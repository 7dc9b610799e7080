package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.loop.estimation.Belief;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is known at one step, once its measurement has been taken in.
 *
 * @param step unsigned
 * @param path the state as measured or estimated, and then after each committed input
 * @param load the estimated one, or empty
 * @param tolerance per state, how far it may be from its prediction, or empty to plan at every step
 * @param previous the input just before the one that is due
 * @param belief null without sensors
 */
record Situation(
    long step,
    double[][] path,
    double[] load,
    double[] tolerance,
    double[][] committed,
    double[] previous,
    Excursion excursion,
    @Nullable Belief belief) {
  /** The step whose input is to be commanded. */
  long due() {
    return step + committed.length;
  }

  /** The state at that step. */
  double[] state() {
    return path[committed.length];
  }

  /** One step of a plant under a load, which may be empty. */
  static double[] advance(
      CheckedPlant plant, double[] state, double[] input, double[] load, Budget budget) {
    budget.spend(50 + (long) state.length * (state.length + input.length));
    return plant.advanceForced(state, load.length == 0 ? input : Vectors.plus(input, 1, load));
  }

  /** Whether a plan from there would start as one from here, but for the clock. */
  boolean isSameAs(Situation other) {
    return Arrays.equals(state(), other.state()) && Arrays.equals(load, other.load);
  }
}
