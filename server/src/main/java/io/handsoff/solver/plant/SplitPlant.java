package io.handsoff.solver.plant;

/**
 * A plant as two parts, x = V z + W s. The anti-stable part z is summed backward from the end of a
 * plan and the stable part s forward from its start, so that rounding grows in neither.
 */
public record SplitPlant(CheckedPlant checked, AntiStablePart antiStable, StablePart stable) {
  public double alpha() {
    return antiStable.alpha();
  }

  public int inputs() {
    return checked.inputs();
  }

  public long bytes() {
    return antiStable.bytes() + stable.bytes();
  }
}
