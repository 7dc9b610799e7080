package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Spending;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Estimate;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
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

  /** Where a trim follows the load, the inputs are always on, and what counts is their moves. */
  static String cost(Scenario scenario, LoopRecord loop) {
    String spent = loop.whole().spending().headline() + " of " + loop.steps();
    return scenario.loop().loadMovesTrim()
        ? spent + ", moving the inputs in " + loop.whole().changes()
        : spent;
  }

  void print(PrintWriter out) {
    overall().print(out);
    if (!scenario.loop().loadMovesTrim() && ours.burns().count() > 0) {
      ours.burns().table(LoopRecord.BURNS_SHOWN).print(out);
    }
    boolean real = scenario.loop().sensors().isPresent() || scenario.loop().truth().isPresent();
    if ((real || rivals.containsKey("lqr")) && ours.secondHalf().steps() > 0) {
      secondHalf().print(out);
    }
    if (!ours.breaches().isEmpty()) {
      limits().print(out);
    }
    ours.coasts()
        .forEach(
            (i, coast) ->
                new Table()
                    .row(
                        "Worst coast",
                        scenario.limits().get(i).name() + ": " + coast.describe(scenario))
                    .print(out));
    ours.lastEstimate().ifPresent(estimate -> estimate(estimate).print(out));
  }

  private Table overall() {
    Table table = rivals.isEmpty() ? new Table() : headed("");
    spending(table, LoopRecord::whole);
    String scope = scenario.window().isPresent() ? " for its window only" : "";
    served(table, "Last outcome", loop -> loop.lastCommand().orElseThrow().outcome() + scope);
    if (!scenario.loop().loadMovesTrim()) {
      idling(table);
    }
    if (rivals.containsKey("lqr")) {
      row(table, "RMS error", loop -> Numbers.rough(loop.whole().rmsDistance()));
    }
    if (!ours.aim().isAnywhere()) {
      row(table, "Final error", loop -> Numbers.rough(loop.finalError()));
    }
    if (ours.replannedSteps() < ours.commands()) {
      served(table, "Steps that kept the plan", loop -> loop.commands() - loop.replannedSteps());
    }
    if (loops.stream().anyMatch(loop -> loop.stepsWithoutPlan() > 0)) {
      served(table, "Steps without a plan", LoopRecord::stepsWithoutPlan);
    }
    if (!ours.methods().isEmpty()) {
      served(table, "Methods", loop -> String.join(", ", loop.methods()));
    }
    served(table, "Longest horizon", LoopRecord::longestHorizon);
    served(table, "Latency, median", loop -> Numbers.duration(loop.latencySeconds(50)));
    served(table, "Latency, p99", loop -> Numbers.duration(loop.latencySeconds(99)));
    served(table, "Latency, worst", loop -> Numbers.duration(loop.latencySeconds(100)));
    return table;
  }

  private void idling(Table table) {
    double[] trim = ours.aim().trimAt(ours.steps() - 1);
    boolean trimmed = Trajectory.peak(trim) > 0;
    if (trimmed) {
      row(table, "Trim", loop -> Numbers.vector(trim));
      row(table, "Fuel from the trim", loop -> Numbers.precise(loop.whole().fuel()));
    }
    row(
        table,
        trimmed ? "At the trim from" : "Idle from",
        loop -> {
          int from = trimmed ? loop.idleFrom() : loop.whole().spending().restsFrom();
          return from < loop.steps() ? scenario.moment(from) : "still active";
        });
  }

  private void spending(Table table, Function<LoopRecord, Tally> over) {
    Function<LoopRecord, Spending> spent = over.andThen(Tally::spending);
    row(table, "Total fuel", spent.andThen(all -> Numbers.precise(all.totalFuel())));
    row(
        table,
        "Firing steps",
        spent.andThen(
            all ->
                "%s (%s)"
                    .formatted(
                        all.firingSteps(),
                        Numbers.percent(all.firingSteps(), Math.max(1, all.steps())))));
    if (scenario.spendsDeltaV()) {
      row(table, "Delta-v (m/s)", spent.andThen(all -> Numbers.plain(all.deltaV().orElseThrow())));
    } else if (scenario.period() > 0 && scenario.inputUnits().stream().allMatch(String::isEmpty)) {
      row(
          table,
          "Impulse",
          spent.andThen(all -> Numbers.plain(scenario.impulse(all.totalFuel()).orElseThrow())));
    }
    if (scenario.loop().loadMovesTrim()) {
      row(table, "Input changes", loop -> over.apply(loop).changes());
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
    List<Limit> limits = scenario.limits();
    // Constraints of one name share a row, such as a waypoint's.
    Map<String, List<Integer>> byName =
        IntStream.range(0, limits.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> limits.get(i).name(), LinkedHashMap::new, Collectors.toList()));
    List<List<Integer>> all = List.copyOf(byName.values());
    List<List<Integer>> passed =
        all.stream()
            .filter(named -> loops.stream().anyMatch(loop -> worst(loop, named).steps() > 0))
            .toList();
    List<List<Integer>> shown =
        all.size() <= MOST_ROWS ? all : passed.stream().limit(MOST_ROWS).toList();
    for (List<Integer> named : shown) {
      row(table, limits.get(named.get(0)).name(), loop -> describe(worst(loop, named)));
    }
    if (shown.size() < all.size()) {
      table.row(passed.size() + " of " + all.size() + " were passed: --json gives them all");
    }
    return table;
  }

  private static Breach worst(LoopRecord loop, List<Integer> limits) {
    return limits.stream()
        .map(loop.breaches()::get)
        .max(Comparator.comparingDouble(Breach::worst))
        .orElseThrow();
  }

  private String describe(Breach breach) {
    if (breach.steps() == 0) {
      return "kept";
    }
    String worst =
        "by %s at step %s"
            .formatted(Numbers.rough(breach.worst()), scenario.step() + breach.worstStep());
    return breach.limit().isWaypoint()
        ? "missed " + worst
        : "passed in " + Numbers.count(breach.steps(), "step") + ", " + worst;
  }

  private Table estimate(Estimate estimate) {
    Table table =
        new Table()
            .row(
                "At step " + (scenario.step() + ours.commands() - 1), "Estimate", "Spread", "True");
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
