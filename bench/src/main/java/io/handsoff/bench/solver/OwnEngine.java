package io.handsoff.bench.solver;

import static java.util.stream.Collectors.joining;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One of our engines, from a prepared plant and a state to a certified plan. */
final class OwnEngine implements Contender {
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

  /** The time of each case over that of the one before, named after the methods that ran. */
  static List<Row> growth(List<String> names, List<OwnEngine> cases, Race race) {
    race.run(cases);
    List<Attempt> times = race.run(cases);
    if (!times.stream().allMatch(Attempt::right)) {
      throw new IllegalStateException(names + ": a repeated solve gave a wrong plan");
    }
    List<Row> rows = new ArrayList<>();
    for (int n = 1; n < cases.size(); n++) {
      String ran =
          Stream.concat(cases.get(n - 1).methods().stream(), cases.get(n).methods().stream())
              .distinct()
              .collect(joining("`, `", "`", "`"));
      String what = names.get(n - 1) + ", by " + ran + ": time";
      rows.add(Row.ratio(what, times.get(n).micros(), times.get(n - 1).micros(), " µs"));
    }
    return rows;
  }

  /** All that worked on the answer, in order. */
  List<String> methods() {
    return first.stats().methods();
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
