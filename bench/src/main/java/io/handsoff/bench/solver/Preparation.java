package io.handsoff.bench.solver;

import io.handsoff.bench.Release;
import io.handsoff.bench.plants.Formation;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The time to check, sample, split and whiten a plant. */
public final class Preparation {
  /** The turns at one size go on for this long. */
  private static final Duration SPELL = Duration.ofMillis(1500);

  private static final String METHOD =
      """
      Formations of 1, 10 and 100 spacecraft, with dense matrices and every mode anti-stable, \
      which is the most work. Each time is the median over 1.5 s, or one run if that takes longer, \
      after a warm-up. The first solve, on `dual-simplex`, shows any work that was put off. A \
      server prepares a plant once, and caches it.\
      """;

  private Preparation() {}

  /** Measures each size. */
  public static Section run(Optional<Release> release) {
    Optional<ReleasedSolver> released = release.map(ReleasedSolver::new);
    measure(4, released);
    measure(40, released);
    List<Section> sizes = Stream.of(4, 40, 400).map(states -> measure(states, released)).toList();
    return new Section(
        sizes.stream().flatMap(size -> size.rows().stream()).toList(),
        METHOD,
        sizes.stream().flatMap(size -> size.guard().stream()).toList());
  }

  private static Section measure(int states, Optional<ReleasedSolver> released) {
    Formation formation = Formation.of(states, 1);
    Case given =
        new Case(
            states + " states", formation.problem(), formation.state(), formation.objective(), 0);
    Judge judge = given.judge();
    Times now = new Times();
    Times then = new Times();
    long end = System.nanoTime() + SPELL.toNanos();
    while (System.nanoTime() - end < 0) {
      now.add(
          given::prepare,
          p -> OwnEngine.timed(p, given, Options.of(EngineKind.DUAL_SIMPLEX), judge::accepts));
      released.ifPresent(
          solver ->
              then.add(
                  () -> solver.prepare(given.problem()),
                  p -> solver.contender(p, given, judge).attempt(Contender.TIME_LIMIT)));
    }
    String what = "Preparing " + given.name();
    double withSolve = now.withSolve.getPercentile(50);
    Row row =
        Row.of(what, now.preparing.getPercentile(50), " ms")
            .from("with the first solve: %s ms", withSolve);
    Optional<Row> guard =
        released.map(
            solver ->
                Release.guard(
                    what + " and solving once",
                    withSolve,
                    then.withSolve.getPercentile(50),
                    " ms"));
    return new Section(List.of(row), METHOD, guard.stream().toList());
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
