package io.handsoff.cli.scenario;

import java.util.Arrays;

/**
 * Steps in a row in which an actuator fires, without turning about.
 *
 * @param first counted from the start
 * @param sum of its sizes at these steps
 * @param peak the largest of them
 * @param net the sum of its inputs, with an entry for every input of the plant
 */
record Burn(Actuator actuator, int first, int steps, double sum, double peak, double[] net) {
  /** A unit vector along its mean. */
  double[] direction() {
    double length = actuator.size(net);
    return Arrays.stream(net).map(part -> part / length).toArray();
  }

  /** With one more step. */
  Burn longer(double[] input) {
    double size = actuator.size(input);
    double[] more = net.clone();
    Arrays.stream(actuator.inputs()).forEach(i -> more[i] += input[i]);
    return new Burn(actuator, first, steps + 1, sum + size, Math.max(peak, size), more);
  }
}
