package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Measurement;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The inputs from the last measurement on, as far as the server knows them.
 *
 * @param first the step of that measurement, unsigned
 * @param commands what the client was told for the steps after the committed ones
 * @param course what is planned after those. Without one, the trim
 * @param plant the one that was in force
 */
record Timeline(
    long first,
    double[][] committed,
    double[][] commands,
    @Nullable Course course,
    double[] trim,
    Timetable plant) {
  /** Before the first measurement. */
  static Timeline idle(double[] trim, Timetable plant) {
    return new Timeline(0, new double[0][], new double[0][], null, trim, plant);
  }

  /** What was commanded for a step, else planned, else trim. */
  double[] commanded(long step) {
    long place = step - first - committed.length;
    if (Long.compareUnsigned(place, commands.length) < 0) {
      return commands[(int) place];
    }
    return course == null ? trim : course.planned(step);
  }

  /** The inputs up to a measurement: what it says was applied, else what is known here. */
  LongFunction<double[]> upTo(Measurement measurement) {
    double[][] applied = measurement.applied();
    long end = measurement.step();
    return step -> {
      if (Long.compareUnsigned(end - step, applied.length) <= 0) {
        return applied[applied.length - (int) (end - step)];
      }
      return Long.compareUnsigned(step - first, committed.length) < 0
          ? committed[(int) (step - first)]
          : commanded(step);
    };
  }

  /** The memory of its rows, of which equal neighbours are one. */
  long bytes() {
    long bytes = 128 + Matrices.bytes(committed) + 8L * commands.length;
    for (int k = 0; k < commands.length; k++) {
      bytes += k > 0 && commands[k] == commands[k - 1] ? 0 : 16 + 8L * trim.length;
    }
    return bytes;
  }
}
