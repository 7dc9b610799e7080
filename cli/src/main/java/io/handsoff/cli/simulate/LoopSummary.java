package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Estimate;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The result of {@code simulate}, for a person: a column per loop. */
final class LoopSummary {
  /** Of states, or of limits: about a screenful. */
  private static final int MOST_ROWS = 20;

  private final Scenario scenario;
  private final LoopRecord ours;
  private final Map<String, LoopRecord> rivals;
  private final List<LoopRecord> loops;

  LoopSummary(Scenario scenario, LoopRecord ours, Map<String, LoopRecord> rivals) {
    this.scenario = scenario;
    this.ours = ours;
    this.rivals = rivals;
    this.loops = Stream.concat(Stream.of(ours), rivals.values().stream()).toList();
  }

  /** A trim that follows the load is hardly ever the model's, so what counts then is its moves. */
  static String cost(Scenario scenario, LoopRecord loop) {
    String fuel = "fuel " + Numbers.plain(loop.whole().fuel());
    return scenario.loop().loadMovesTrim()
        ? fuel + ", moving the inputs in " + Numbers.count(loop.whole().changes(), "step")
        : fuel + " in " + Numbers.count(loop.whole().activeSteps(), "active step");
  }

  void print(PrintWriter out) {
    out.println(scenario.name() + ": " + cost(scenario, ours) + " of " + ours.steps());
    overall().print(out);
    boolean real = scenario.loop().sensors().isPresent() || scenario.loop().truth().isPresent();
    if ((real || rivals.containsKey("lqr")) && ours.secondHalf().steps() > 0) {
      secondHalf().print(out);
    }
    if (!ours.breaches().isEmpty()) {
      limits().print(out);
    }
    ours.lastEstimate().ifPresent(estimate -> estimate(estimate).print(out));
  }

  private Table overall() {
    Table table = rivals.isEmpty() ? new Table() : headed("");
    served(table, "Outcome", loop -> loop.lastCommand().orElseThrow().outcome());
    spending(table, LoopRecord::whole);
    if (!scenario.loop().loadMovesTrim()) {
      idling(table);
    }
    if (rivals.containsKey("lqr")) {
      row(table, "RMS error", loop -> Numbers.rough(loop.whole().rmsDistance()));
    }
    row(table, "Final error", loop -> Numbers.rough(loop.finalError()));
    if (ours.replannedSteps() < ours.commands()) {
      served(table, "Steps that kept the plan", loop -> loop.commands() - loop.replannedSteps());
    }
    if (loops.stream().anyMatch(loop -> loop.stepsWithoutPlan() > 0)) {
      served(table, "Steps without a plan", LoopRecord::stepsWithoutPlan);
    }
    served(table, "Longest horizon", LoopRecord::longestHorizon);
    served(table, "Latency, median", loop -> Numbers.duration(loop.latencySeconds(50)));
    served(table, "Latency, p99", loop -> Numbers.duration(loop.latencySeconds(99)));
    served(table, "Latency, worst", loop -> Numbers.duration(loop.latencySeconds(100)));
    return table;
  }

  private void idling(Table table) {
    row(
        table,
        "Idle steps",
        loop -> Numbers.percent(loop.steps() - loop.whole().activeSteps(), loop.steps()));
    row(
        table,
        "Idle from",
        loop -> loop.idleFrom() < loop.steps() ? scenario.moment(loop.idleFrom()) : "still active");
    double[] trim = ours.aim().trimAt(ours.steps() - 1);
    if (Trajectory.peak(trim) > 0) {
      row(table, "Input when idle", loop -> Numbers.vector(trim));
    }
  }

  private void spending(Table table, Function<LoopRecord, Tally> over) {
    row(table, "Fuel", loop -> Numbers.precise(over.apply(loop).fuel()));
    if (scenario.period() > 0) {
      row(
          table,
          "Impulse",
          loop -> Numbers.plain(scenario.impulse(over.apply(loop).fuel()).orElseThrow()));
    }
    if (scenario.loop().loadMovesTrim()) {
      row(table, "Input changes", loop -> over.apply(loop).changes());
    } else {
      row(table, "Active steps", loop -> over.apply(loop).activeSteps());
    }
  }

  private Table secondHalf() {
    Table table = headed("The last " + Numbers.count(ours.secondHalf().steps(), "step"));
    spending(table, LoopRecord::secondHalf);
    List<String> names = scenario.stateNames();
    IntStream.range(0, names.size())
        .filter(i -> !Double.isNaN(ours.aim().state()[i]))
        .limit(MOST_ROWS)
        .forEach(
            i ->
                row(
                    table,
                    "RMS error, " + names.get(i),
                    loop -> Numbers.rough(loop.secondHalf().rmsErrors()[i])));
    return table;
  }

  private Table limits() {
    Table table = headed("Limit");
    List<Integer> all = IntStream.range(0, ours.breaches().size()).boxed().toList();
    List<Integer> passed =
        all.stream()
            .filter(i -> loops.stream().anyMatch(loop -> loop.breaches().get(i).steps() > 0))
            .toList();
    List<Integer> shown = all.size() <= MOST_ROWS ? all : passed.stream().limit(MOST_ROWS).toList();
    for (int i : shown) {
      row(table, ours.breaches().get(i).limit().name(), loop -> describe(loop.breaches().get(i)));
    }
    if (shown.size() < all.size()) {
      table.row(passed.size() + " of " + all.size() + " were passed: --json gives them all");
    }
    return table;
  }

  private static String describe(Breach breach) {
    return breach.steps() == 0
        ? "kept"
        : "passed in %s, by %s at step %s"
            .formatted(
                Numbers.count(breach.steps(), "step"),
                Numbers.rough(breach.worst()),
                breach.worstStep());
  }

  private Table estimate(Estimate estimate) {
    Table table = new Table().row("At step " + (ours.commands() - 1), "Estimate", "Spread", "True");
    double[] state = estimate.state();
    double[] load = estimate.load();
    double[] spread = estimate.spread();
    for (int i = 0; i < Math.min(MOST_ROWS, state.length); i++) {
      table.row(
          scenario.stateNames().get(i),
          Numbers.plain(state[i]),
          Numbers.rough(spread[i]),
          Numbers.plain(ours.lastMeasured()[i]));
    }
    for (int i = 0; i < Math.min(MOST_ROWS, load.length); i++) {
      table.row(
          "load on " + scenario.inputNames().get(i),
          Numbers.rough(load[i]),
          Numbers.rough(spread[state.length + i]),
          "");
    }
    return table;
  }

  private Table headed(String corner) {
    return new Table().row(corner, Stream.concat(Stream.of("handsoff"), rivals.keySet().stream()));
  }

  private void row(Table table, String label, Function<LoopRecord, Object> cell) {
    table.row(label, loops.stream().map(cell).map(String::valueOf));
  }

  /** A row that only the server's loops have. */
  private void served(Table table, String label, Function<LoopRecord, Object> cell) {
    row(table, label, loop -> loop.lastCommand().isPresent() ? cell.apply(loop) : "");
  }
}
