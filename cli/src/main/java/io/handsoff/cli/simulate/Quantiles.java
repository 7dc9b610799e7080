package io.handsoff.cli.simulate;

import java.util.Map;
import java.util.TreeMap;

/**
 * The spread of numbers that are not negative, to 0.1%, in memory that only their range can grow.
 * Each quantile is one of the numbers.
 */
final class Quantiles {
  /** Of a double's 52 bits of mantissa, the first 10 tell bins apart. */
  private static final int IGNORED_BITS = 42;

  private record Bin(long count, double greatest) {}

  private final Map<Long, Bin> bins = new TreeMap<>();
  private long count;

  /** NaN counts as greater than any number. */
  void add(double value) {
    count++;
    bins.merge(
        Double.doubleToLongBits(Math.abs(value)) >> IGNORED_BITS,
        new Bin(1, value),
        (a, b) -> new Bin(a.count + b.count, Math.max(a.greatest, b.greatest)));
  }

  /** The least that at least this many percent of the numbers do not exceed. */
  double at(int percent) {
    long below = 0;
    for (Bin bin : bins.values()) {
      below += bin.count;
      if (100 * below >= percent * count) {
        return bin.greatest;
      }
    }
    return Double.NaN;
  }
}
