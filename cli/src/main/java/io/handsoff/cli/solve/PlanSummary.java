package io.handsoff.cli.solve;

import io.handsoff.cli.flags.Choices;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Reach;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import io.handsoff.client.Stats;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** The answer to {@code solve}, for a person. */
final class PlanSummary {
  /** About a screenful. */
  private static final int MOST_BURNS = 40;

  private final Scenario scenario;
  private final Plan plan;
  private final Solution solution;

  PlanSummary(Scenario scenario, Plan plan) {
    this.scenario = scenario;
    this.plan = plan;
    this.solution = plan.solution();
  }

  static String verdict(Solution solution) {
    return solution.outcome().hasPlan()
        ? "%s, objective %s, idle from step %s"
            .formatted(
                solution.outcome(),
                Numbers.precise(solution.objective().orElseThrow()),
                solution.idleFrom())
        : solution.outcome() + ", no plan";
  }

  void print(PrintWriter out) {
    Table facts = new Table();
    if (scenario.starts().size() > 1) {
      facts.row("State", Numbers.vector(plan.state()));
    }
    if (solution.outcome().hasPlan()) {
      describePlan(facts);
    } else {
      describeFailure(facts);
    }
    if (solution.outcome().hasPlan() || solution.stats().engine().isPresent()) {
      facts.row("Solver", solver(solution.stats()));
    }

    out.println(scenario.name() + ": " + verdict(solution));
    facts.print(out);
    if (solution.idleFrom() > 0) {
      burns().print(out);
    }
    if (solution.states().length > 0) {
      Table.ofMatrix("State", scenario.stateNames(), k -> "x(" + k + ")", solution.states())
          .print(out);
    }
    if (solution.costates().length > 0) {
      Table.ofMatrix(
              "Costate", scenario.stateNames(), k -> "q(" + (k + 1) + ")", solution.costates())
          .print(out);
    }
  }

  private void describePlan(Table facts) {
    facts.row("Proof", proof());
    if (!solution.detail().isEmpty()) {
      facts.row("Note", solution.detail());
    }
    facts.row("Fuel", Numbers.precise(solution.fuel().orElseThrow()));
    facts.row("Alpha", scenario.describeAlpha(solution.alpha()));
    if (Trajectory.peak(solution.trim()) > 0) {
      facts.row("Trim", Numbers.vector(solution.trim()) + " when idle, which holds the target");
    }
    facts.row("Idle", idle());
    if (plan.forecast().states().length > 0) {
      facts.row("Settling", settling());
    }
  }

  private String proof() {
    if (solution.outcome() != Outcome.OPTIMAL) {
      return "the inputs reach the target, but nothing shows that they cost the least";
    }
    return solution.idleFrom() == 0
        ? "the state comes to the target without any input, which costs nothing"
        : "the costate shows that no other inputs cost less, however long they take";
  }

  private String idle() {
    int length = solution.idleFrom();
    if (length == 0) {
      return "at every step";
    }
    int span = Math.max(length, plan.forecast().settlingStep(scenario.target()).orElse(0));
    long active =
        Arrays.stream(solution.inputs()).filter(input -> !isIdle(input, solution.trim())).count();
    return "in %s of the first %s, and for good from %s"
        .formatted(
            Numbers.percent(span - active, span),
            Numbers.count(span, "step"),
            scenario.moment(length));
  }

  private static boolean isIdle(double[] input, double[] trim) {
    for (int i = 0; i < input.length; i++) {
      if (input[i] != trim[i]) {
        return false;
      }
    }
    return true;
  }

  private String settling() {
    OptionalInt step = plan.forecast().settlingStep(scenario.target());
    return step.isPresent()
        ? "every state is within 2% of its largest error from " + scenario.moment(step.getAsInt())
        : "not to within 2% before " + scenario.moment(plan.forecast().states().length / 2);
  }

  private void describeFailure(Table facts) {
    facts.row("Why", solution.detail());
    plan.reach().ifPresent(reach -> facts.row("Reach", Reach.describe(reach)));
    if (solution.escapeDirection().length > 0) {
      facts.row(
          "Proof",
          "along "
              + Numbers.vector(solution.escapeDirection())
              + " the state lies further out than all future inputs can undo");
    }
  }

  private static String solver(Stats stats) {
    return "%s, horizon %s, %s, %s"
        .formatted(
            stats.engine().map(Choices::spell).orElse("no engine needed"),
            stats.horizon(),
            Numbers.count(stats.iterations(), "iteration"),
            Numbers.duration(stats.solveSeconds()));
  }

  private Table burns() {
    List<Burn> burns = Burn.in(solution.inputs(), solution.trim());
    double period = scenario.period();
    Table table =
        period > 0
            ? new Table().row("Steps", "Time (s)", "Input", "Value")
            : new Table().row("Steps", "Input", "Value");
    for (Burn burn : burns.subList(0, Math.min(MOST_BURNS, burns.size()))) {
      String steps = burn.first() + (burn.last() > burn.first() ? "-" + burn.last() : "");
      String name = scenario.inputNames().get(burn.input());
      if (period > 0) {
        String from = Numbers.plain(burn.first() * period);
        table.row(steps, from + " to " + Numbers.plain((burn.last() + 1) * period), name, of(burn));
      } else {
        table.row(steps, name, of(burn));
      }
    }
    if (burns.size() > MOST_BURNS) {
      table.row("and " + (burns.size() - MOST_BURNS) + " more: --csv and --json give them all");
    }
    return table;
  }

  private String of(Burn burn) {
    boolean atMax = burn.value() == scenario.problem().inputMax()[burn.input()];
    boolean atMin = burn.value() == scenario.problem().inputMin()[burn.input()];
    return Numbers.plain(burn.value()) + (atMax ? " (max)" : atMin ? " (min)" : "");
  }
}
