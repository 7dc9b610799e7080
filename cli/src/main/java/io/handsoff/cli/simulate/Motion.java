package io.handsoff.cli.simulate;

/** How the true plant moves. Any thread may ask. */
@FunctionalInterface
interface Motion {
  /** The state after step k, counted from the start. */
  double[] next(int k, double[] state, double[] input);
}
