package io.handsoff.cli.simulate;

import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Scenario;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What many runs came to. It keeps only the worst of them. */
final class Runs {
  /** One figure of each run, with its key in the JSON and its label, if the summary has it. */
  private record Measure(
      String key, String label, ToDoubleFunction<LoopRecord> of, Quantiles spread) {}

  /** Trouble makes a run worse than any fuel does. */
  private static final Comparator<LoopRecord> WORSE_LAST =
      Comparator.comparing(LoopRecord::diverged)
          .thenComparingDouble(LoopRecord::worstExcess)
          .thenComparingInt(LoopRecord::stepsWithoutPlan)
          .thenComparingDouble(run -> run.whole().spending().totalFuel());

  private final Scenario scenario;
  private final List<Measure> measures = new ArrayList<>();
  private int count;
  private int outside;
  private int withoutPlan;
  private int exitCode;
  private long worstSeed;
  private @Nullable LoopRecord worst;

  Runs(Scenario scenario) {
    this.scenario = scenario;
    measure("total_fuel", "Total fuel", run -> run.whole().spending().totalFuel());
    measure("firing_steps", "Firing steps", run -> run.whole().spending().firingSteps());
    if (scenario.spendsDeltaV()) {
      measure("delta_v", "Delta-v (m/s)", run -> run.whole().spending().deltaV().orElseThrow());
    }
    measure("fuel", "", run -> run.whole().fuel());
    if (scenario.period() > 0) {
      measure("impulse", "", run -> scenario.impulse(run.whole().fuel()).orElseThrow());
    }
    measure("final_error", scenario.endsAnywhere() ? "" : "Final error", LoopRecord::finalError);
    measure(
        "excess",
        scenario.limits().isEmpty() ? "" : "Past a hard limit by",
        LoopRecord::worstExcess);
  }

  private void measure(String key, String label, ToDoubleFunction<LoopRecord> of) {
    measures.add(new Measure(key, label, of, new Quantiles()));
  }

  void add(long seed, LoopRecord run) {
    count++;
    outside += run.worstExcess() > 0 ? 1 : 0;
    withoutPlan += run.stepsWithoutPlan() > 0 ? 1 : 0;
    exitCode = Math.max(exitCode, run.exitCode());
    measures.forEach(measure -> measure.spread.add(measure.of.applyAsDouble(run)));
    if (worst == null || WORSE_LAST.compare(run, worst) > 0) {
      worst = run;
      worstSeed = seed;
    }
  }

  /** The highest of any run. */
  int exitCode() {
    return exitCode;
  }

  String headline() {
    return "%s, median total fuel %s in %s, %s past a hard limit"
        .formatted(
            Numbers.count(count, "run"),
            Numbers.plain(measures.get(0).spread.at(50)),
            Numbers.count((long) measures.get(1).spread.at(50), "firing step"),
            outside == 0 ? "none" : outside);
  }

  void print(PrintWriter out) {
    out.println(scenario.name() + ": " + headline());
    Table table = new Table().row("", "Least", "Median", "99%", "Greatest");
    for (Measure measure : measures) {
      if (!measure.label.isEmpty()) {
        table.row(
            measure.label,
            IntStream.of(0, 50, 99, 100)
                .mapToObj(percent -> Numbers.rough(measure.spread.at(percent))));
      }
    }
    table.print(out);
    new Table()
        .row("Runs with a step that had no plan", Integer.toString(withoutPlan))
        .row("To repeat the worst run", "--seed " + worstSeed)
        .print(out);
    out.println();
  }

  JsonObject json() {
    JsonObject json = new JsonObject();
    json.addProperty("count", count);
    json.addProperty("outside", outside);
    json.addProperty("without_plan", withoutPlan);
    json.addProperty("worst_seed", worstSeed);
    for (Measure measure : measures) {
      JsonObject spread = new JsonObject();
      spread.add("min", Json.number(measure.spread.at(0)));
      spread.add("median", Json.number(measure.spread.at(50)));
      spread.add("p99", Json.number(measure.spread.at(99)));
      spread.add("max", Json.number(measure.spread.at(100)));
      json.add(measure.key, spread);
    }
    return json;
  }
}
