package io.handsoff.bench.solver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Picks, on one case, the settings of each solver that are worth timing with care. */
final class Heats {
  /** A setting goes on to the race if it is within this factor of its solver's best. */
  private static final double CLOSE = 1.5;

  /** It is cut off at this many times its solver's best, or the next many times any solver's. */
  private static final int BEHIND_ITSELF = 3;

  private static final int BEHIND_ALL = 100;

  /** No cut-off is shorter, since clocks are coarse and a first solve is slow. */
  private static final long GRACE_NANOS = Duration.ofMillis(5).toNanos();

  /** A setting that is not far behind has this many tries, of which the best counts. */
  private static final int TRIES = 3;

  private long bestOfAll = Contender.TIME_LIMIT.toNanos();

  /** The fast settings of one solver. If none was right, a stand-in repeats the best verdict. */
  List<Contender> finalists(List<Contender> settings) {
    long own = Contender.TIME_LIMIT.toNanos();
    List<Attempt> results = new ArrayList<>();
    for (Contender setting : settings) {
      long allowed = GRACE_NANOS + Math.min(BEHIND_ITSELF * own, BEHIND_ALL * bestOfAll);
      Duration limit = Duration.ofNanos(Math.min(allowed, Contender.TIME_LIMIT.toNanos()));
      Attempt result = setting.attempt(limit);
      for (int n = 1; n < TRIES && result.right() && mayLead(result); n++) {
        Attempt again = setting.attempt(limit);
        result = Attempt.better(result, again);
      }
      if (result.right()) {
        own = Math.min(own, result.nanos());
        bestOfAll = Math.min(bestOfAll, own);
      }
      results.add(result);
    }
    Attempt best = Collections.min(results, Attempt.BEST_FIRST);
    if (!best.right()) {
      return List.of(limit -> best);
    }
    return IntStream.range(0, settings.size())
        .filter(n -> results.get(n).right() && results.get(n).nanos() <= CLOSE * best.nanos())
        .mapToObj(settings::get)
        .toList();
  }

  private boolean mayLead(Attempt attempt) {
    return attempt.nanos() < GRACE_NANOS / 5 + BEHIND_ITSELF * bestOfAll;
  }
}
