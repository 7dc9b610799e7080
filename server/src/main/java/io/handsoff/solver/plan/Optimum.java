package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.plant.SplitPlant;

/** A plan with all that it takes to tell its states and costates. */
public record Optimum(SplitPlant plant, Start start, Decision decision, End end) {
  /**
   * The end of a transfer.
   *
   * @param antiStable z there, or empty for zero
   * @param costate the multipliers of the stable part there, or empty for zero
   */
  public record End(int step, double[] antiStable, double[] costate) {
    /** Over an infinite horizon, z is zero after the last input and the stable part is free. */
    public static final End NEVER = new End(0, new double[0], new double[0]);
  }

  public Candidate candidate() {
    return decision.candidate();
  }

  /** The inputs of this plan, or of what is left of it. */
  public Schedule schedule(Candidate plan) {
    return new Schedule(plan, plant.checked().actuators(), start.setpoint().trim(), plant.alpha());
  }
}
