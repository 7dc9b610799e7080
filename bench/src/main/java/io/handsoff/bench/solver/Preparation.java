package io.handsoff.bench.solver;

import io.handsoff.bench.Release;
import io.handsoff.bench.plants.Formation;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The time to check, sample, split and whiten a plant, beside that of the released commit. */
public final class Preparation {
  /** The turns at one size go on for this long, and for at least that many rounds. */
  private static final Duration SPELL = Duration.ofSeconds(3);

  private static final int ROUNDS = 2;

  private static final String METHOD =
      """
      Formations of 1, 10 and 100 spacecraft, in coordinates that make the matrices dense. Every \
      mode is anti-stable, which is the most work. This build and the released one take turns in \
      one JVM, after a warm-up on the smaller sizes, and each time is a median. Every plant that is \
      prepared must then give the known optimum on `dual-simplex`; the time of that first solve \
      shows any work that was put off. A server prepares a plant once, and caches it.\
      """;

  private Preparation() {}

  /** Measures each size. */
  public static Section run(Optional<Release> release) {
    Optional<ReleasedSolver> released = release.map(ReleasedSolver::new);
    measure(4, released);
    measure(40, released);
    List<Row> rows = new ArrayList<>();
    for (int states : new int[] {4, 40, 400}) {
      rows.addAll(measure(states, released));
    }
    if (release.isEmpty()) {
      rows.add(Release.MISSING);
    }
    return new Section(rows, METHOD);
  }

  private static List<Row> measure(int states, Optional<ReleasedSolver> released) {
    Formation formation = Formation.of(states, 1);
    Case given =
        new Case(
            states + " states", formation.problem(), formation.state(), formation.objective(), 0);
    Judge judge = given.judge();
    Times now = new Times();
    Times then = new Times();
    long end = System.nanoTime() + SPELL.toNanos();
    for (int round = 0; round < ROUNDS || System.nanoTime() - end < 0; round++) {
      now.add(
          given::prepare,
          p -> OwnEngine.timed(p, given, Options.of(EngineKind.DUAL_SIMPLEX), judge::accepts));
      released.ifPresent(
          solver ->
              then.add(
                  () -> solver.prepare(given.problem()),
                  p -> solver.contender(p, given, judge).attempt(Contender.TIME_LIMIT)));
    }
    return List.of(
        row("Preparing " + given.name(), now.preparing, then.preparing),
        row("… and solving once", now.withSolve, then.withSolve));
  }

  private static Row row(String what, DescriptiveStatistics now, DescriptiveStatistics then) {
    double own = now.getPercentile(50);
    double old = then.getPercentile(50);
    return then.getN() == 0
        ? Row.of(what, own, " ms")
        : Row.of(what + ": speed over the released commit's", old / own, "×")
            .from("%s against %s ms", own, old);
  }

  /** Those of one build, in milliseconds. */
  private static final class Times {
    private final DescriptiveStatistics preparing = new DescriptiveStatistics();
    private final DescriptiveStatistics withSolve = new DescriptiveStatistics();

    <T> void add(Supplier<T> prepare, Function<T, Attempt> solve) {
      long start = System.nanoTime();
      T prepared = prepare.get();
      long nanos = System.nanoTime() - start;
      Attempt first = solve.apply(prepared);
      if (!first.right()) {
        throw new IllegalStateException("a prepared formation gave no optimal plan");
      }
      preparing.addValue(nanos / 1e6);
      withSolve.addValue((nanos + first.nanos()) / 1e6);
    }
  }
}
