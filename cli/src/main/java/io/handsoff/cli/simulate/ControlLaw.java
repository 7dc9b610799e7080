package io.handsoff.cli.simulate;

/** What a rival controller asks of the actuators. One flight calls it for each step in turn. */
interface ControlLaw {
  /** The input for step k, counted from the start, given that step's state and the loads. */
  double[] wanted(int k, double[] state, double[] load);
}
