package io.handsoff.solver.problem;

/** What a stream is told at one step, which is unsigned: the contract's Measurement. */
public record Measurement(
    long step,
    double[] state,
    double[][] committed,
    double[][] applied,
    double[] outputs,
    int[] missing) {
  /** A measurement of the whole state. */
  public Measurement(long step, double[] state, double[][] committed) {
    this(step, state, committed, new double[0][], new double[0], new int[0]);
  }
}
