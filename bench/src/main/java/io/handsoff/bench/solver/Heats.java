package io.handsoff.bench.solver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Picks, on one case, the settings of each solver that are worth timing with care. */
final class Heats {
  /** A solver within this factor of the best so far may yet lead. Others race one setting only. */
  private static final int NEAR_THE_LEAD = 3;

  /** It races each setting that is within this factor of its best. */
  private static final double CLOSE = 1.5;

  /** A setting stops at this many times its solver's best, or the next many times the lead. */
  private static final int BEHIND_ITSELF = 2;

  private static final int BEHIND_ALL = 30;

  /** No cut-off is shorter, since clocks are coarse and a first solve is slow. */
  private static final long GRACE_NANOS = Duration.ofMillis(5).toNanos();

  /** A setting that is faster than that has this many tries, of which the best counts. */
  private static final int TRIES = 3;

  /** A form that has cost this long, with the loading of its models, must be near the lead. */
  private static final long FORM_NANOS = Duration.ofMillis(100).toNanos();

  /** But it always gets its first settings, which differ in the method. */
  private static final int SURE_SETTINGS = 2;

  private record Entry(Contender setting, Attempt result) {}

  private long bestOfAll = Contender.TIME_LIMIT.toNanos();

  /**
   * The fast settings of one solver, from those of each form of the programme. If none was right, a
   * stand-in repeats the best verdict.
   */
  List<Contender> finalists(List<List<Contender>> forms) {
    long own = Contender.TIME_LIMIT.toNanos();
    List<Entry> entries = new ArrayList<>();
    for (List<Contender> settings : forms) {
      long end = System.nanoTime() + FORM_NANOS;
      boolean promising = false;
      for (int n = 0; n < settings.size(); n++) {
        if (n >= SURE_SETTINGS && !promising && System.nanoTime() - end > 0) {
          break;
        }
        Attempt result = tryOut(settings.get(n), own);
        entries.add(new Entry(settings.get(n), result));
        if (result.right()) {
          own = Math.min(own, result.nanos());
          bestOfAll = Math.min(bestOfAll, own);
          promising |= mayLead(result);
        }
      }
    }
    Attempt best = entries.stream().map(Entry::result).min(Attempt.BEST_FIRST).orElseThrow();
    if (!best.right()) {
      return List.of(limit -> best);
    }
    double slowest = (mayLead(best) ? CLOSE : 1) * best.nanos();
    return entries.stream()
        .filter(entry -> entry.result().right() && entry.result().nanos() <= slowest)
        .map(Entry::setting)
        .toList();
  }

  private Attempt tryOut(Contender setting, long own) {
    long allowed = GRACE_NANOS + Math.min(BEHIND_ITSELF * own, BEHIND_ALL * bestOfAll);
    Duration limit = Duration.ofNanos(Math.min(allowed, Contender.TIME_LIMIT.toNanos()));
    Attempt result = setting.attempt(limit);
    for (int n = 1; n < TRIES && result.right() && result.nanos() < GRACE_NANOS; n++) {
      result = Attempt.better(result, setting.attempt(limit));
    }
    return result;
  }

  private boolean mayLead(Attempt attempt) {
    return attempt.nanos() <= NEAR_THE_LEAD * bestOfAll;
  }
}
