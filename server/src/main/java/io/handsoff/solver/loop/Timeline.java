package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Measurement;
import org.jspecify.annotations.Nullable;

/** The inputs that were applied, committed or commanded for some steps, from an unsigned one on. */
record Timeline(long first, double[][] inputs) {
  static final Timeline EMPTY = new Timeline(0, new double[0][]);

  /**
   * The inputs of that many steps just before a measurement: what it says was applied, else what is
   * known here, else what was planned, else trim.
   */
  double[][] before(Measurement measurement, int count, @Nullable Course course, double[] trim) {
    long from = measurement.step() - count;
    double[][] applied = measurement.applied();
    double[][] past = new double[count][];
    double[][] planned = null;
    for (int k = 0; k < count; k++) {
      int told = applied.length - count + k;
      if (told >= 0) {
        past[k] = applied[told];
      } else if (Long.compareUnsigned(from + k - first, inputs.length) < 0) {
        past[k] = inputs[(int) (from + k - first)];
      } else {
        planned =
            planned != null
                ? planned
                : course == null
                    ? Matrices.mapRows(count, step -> trim)
                    : course.inputsFrom(from, count);
        past[k] = planned[k];
      }
    }
    return past;
  }

  /** The timeline after a command, which keeps the given inputs from before the measurement. */
  static Timeline after(double[][] past, Measurement measurement, double[] command) {
    return new Timeline(
        measurement.step() - past.length,
        Matrices.stacked(
            Matrices.stacked(past, measurement.committed()), new double[][] {command}));
  }
}
