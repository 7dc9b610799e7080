package io.handsoff.bench.solver;

import io.handsoff.bench.plants.Formation;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plan;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The time to check, sample, split and whiten a plant, under JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 4)
@Measurement(iterations = 2, time = 2)
public class Preparation {
  private static final String METHOD =
      """
      The mean under JMH, for formations of 1, 10 and 100 spacecraft in coordinates that make the \
      matrices dense. Every mode is anti-stable, which is the most work. The last plant prepared \
      at each size must then give the known optimum. A server prepares a plant once, and caches it.\
      """;

  @Param({"4", "40", "400"})
  public int states;

  private @Nullable Formation formation;
  private @Nullable PreparedProblem prepared;

  /** Runs each size in a JVM of its own. */
  public static Section run() throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options.include(Preparation.class.getName()).shouldFailOnError(true);
    List<Row> rows =
        new Runner(options.verbosity(VerboseMode.SILENT).build())
            .run().stream().map(Preparation::row).toList();
    return new Section(rows, METHOD);
  }

  private static Row row(RunResult result) {
    return Row.of(
        "Preparing a plant of " + result.getParams().getParam("states") + " states",
        Row.number(result.getPrimaryResult().getScore()) + " ms");
  }

  @Setup
  public void build() {
    formation = Formation.of(states, 1);
  }

  @Benchmark
  public void prepare() {
    prepared =
        PreparedProblem.of(
            Objects.requireNonNull(formation).problem(), Limits.DEFAULT, Budget.UNLIMITED);
  }

  /** Throws unless the last prepared plant solves its formation. */
  @TearDown
  public void check() {
    Formation given = Objects.requireNonNull(formation);
    Options options = Options.of(EngineKind.DUAL_SIMPLEX);
    Plan plan =
        Objects.requireNonNull(prepared)
            .solve(given.state(), options, Extras.NONE, Budget.UNLIMITED)
            .plan();
    if (plan == null || !given.isOptimum(plan.objective())) {
      throw new IllegalStateException("the plant of " + states + " states gave no optimal plan");
    }
  }
}
