package io.handsoff.cli.solve;

import io.handsoff.cli.flags.Choices;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Reach;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.TimeScale;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import io.handsoff.client.Stats;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;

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

  String verdict() {
    String window =
        scenario.window().stream()
            .mapToObj(steps -> " for a window of " + Numbers.count(steps, "step"))
            .collect(Collectors.joining());
    return solution.outcome()
        + window
        + ", "
        + (solution.outcome().hasPlan() ? plan.spending().headline() : "no plan");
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
    if (solution.outcome().hasPlan() || !methods(solution.stats()).isEmpty()) {
      facts.row("Solver", solver(solution.stats()));
    }

    out.println(scenario.name() + ": " + verdict());
    facts.print(out);
    if (!solution.contacts().isEmpty()) {
      ContactTable.of(scenario, solution).print(out);
    }
    if (solution.idleFrom() > 0) {
      plan.burns(MOST_BURNS).table(MOST_BURNS).print(out);
    }
    if (solution.states().length > 0) {
      Table.ofMatrix(
              "State",
              scenario.stateNames(),
              k -> "x(" + (scenario.step() + k) + ")",
              solution.states())
          .print(out);
    }
    if (solution.costates().length > 0) {
      Table.ofMatrix(
              "Costate",
              scenario.stateNames(),
              k -> "q(" + (scenario.step() + k + 1) + ")",
              solution.costates())
          .print(out);
    }
  }

  private void describePlan(Table facts) {
    plan.spending()
        .deltaV()
        .ifPresent(deltaV -> facts.row("Delta-v", Numbers.plain(deltaV) + " m/s"));
    if (scenario.inputUnits().stream().allMatch(String::isEmpty)
        && !scenario.problem().plant().isImpulsive()) {
      scenario
          .impulse(plan.spending().totalFuel())
          .ifPresent(
              impulse ->
                  facts.row(
                      "Impulse", Numbers.plain(impulse) + ", the total fuel times the period"));
    }
    facts.row(
        "Objective", Numbers.precise(solution.objective().orElseThrow()) + ", " + objective());
    solution.lowerBound().ifPresent(bound -> facts.row("Lower bound", Numbers.precise(bound)));
    facts.row("Proof", proof());
    if (!solution.detail().isEmpty()) {
      facts.row("Note", solution.detail());
    }
    boolean timed = scenario.length().isPresent();
    if (timed) {
      facts.row(
          scenario.endsAnywhere() ? "End" : "Arrival",
          "at " + scenario.moment(scenario.length().getAsLong()));
    } else {
      facts.row("Alpha", TimeScale.alpha(scenario, solution.alpha()));
      if (TimeScale.isChosen(scenario)) {
        facts.row("Time scale", TimeScale.chosen(scenario, solution.alpha()));
      }
    }
    if (scenario.targetsOutputs()) {
      facts.row(
          "Target", Numbers.vector(solution.target()) + ", the cheapest state with those outputs");
    }
    if (hasTrim()) {
      facts.row("Trim", trim(timed));
    }
    facts.row(hasTrim() ? "At the trim" : "Idle", idle());
    if (!timed && plan.forecast().trajectory().states().length > 0) {
      facts.row("Settling", settling());
    }
    if (!timed
        && solution.idleFrom() == 0
        && !Arrays.equals(plan.state(), scenario.target(solution))) {
      plan.analysis()
          .flatMap(analysis -> TimeScale.leftAlone(scenario, analysis))
          .ifPresent(why -> facts.row("Why idle", why));
    }
    if (solution.contacts().isEmpty() && !scenario.limits().isEmpty()) {
      facts.row("Constraints", "kept, and none of them costs anything");
    }
    plan.coasts()
        .forEach(
            (i, coast) ->
                facts.row(
                    "Worst coast",
                    scenario.limits().get(i).name() + ": " + coast.describe(scenario)));
  }

  /** What was minimised, in words. */
  private String objective() {
    return (hasTrim() ? "the fuel, counted from the trim" : "the fuel")
        + (solution.alpha() > 1 ? ", with each step dearer than the last" : "")
        + (scenario.limits().stream().allMatch(Limit::isHard) ? "" : ", and the penalties");
  }

  private String trim(boolean timed) {
    String idle = Numbers.vector(solution.trim()) + " when idle";
    String departures =
        "The burns are departures from it, and spend "
            + Numbers.plain(solution.fuel().orElseThrow());
    int counted = plan.spending().steps();
    return timed
        ? idle + ". " + departures
        : "%s, which holds the target and spends %s in every step for ever. The total is that of the first %s. %s"
            .formatted(
                idle,
                Numbers.plain(scenario.fuel(counted, solution.trim())),
                Numbers.count(counted, "step"),
                departures);
  }

  private boolean hasTrim() {
    return Trajectory.peak(solution.trim()) > 0;
  }

  private String proof() {
    boolean anywhere = scenario.endsAnywhere();
    if (solution.outcome() == Outcome.CONSTRAINTS_BROKEN) {
      return "no inputs keep the hard constraints; these %sbreak them least"
          .formatted(anywhere ? "" : "reach the target and ");
    }
    if (solution.outcome() != Outcome.OPTIMAL) {
      return "the inputs %s, but nothing shows that they cost the least"
          .formatted(anywhere ? "keep the constraints" : "reach the target");
    }
    if (anywhere) {
      return "no other inputs keep the constraints for less, in %s only"
          .formatted(scenario.window().isPresent() ? "this window" : "these steps");
    }
    if (solution.objective().orElseThrow() == 0 && solution.idleFrom() == 0) {
      return "the state comes to the target "
          + (hasTrim() ? "while the inputs stay at their trim" : "without any input");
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
    if (scenario.length().isPresent()) {
      long steps = scenario.length().getAsLong();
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
        .ifPresent(
            step -> facts.row("Earliest", "arrival at " + scenario.moment(step - scenario.step())));
    if (scenario.length().isEmpty()) {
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
            methods(stats).isEmpty() ? "none needed" : String.join(" then ", methods(stats)),
            stats.horizon(),
            Numbers.count(stats.iterations(), "iteration"),
            Numbers.duration(stats.solveSeconds()));
  }

  /** Older servers name only their engine. */
  private static List<String> methods(Stats stats) {
    return stats.methods().isEmpty()
        ? stats.engine().map(Choices::spell).stream().toList()
        : stats.methods();
  }
}
