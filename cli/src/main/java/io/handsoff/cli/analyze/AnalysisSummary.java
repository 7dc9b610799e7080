package io.handsoff.cli.analyze;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Reach;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.TimeScale;
import io.handsoff.client.Analysis;
import io.handsoff.client.Analysis.Mode;
import io.handsoff.client.Analysis.ZeroInputTime;
import io.handsoff.client.Plant;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The answer to {@code analyze}, for a person. */
final class AnalysisSummary {
  /** A wider matrix does not fit on a screen. */
  private static final int MOST_COLUMNS = 8;

  private final Scenario scenario;
  private final Analysis analysis;

  AnalysisSummary(Scenario scenario, Analysis analysis) {
    this.scenario = scenario;
    this.analysis = analysis;
  }

  /** Of such a plant the server gives only the sampled matrices, and perhaps the modes. */
  static boolean isIllConditioned(Analysis analysis) {
    return analysis.norm() == 0;
  }

  void print(PrintWriter out) {
    Plant plant = analysis.plant();
    long antiStable = analysis.modes().stream().filter(Mode::antiStable).count();
    out.println(
        "%s: %s, %s, %s"
            .formatted(
                scenario.name(),
                Numbers.count(plant.stateCount(), "state"),
                Numbers.count(plant.inputCount(), "input"),
                isIllConditioned(analysis)
                    ? shortfall()
                    : Numbers.count(antiStable, "mode") + " for the inputs to cancel"));
    facts(antiStable > 0).print(out);
    if (analysis.reach().length > 0) {
      reach().print(out);
    }
    if (!analysis.modes().isEmpty()) {
      modes().print(out);
    }
    if (Math.max(plant.stateCount(), plant.inputCount()) > MOST_COLUMNS) {
      new Table().row("--json gives the sampled A and B, and the transform T.").print(out);
    } else {
      matrix("Sampled A", scenario.stateNames(), plant.a()).print(out);
      matrix("Sampled B", scenario.inputNames(), plant.b()).print(out);
      if (analysis.transform().length > 0) {
        matrix("Transform T", List.of(), analysis.transform()).print(out);
      }
    }
  }

  /** The same answer comes for a timed target that cannot be held. The notes tell which it is. */
  private String shortfall() {
    return scenario.length().isPresent()
        ? "analyzed only in part"
        : "too ill-conditioned to analyze";
  }

  private Table facts(boolean hasAntiStablePart) {
    Table facts = new Table();
    if (!analysis.detail().isEmpty()) {
      facts.row("Notes", analysis.detail());
    }
    if (period() > 1) {
      facts.row(
          "Period",
          Numbers.count(period(), "step")
              + ". A multiplier is what a motion grows by in that time");
    }
    if (Dynamics.varies(scenario.problem())) {
      facts.row("Plant", "varies, and is shown at " + scenario.moment(0));
    }
    facts.row("Alpha", TimeScale.alpha(scenario, analysis.alpha()));
    // The notes give the time scale of any other alpha that was chosen.
    if (TimeScale.isChosen(scenario) && analysis.alpha() == 1 && scenario.window().isEmpty()) {
      facts.row("Time scale", TimeScale.chosen(scenario, 1));
    }
    if (hasAntiStablePart && analysis.transform().length > 0) {
      facts.row(
          "Contraction",
          "%s in the %s-norm, under %s"
              .formatted(
                  Numbers.plain(analysis.contraction()),
                  analysis.norm(),
                  scenario.transform().isPresent() ? "the file's T" : "a computed T"));
    }
    analysis.zeroInputTime().ifPresent(time -> describe(time, facts));
    return facts;
  }

  private void describe(ZeroInputTime time, Table facts) {
    String from = scenario.region().length > 1 ? "these states and all between" : "this state";
    facts.row(
        "Zero-input time",
        "K = %s (%s + %s): from %s, plans end by then"
            .formatted(time.steps(), time.k0(), time.k1(), from));
    facts.row(
        "Longest plan",
        Numbers.count(time.feasibleHorizon(), "step")
            + ", and the largest objective is "
            + Numbers.precise(time.costBound()));
  }

  private Table reach() {
    Table table = new Table().row("State", "Reach");
    double[][] states = scenario.region();
    double[] reach = analysis.reach();
    for (int i = 0; i < reach.length; i++) {
      table.row(Numbers.vector(states[i]), Reach.describe(reach[i]));
    }
    return table;
  }

  private Table modes() {
    Table table =
        period() > 1
            ? new Table().row("Multiplier", "Magnitude", "Times alpha^" + period(), "Kind")
            : new Table().row("Mode", "Magnitude", "Times alpha", "Kind");
    List<Mode> modes = new ArrayList<>(analysis.modes());
    modes.sort(Comparator.comparingDouble(mode -> -magnitude(mode)));
    for (Mode mode : modes) {
      String imaginary =
          mode.imaginary() == 0
              ? ""
              : (mode.imaginary() > 0 ? " + " : " - ")
                  + Numbers.plain(Math.abs(mode.imaginary()))
                  + "i";
      table.row(
          Numbers.plain(mode.real()) + imaginary,
          Numbers.precise(magnitude(mode)),
          Numbers.precise(Math.pow(analysis.alpha(), period()) * magnitude(mode)),
          mode.antiStable() ? "anti-stable" : "stable");
    }
    return table;
  }

  private int period() {
    return Math.max(1, scenario.problem().period());
  }

  private static double magnitude(Mode mode) {
    return Math.hypot(mode.real(), mode.imaginary());
  }

  private Table matrix(String title, List<String> columns, double[][] rows) {
    return Table.ofMatrix(title, columns, scenario.stateNames()::get, rows);
  }
}
