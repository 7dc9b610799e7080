package io.handsoff.bench.solver;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;

/** One of our engines, from a prepared plant and a state to a certified plan. */
final class OwnEngine implements Contender {
  static final List<EngineKind> ENGINES = List.of(EngineKind.DUAL_SIMPLEX, EngineKind.COMMONS_MATH);

  private final PreparedProblem prepared;
  private final Case given;
  private final Options options;
  private final Judge judge;
  private final Solution first;

  /** Solves once, and throws if that gives anything but the optimal plan. */
  OwnEngine(Case given, Judge judge, EngineKind engine) {
    prepared = given.prepare();
    this.given = given;
    options = Options.of(engine);
    this.judge = judge;
    first = given.solve(prepared, options);
    if (!isRight(first, judge::accepts)) {
      throw new IllegalStateException(
          "%s on %s: not the optimal plan, but %s. %s"
              .formatted(engine, given.name(), first.outcome(), first.detail()));
    }
  }

  /** One timed solve, whose inputs are put to a check. */
  static Attempt timed(
      PreparedProblem prepared, Case given, Options options, Predicate<double[][]> check) {
    long start = System.nanoTime();
    Solution solution = given.solve(prepared, options);
    long nanos = System.nanoTime() - start;
    return new Attempt(nanos, Verdict.of(isRight(solution, check)));
  }

  /** The time of one engine on the second case of a pair over that on the first. */
  static Row growth(String what, List<OwnEngine> pair, Race race) {
    race.run(pair);
    List<Attempt> times = race.run(pair);
    OwnEngine larger = pair.get(1);
    if (!times.stream().allMatch(Attempt::right)) {
      throw new IllegalStateException(what + ": a wrong plan on " + larger.label());
    }
    String fallback = pair.stream().anyMatch(OwnEngine::fellBack) ? " with its fallback" : "";
    return Row.ratio(
        what + ", on " + larger.label() + fallback + ": time",
        times.get(1).micros(),
        times.get(0).micros(),
        " µs");
  }

  /** The engine's name in a table. */
  String label() {
    return "`" + options.engine().name().toLowerCase(Locale.ROOT).replace('_', '-') + "`";
  }

  /** Whether the other engine had to answer. */
  boolean fellBack() {
    EngineKind answering = first.stats().engine();
    return answering != null && answering != options.engine();
  }

  Plan plan() {
    return Objects.requireNonNull(first.plan());
  }

  /** The steps in the plan. */
  int length() {
    return plan().inputs().length;
  }

  @Override
  public Attempt attempt(Duration limit) {
    return timed(
        prepared,
        given,
        options,
        inputs -> Arrays.deepEquals(inputs, plan().inputs()) || judge.accepts(inputs));
  }

  private static boolean isRight(Solution solution, Predicate<double[][]> check) {
    Plan plan = solution.plan();
    return solution.outcome() == Outcome.OPTIMAL && plan != null && check.test(plan.inputs());
  }
}
