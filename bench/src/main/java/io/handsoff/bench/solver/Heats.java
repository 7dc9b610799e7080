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

  /** A setting stops at this many times its solver's best. */
  private static final int BEHIND_ITSELF = 2;

  /** No cut-off is shorter, since clocks are coarse and a first solve is slow. */
  private static final long GRACE_NANOS = Duration.ofMillis(5).toNanos();

  /** A setting that is faster than that has this many tries, of which the best counts. */
  private static final int TRIES = 3;

  /** A solve of this length is timed well enough by one try, unless it may lead. */
  private static final long SLOW_NANOS = Duration.ofMillis(40).toNanos();

  /** A form always gets its first settings, which differ in the method. */
  private static final int SURE_SETTINGS = 2;

  private record Entry(Contender setting, Attempt result) {}

  private final int behindAll;
  private final Duration formTime;
  private long bestOfAll = Contender.TIME_LIMIT.toNanos();

  /**
   * @param behindAll a setting also stops at this many times the lead
   * @param formTime a form that has cost this long, with its loading, must be near the lead
   */
  private Heats(int behindAll, Duration formTime) {
    this.behindAll = behindAll;
    this.formTime = formTime;
  }

  /** Heats that find each solver's own best, even far behind the lead. */
  static Heats forEachSolver() {
    return new Heats(30, Duration.ofMillis(100));
  }

  /** Heats that find only the best of all: every setting is tried, for as long as it could win. */
  static Heats forTheLead() {
    return new Heats(2, Duration.ofDays(1));
  }

  /**
   * The fast settings of one solver, from those of each form of the programme. If none was right,
   * or the best was slow and cannot lead, a stand-in repeats that attempt.
   */
  List<Contender> finalists(List<List<Contender>> forms) {
    long own = Contender.TIME_LIMIT.toNanos();
    List<Entry> entries = new ArrayList<>();
    for (List<Contender> settings : forms) {
      long end = System.nanoTime() + formTime.toNanos();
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
        }
        promising |= result.verdict() != Attempt.Verdict.NO_ANSWER && mayLead(result);
      }
    }
    Attempt best = entries.stream().map(Entry::result).min(Attempt.BEST_FIRST).orElseThrow();
    if (!best.right() || (!mayLead(best) && best.nanos() > SLOW_NANOS)) {
      return List.of(limit -> best);
    }
    double slowest = (mayLead(best) ? CLOSE : 1) * best.nanos();
    return entries.stream()
        .filter(entry -> entry.result().right() && entry.result().nanos() <= slowest)
        .map(Entry::setting)
        .toList();
  }

  private Attempt tryOut(Contender setting, long own) {
    long allowed = GRACE_NANOS + Math.min(BEHIND_ITSELF * own, behindAll * bestOfAll);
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
