package io.handsoff.client;

import java.time.Duration;

/** The checks that the server cannot make, because the wire cannot carry the wrong value. */
final class Require {
  /** Longer waits are cut to this, so that sums of nanoseconds cannot overflow. */
  private static final Duration LONGEST = Duration.ofDays(365);

  private Require() {}

  static int notNegative(String field, int value) {
    return (int) notNegative(field, (long) value);
  }

  static long notNegative(String field, long value) {
    if (value < 0) {
      throw new InvalidRequestException(field, field + " is " + value + ": give 0 or more");
    }
    return value;
  }

  static Duration positive(String field, Duration value) {
    if (value.isNegative() || value.isZero()) {
      throw new InvalidRequestException(field, field + " is " + value + ": give a positive time");
    }
    return value.compareTo(LONGEST) > 0 ? LONGEST : value;
  }
}
