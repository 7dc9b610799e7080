package io.handsoff.cli.solve;

import io.handsoff.cli.flags.Choices;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Pace;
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
    if (!solution.contacts().isEmpty()) {
      ContactTable.of(scenario.limits(), solution).print(out);
    }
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
    double fuel = solution.fuel().orElseThrow();
    facts.row("Fuel", Numbers.precise(fuel));
    scenario
        .impulse(fuel)
        .ifPresent(
            impulse ->
                facts.row("Impulse", Numbers.plain(impulse) + ", the fuel times the period"));
    boolean timed = scenario.arrival().isPresent();
    if (timed) {
      facts.row("Arrival", "at " + scenario.moment(scenario.arrival().getAsLong()));
    } else {
      facts.row("Alpha", Pace.alpha(scenario, solution.alpha()));
      if (Pace.isChosen(scenario)) {
        facts.row("Time scale", Pace.chosen(scenario, solution.alpha()));
      }
    }
    if (scenario.targetsOutputs()) {
      facts.row(
          "Target", Numbers.vector(solution.target()) + ", the cheapest state with those outputs");
    }
    if (hasTrim()) {
      String trim = Numbers.vector(solution.trim()) + " when idle";
      facts.row("Trim", timed ? trim : trim + ", which holds the target");
    }
    facts.row("Idle", idle());
    if (!timed && plan.forecast().trajectory().states().length > 0) {
      facts.row("Settling", settling());
    }
    if (!timed
        && solution.idleFrom() == 0
        && !Arrays.equals(plan.state(), scenario.target(solution))) {
      plan.analysis()
          .flatMap(analysis -> Pace.leftAlone(scenario, analysis))
          .ifPresent(why -> facts.row("Why idle", why));
    }
    if (solution.contacts().isEmpty() && !scenario.limits().isEmpty()) {
      facts.row("Constraints", "kept, and none of them costs anything");
    }
  }

  private boolean hasTrim() {
    return Trajectory.peak(solution.trim()) > 0;
  }

  private String proof() {
    if (solution.outcome() == Outcome.CONSTRAINTS_BROKEN) {
      return "no inputs keep the hard constraints; these reach the target and break them least";
    }
    if (solution.outcome() != Outcome.OPTIMAL) {
      return "the inputs reach the target, but nothing shows that they cost the least";
    }
    if (solution.objective().orElseThrow() == 0) {
      return "the state comes to the target %s, which costs nothing"
          .formatted(hasTrim() ? "while the inputs stay at their trim" : "without any input");
    }
    String rivals = scenario.isConstrained() ? "inputs within the constraints" : "inputs";
    return scenario.arrival().isPresent()
        ? "the costate shows that no other " + rivals + " arrive on time for less"
        : "the costate shows that no other " + rivals + " cost less, however long they take";
  }

  private String idle() {
    int length = solution.idleFrom();
    if (length == 0) {
      return "at every step";
    }
    long active =
        Arrays.stream(solution.inputs())
            .filter(input -> !Trajectory.isIdle(input, solution.trim()))
            .count();
    if (scenario.arrival().isPresent()) {
      long steps = scenario.arrival().getAsLong();
      return "in "
          + Numbers.percent(steps - active, steps)
          + " of the "
          + Numbers.count(steps, "step");
    }
    int span = Math.max(length, plan.forecast().settlingStep().orElse(0));
    return "in %s of the first %s, and for good from %s"
        .formatted(
            Numbers.percent(span - active, span),
            Numbers.count(span, "step"),
            scenario.moment(length));
  }

  private String settling() {
    OptionalInt step = plan.forecast().settlingStep();
    int seen = plan.forecast().trajectory().states().length;
    return step.isPresent()
        ? "every state is within 2% of its largest error from " + scenario.moment(step.getAsInt())
        : "not to within 2% before " + scenario.moment(seen / 2);
  }

  private void describeFailure(Table facts) {
    facts.row("Why", solution.detail());
    solution
        .earliestArrival()
        .ifPresent(step -> facts.row("Earliest", "arrival at " + scenario.moment(step)));
    if (scenario.arrival().isEmpty()) {
      plan.reach().ifPresent(reach -> facts.row("Reach", Reach.describe(reach)));
    }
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
