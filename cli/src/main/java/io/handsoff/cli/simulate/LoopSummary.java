package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Scenario;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The result of {@code simulate}, for a person: a column per loop. */
final class LoopSummary {
  private final Scenario scenario;
  private final int steps;
  private final List<LoopRecord> loops;

  LoopSummary(Scenario scenario, int steps, LoopRecord ours, @Nullable LoopRecord baseline) {
    this.scenario = scenario;
    this.steps = steps;
    this.loops = baseline == null ? List.of(ours) : List.of(ours, baseline);
  }

  static String cost(LoopRecord loop) {
    return "fuel "
        + Numbers.plain(loop.fuel())
        + " in "
        + Numbers.count(loop.activeSteps(), "active step");
  }

  void print(PrintWriter out) {
    Table table = new Table();
    if (loops.size() > 1) {
      table.row("", "handsoff", "baseline");
    }
    row(table, "Outcome", loop -> loop.lastCommand().outcome());
    row(table, "Fuel", loop -> Numbers.precise(loop.fuel()));
    row(table, "Active steps", LoopRecord::activeSteps);
    row(
        table,
        "Idle steps",
        loop -> Numbers.percent(loop.steps() - loop.activeSteps(), loop.steps()));
    row(
        table,
        "Idle from",
        loop -> loop.idleFrom() < loop.steps() ? scenario.moment(loop.idleFrom()) : "still active");
    row(table, "Final error", loop -> Numbers.rough(loop.finalError()));
    if (loops.stream().anyMatch(loop -> loop.replannedSteps() < loop.steps())) {
      row(table, "Steps within tolerance", loop -> loop.steps() - loop.replannedSteps());
    }
    if (loops.stream().anyMatch(loop -> loop.stepsWithoutPlan() > 0)) {
      row(table, "Steps without a plan", LoopRecord::stepsWithoutPlan);
    }
    row(table, "Longest horizon", LoopRecord::longestHorizon);
    row(table, "Latency, median", loop -> Numbers.duration(loop.latencySeconds(50)));
    row(table, "Latency, p99", loop -> Numbers.duration(loop.latencySeconds(99)));
    row(table, "Latency, worst", loop -> Numbers.duration(loop.latencySeconds(100)));

    LoopRecord ours = loops.get(0);
    out.println(scenario.name() + ": " + cost(ours) + " of " + ours.steps());
    table.print(out);
    warn(out, "The loop", ours);
    loops.stream().skip(1).forEach(baseline -> warn(out, "The baseline", baseline));
  }

  private void row(Table table, String label, Function<LoopRecord, Object> cell) {
    table.row(label, loops.stream().map(cell).map(String::valueOf));
  }

  private void warn(PrintWriter out, String name, LoopRecord loop) {
    if (loop.steps() < steps) {
      new Table().row(name + " diverged, and was stopped at step " + loop.steps() + ".").print(out);
    }
    if (!loop.lastCommand().outcome().hasPlan()) {
      new Table().row(name + " ended without a plan: " + loop.lastCommand().detail()).print(out);
    }
  }
}
