package io.handsoff.cli.files;

import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Plant;

/** What {@code truth} adds to its plant. An array is empty where the file does not give it. */
public final class TrueErrors {
  static final TrueErrors NONE = new TrueErrors(false, new double[0], new double[0], new double[0]);

  private final boolean nonlinear;
  private final double[] actuatorError;
  private final double[] inputNoise;
  private final double[] spread;

  private TrueErrors(
      boolean nonlinear, double[] actuatorError, double[] inputNoise, double[] spread) {
    this.nonlinear = nonlinear;
    this.actuatorError = actuatorError;
    this.inputNoise = inputNoise;
    this.spread = spread;
  }

  static TrueErrors read(Values values, Section keys, Plant model) throws ProblemFileException {
    boolean nonlinear = values.flag(keys, "nonlinear");
    if (nonlinear && model.orbit().isEmpty()) {
      keys.forbid("flies the two-body equations; give plant.orbit, or delete it", "nonlinear");
    }
    return new TrueErrors(
        nonlinear,
        values.deviations(keys, "actuatorError", model.inputCount(), "input"),
        values.deviations(keys, "inputNoise", model.inputCount(), "input"),
        values.deviations(keys, "spread", model.stateCount(), "state"));
  }

  /** Whether the plant, which is then an orbit, is flown on the two-body equations. */
  public boolean nonlinear() {
    return nonlinear;
  }

  /** Per input, the standard deviation of the share by which it misses its command. */
  public double[] actuatorError() {
    return actuatorError.clone();
  }

  /** Per input, the standard deviation of a random force on it. */
  public double[] inputNoise() {
    return inputNoise.clone();
  }

  /** Per state, the standard deviation of the start. */
  public double[] spread() {
    return spread.clone();
  }
}
