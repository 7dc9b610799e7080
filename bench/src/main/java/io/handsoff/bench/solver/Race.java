package io.handsoff.bench.solver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Times contenders in turns, so that a change in the machine's speed falls on all of them alike.
 *
 * @param turn how long a contender goes on solving before the next one starts. One that needs many
 *     turns for a single solve sits out later rounds.
 */
record Race(int rounds, Duration turn) {
  /** For each contender its median attempt, or else its first that was not right. */
  List<Attempt> run(List<? extends Contender> contenders) {
    List<Lane> lanes = contenders.stream().map(Lane::new).toList();
    for (int round = 1; round <= rounds; round++) {
      for (Lane lane : lanes) {
        lane.runUntil(round * turn.toNanos());
      }
    }
    return lanes.stream().map(Lane::result).toList();
  }

  private static final class Lane {
    /** Until it has used this much time, a contender solves in every round. */
    private static final long PATIENCE_NANOS = Duration.ofMillis(40).toNanos();

    private final Contender contender;
    private final List<Attempt> attempts = new ArrayList<>();
    private long spent;
    private boolean out;

    Lane(Contender contender) {
      this.contender = contender;
    }

    void runUntil(long share) {
      boolean due = spent < Math.max(share, PATIENCE_NANOS);
      for (; due && !out; due = spent < share) {
        long start = System.nanoTime();
        Attempt attempt = contender.attempt(Contender.TIME_LIMIT);
        spent += Math.max(System.nanoTime() - start, attempt.nanos());
        attempts.add(attempt);
        out = !attempt.right();
      }
    }

    Attempt result() {
      if (out) {
        return attempts.get(attempts.size() - 1);
      }
      attempts.sort(Comparator.comparingLong(Attempt::nanos));
      return attempts.get((attempts.size() - 1) / 2);
    }
  }
}
