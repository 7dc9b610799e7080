package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of some sets of steps cover each step of the clock. Immutable. */
public final class Coverage {

  /** Beyond any clock, and far from overflow. */
  private static final long LATEST = 1L << 62;

  private static final int[] NONE = {};

  /** From each step at which it changes, the indexes that cover it. */
  private final NavigableMap<Long, int[]> once;

  /** The same for the sets that repeat, by the step's place in the period. */
  private final NavigableMap<Long, int[]> repeating;

  private final int period;
  private final int most;

  /**
   * The coverage of checked sets, some of which may be absent.
   *
   * @param most where more than this many cover a step, only the last are kept
   */
  public Coverage(List<? extends @Nullable Steps> sets, int period, int most, Budget budget) {
    this.period = period;
    this.most = most;
    List<long[]> plain = new ArrayList<>();
    List<long[]> periodic = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      Steps steps = sets.get(i);
      if (steps == null) {
        continue;
      }
      long length = steps.last().orElse(2 * (LATEST - 1)) - steps.first() + 1;
      if (!steps.repeats()) {
        add(plain, i, steps.first(), steps.last().isPresent() ? steps.first() + length : -1);
      } else if (length >= period) {
        add(plain, i, 0, -1);
      } else {
        long from = steps.first() % period;
        add(periodic, i, from, from + length < period ? from + length : -1);
        if (from + length > period) {
          add(periodic, i, 0, from + length - period);
        }
      }
    }
    once = sweep(plain, most, budget);
    repeating = sweep(periodic, most, budget);
  }

  /** Refuses steps that are missing or malformed. */
  public static Steps check(@Nullable Steps steps, String field, int period) {
    if (steps == null) {
      throw Fields.refusal(field, "is missing: say at which steps this holds");
    }
    long last = steps.last().orElse(steps.first());
    if (steps.first() < 0 || last < 0 || Math.max(steps.first(), last) >= LATEST) {
      throw Fields.refusal(
          field, "reach past step 2^62: leave last unset for steps that never end");
    }
    if (last < steps.first()) {
      throw Fields.refusal(
          field,
          "end at %d, before they begin at %d: give a last step no earlier than the first",
          last,
          steps.first());
    }
    if (steps.repeats() && period == 0) {
      throw Fields.refusal(
          "problem.period",
          "is missing, and %s repeat: give the number of steps after which they do",
          field.replaceFirst("^problem\\.", ""));
    }
    return steps;
  }

  /** An event is a step, an index, and 1 where that set begins or 0 where it has ended. */
  private static void add(List<long[]> events, int index, long from, long until) {
    events.add(new long[] {from, index, 1});
    if (until >= 0) {
      events.add(new long[] {until, index, 0});
    }
  }

  private static NavigableMap<Long, int[]> sweep(List<long[]> events, int most, Budget budget) {
    budget.reserve(160L * events.size());
    events.sort(Comparator.comparingLong(event -> event[0]));
    NavigableMap<Long, int[]> segments = new TreeMap<>(Map.of(0L, NONE));
    TreeSet<Integer> open = new TreeSet<>(Comparator.reverseOrder());
    for (int n = 0; n < events.size(); n++) {
      long[] event = events.get(n);
      if (event[2] > 0) {
        open.add((int) event[1]);
      } else {
        open.remove((int) event[1]);
      }
      if (n + 1 == events.size() || events.get(n + 1)[0] > event[0]) {
        budget.reserve(4L * Math.min(most, open.size()));
        budget.spend(200 + 30L * Math.min(most, open.size()));
        segments.put(event[0], open.stream().limit(most).mapToInt(i -> i).sorted().toArray());
      }
    }
    return segments;
  }

  /** The indexes that cover a step, which is unsigned, in ascending order. */
  public int[] at(long step) {
    int[] plain =
        (step < 0 ? once.lastEntry() : Objects.requireNonNull(once.floorEntry(step))).getValue();
    if (!repeats()) {
      return plain;
    }
    int[] periodic =
        Objects.requireNonNull(repeating.floorEntry(Long.remainderUnsigned(step, period)))
            .getValue();
    if (plain.length == 0 || periodic.length == 0) {
      return plain.length == 0 ? periodic : plain;
    }
    int[] all = Arrays.copyOf(plain, plain.length + periodic.length);
    System.arraycopy(periodic, 0, all, plain.length, periodic.length);
    Arrays.sort(all);
    return all.length <= most ? all : Arrays.copyOfRange(all, all.length - most, all.length);
  }

  /** The first step from which the coverage only repeats. */
  public long settled() {
    return once.lastKey();
  }

  /** Whether the coverage varies within a period. */
  public boolean repeats() {
    return repeating.size() > 1;
  }

  /**
   * A step at which each change is seen: all that do not repeat, then one period of those that do.
   */
  public LongStream changes() {
    return LongStream.concat(
        once.keySet().stream().mapToLong(step -> step),
        repeating.keySet().stream()
            .filter(place -> repeats())
            .mapToLong(place -> settled() + Math.floorMod(place - settled(), period)));
  }

  public long bytes() {
    return Stream.of(once, repeating)
        .flatMap(map -> map.values().stream())
        .mapToLong(indexes -> 96 + 4L * indexes.length)
        .sum();
  }
}
