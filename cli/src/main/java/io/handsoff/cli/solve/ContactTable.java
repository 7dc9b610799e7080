package io.handsoff.cli.solve;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Contact;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A row for each bound that shapes a plan: when it does, and what it costs. */
final class ContactTable {
  private static final int MOST_ROWS = 20;
  private static final int MOST_RUNS = 4;

  private ContactTable() {}

  static Table of(Scenario scenario, Solution plan) {
    List<Limit> limits = scenario.limits();
    // Constraints of one name share a row, such as a waypoint's, or one for each step.
    Map<List<String>, List<Contact>> byBound =
        plan.contacts().stream()
            .sorted(
                Comparator.comparingInt(Contact::constraint).thenComparing(at -> atMax(limits, at)))
            .collect(
                Collectors.groupingBy(
                    at -> List.of(limits.get(at.constraint()).name(), side(limits, at)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    Table table = new Table().row("Constraint", "Bound", "Steps", "Effect");
    for (List<Contact> contacts : byBound.values().stream().limit(MOST_ROWS).toList()) {
      Limit limit = limits.get(contacts.get(0).constraint());
      table.row(
          limit.name(),
          side(limits, contacts.get(0)) + bound(limits, contacts),
          runs(
              contacts.stream()
                  .mapToLong(at -> scenario.step() + at.step())
                  .sorted()
                  .distinct()
                  .toArray()),
          effect(scenario, contacts, plan.outcome()));
    }
    if (byBound.size() > MOST_ROWS) {
      table.row("and " + (byBound.size() - MOST_ROWS) + " more: --json gives them all");
    }
    return table;
  }

  private static String side(List<Limit> limits, Contact contact) {
    return limits.get(contact.constraint()).isWaypoint()
        ? "exact"
        : atMax(limits, contact) ? "max" : "min";
  }

  /** Its value, if these contacts all have the same. */
  private static String bound(List<Limit> limits, List<Contact> contacts) {
    double[] bounds =
        contacts.stream()
            .mapToDouble(
                at ->
                    atMax(limits, at)
                        ? limits.get(at.constraint()).max()
                        : limits.get(at.constraint()).min())
            .distinct()
            .toArray();
    return bounds.length == 1 ? " " + Numbers.plain(bounds[0]) : "";
  }

  private static boolean atMax(List<Limit> limits, Contact contact) {
    return contact.multiplier() == 0
        ? Double.isFinite(limits.get(contact.constraint()).max())
        : contact.multiplier() > 0;
  }

  private static String effect(Scenario scenario, List<Contact> contacts, Outcome outcome) {
    Contact worst =
        contacts.stream().max(Comparator.comparingDouble(Contact::excess)).orElseThrow();
    String broken =
        "broken by "
            + Numbers.plain(worst.excess())
            + " at step "
            + (scenario.step() + worst.step());
    if (outcome == Outcome.CONSTRAINTS_BROKEN) {
      // The multipliers then price the violation, and not the fuel.
      return worst.excess() > 0 ? broken : "just kept";
    }
    if (scenario.limits().get(worst.constraint()).isWaypoint() && worst.excess() == 0) {
      return "met"; // Its states have different units, so their multipliers have no sum.
    }
    double rate = contacts.stream().mapToDouble(at -> Math.abs(at.multiplier())).sum();
    String saving = "loosening it saves " + Numbers.rough(rate) + " of the objective per unit";
    return worst.excess() > 0 ? broken + "; " + saving : saving;
  }

  /** Rising steps as in "3-7, 12". */
  static String runs(long[] steps) {
    List<String> runs = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < steps.length; i++) {
      if (i + 1 == steps.length || steps[i + 1] > steps[i] + 1) {
        runs.add(steps[first] + (i > first ? "-" + steps[i] : ""));
        first = i + 1;
      }
    }
    return runs.size() <= MOST_RUNS
        ? String.join(", ", runs)
        : steps.length + " from " + steps[0] + " to " + steps[steps.length - 1];
  }
}
