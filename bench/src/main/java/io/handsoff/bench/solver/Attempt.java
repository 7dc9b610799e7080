package io.handsoff.bench.solver;

import java.util.Comparator;

/** One timed solve, and what the check made of its answer. */
record Attempt(long nanos, Verdict verdict) {
  /** From best to worst. */
  enum Verdict {
    RIGHT,
    /** It gave up, ran out of time or said that there is no solution. */
    NO_ANSWER,
    /** What it called optimal is not. */
    WRONG;

    static Verdict of(boolean right) {
      return right ? RIGHT : WRONG;
    }
  }

  static final Attempt NO_ANSWER = new Attempt(0, Verdict.NO_ANSWER);

  static final Comparator<Attempt> BEST_FIRST =
      Comparator.comparing(Attempt::verdict).thenComparingLong(Attempt::nanos);

  static Attempt better(Attempt one, Attempt other) {
    return BEST_FIRST.compare(one, other) <= 0 ? one : other;
  }

  boolean right() {
    return verdict == Verdict.RIGHT;
  }

  /** NaN unless the answer was right. */
  double micros() {
    return right() ? nanos / 1e3 : Double.NaN;
  }
}
