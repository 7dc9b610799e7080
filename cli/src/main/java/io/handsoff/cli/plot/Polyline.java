package io.handsoff.cli.plot;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The corners of a curve, thinned to what a picture can show. */
final class Polyline {
  /** More than the picture has pixels across. */
  private static final int BUCKETS = 2000;

  private Polyline() {}

  /** Returns the times and the values, as two rows. */
  static double[][] of(double[] values, double period, boolean stairs) {
    int[] kept = kept(values);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder levels = DoubleStream.builder();
    for (int i = 0; i < kept.length; i++) {
      times.add(kept[i] * period);
      levels.add(values[kept[i]]);
      if (stairs) {
        times.add((i + 1 < kept.length ? kept[i + 1] : values.length) * period);
        levels.add(values[kept[i]]);
      }
    }
    return new double[][] {times.build().toArray(), levels.build().toArray()};
  }

  /** Each bucket keeps its ends and its extremes, so that a burn of one step still shows. */
  static int[] kept(double[] values) {
    int width = values.length / BUCKETS + 1;
    IntStream.Builder kept = IntStream.builder();
    for (int first = 0; first < values.length; first += width) {
      int last = Math.min(first + width, values.length) - 1;
      int lowest = first;
      int highest = first;
      for (int k = first; k <= last; k++) {
        lowest = values[k] < values[lowest] || Double.isNaN(values[lowest]) ? k : lowest;
        highest = values[k] > values[highest] || Double.isNaN(values[highest]) ? k : highest;
      }
      kept.add(first).add(Math.min(lowest, highest)).add(Math.max(lowest, highest)).add(last);
    }
    return kept.build().distinct().toArray();
  }
}
