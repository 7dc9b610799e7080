package io.handsoff.cli.tune;

import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import io.handsoff.cli.plot.Mark.Style;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Spending;
import io.handsoff.client.Outcome;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code tune} as a table, as JSON and as a picture.
 *
 * @param within the settling time that was asked for, if any
 * @param cheapest the setting that meets it, if any does
 * @param timed the transfer that arrives in that time, if there is one
 */
record TuneReport(
    Scenario scenario,
    List<Setting> settings,
    @Nullable Double within,
    @Nullable Setting cheapest,
    @Nullable TimedTransfer timed) {
  /** Labels closer than this share of the picture would overlap. */
  private static final double CROWDED = 0.04;

  void print(PrintWriter out) {
    out.println(scenario.name() + ": " + verdict());
    Table table =
        new Table()
            .row(
                "Time scale (s)",
                "Total fuel",
                "Firing steps",
                scenario.spendsDeltaV() ? "Delta-v (m/s)" : "Impulse",
                "Alpha",
                "Settles in (s)");
    for (Setting setting : settings) {
      Stream<String> cells =
          Stream.of(
              Numbers.plain(setting.spending().totalFuel()),
              Integer.toString(setting.spending().firingSteps()),
              Numbers.plain(impulse(setting.spending())),
              Numbers.plain(setting.alpha()),
              setting.settling().stream().mapToObj(Numbers::plain).findFirst().orElse("not seen"),
              setting.equals(cheapest) ? "cheapest" : "",
              setting.outcome() == Outcome.OPTIMAL ? "" : setting.outcome().name());
      table.row(Numbers.plain(setting.timeScale()), cells.filter(cell -> !cell.isEmpty()));
    }
    table.print(out);
    if (timed != null) {
      new Table().row(advice(timed)).print(out);
    }
  }

  private String advice(TimedTransfer transfer) {
    return "A timed transfer, with target.arrivalTime %s, takes %s, %s of %s. It is the least fuel that arrives then: a time scale makes later fuel dearer, and so spends it sooner."
        .formatted(
            Numbers.precise((scenario.step() + transfer.steps()) * scenario.period()),
            transfer.spending().headline(),
            scenario.spendsDeltaV() ? "a delta-v" : "an impulse",
            Numbers.plain(impulse(transfer.spending())));
  }

  void printJson(PrintWriter out) {
    for (Setting setting : settings) {
      JsonObject json = Json.about(scenario.path());
      json.add("time_scale", Json.number(setting.timeScale()));
      json.add("alpha", Json.number(setting.alpha()));
      json.addProperty("outcome", setting.outcome().name());
      setting.spending().addTo(json);
      json.add("fuel", Json.number(setting.fuel()));
      Json.add(json, "impulse", scenario.impulse(setting.fuel()));
      Json.add(json, "settling_seconds", setting.settling());
      if (within != null) {
        json.addProperty("cheapest", setting.equals(cheapest));
      }
      if (timed != null && setting.equals(cheapest)) {
        json.add("timed_transfer", timed.json(scenario));
      }
      out.println(json);
    }
  }

  Figure figure() {
    List<Setting> settled = settings.stream().filter(s -> s.settling().isPresent()).toList();
    double[] x = settled.stream().mapToDouble(s -> s.settling().orElseThrow()).toArray();
    double[] y = settled.stream().mapToDouble(s -> impulse(s.spending())).toArray();
    List<Mark> marks = new ArrayList<>();
    if (timed != null) {
      double seconds = timed.steps() * scenario.period();
      marks.add(
          Mark.point("timed transfer", Style.DIAMONDS, 2, seconds, impulse(timed.spending())));
    }
    marks.add(new Mark("a plan, beside its time scale in seconds", Style.DOTS, 0, x, y));
    marks.add(new Mark("", Style.MUTED, 0, x, y));
    Range across = range("settling time (s)", marks.stream().map(Mark::x));
    Range up =
        range(
            scenario.spendsDeltaV() ? "delta-v (m/s)" : "impulse (total fuel times the period)",
            marks.stream().map(Mark::y));
    int labelled = -1;
    for (int i = x.length - 1; i >= 0; i--) {
      if (labelled < 0
          || apart(across, x[i], x[labelled]) + apart(up, y[i], y[labelled]) > CROWDED) {
        String label = Numbers.plain(settled.get(i).timeScale());
        marks.add(Mark.point(label, Style.TEXT, Mark.BLACK, x[i], y[i]));
        labelled = i;
      }
      if (settled.get(i).equals(cheapest)) {
        marks.add(Mark.point("cheapest in time", Style.RINGS, 1, x[i], y[i]));
      }
    }
    return new Figure(scenario.title(), verdict(), across, List.of(new Panel(up, marks)));
  }

  private String verdict() {
    if (within == null) {
      return "fuel against settling time";
    }
    String time = Numbers.plain(within) + " s";
    return cheapest == null
        ? "no time scale settles within " + time
        : "timeScale %s is the cheapest time scale that settles within %s"
            .formatted(Numbers.plain(cheapest.timeScale()), time);
  }

  private double impulse(Spending spending) {
    return spending.deltaV().orElse(scenario.impulse(spending.totalFuel()).orElseThrow());
  }

  private static Range range(String label, Stream<double[]> values) {
    DoubleSummaryStatistics all = values.flatMapToDouble(Arrays::stream).summaryStatistics();
    return Range.aroundRatios(label, all.getMin(), all.getMax());
  }

  /** The distance between two values, as a share of the axis. */
  private static double apart(Range range, double a, double b) {
    return range.logarithmic()
        ? Math.abs(Math.log(a / b)) / Math.log(range.to() / range.from())
        : Math.abs(a - b) / (range.to() - range.from());
  }
}
