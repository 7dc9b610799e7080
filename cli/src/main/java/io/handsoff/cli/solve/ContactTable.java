package io.handsoff.cli.solve;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.client.Contact;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A row for each bound that shapes a plan: when it does, and what it costs. */
final class ContactTable {
  private static final int MOST_ROWS = 20;
  private static final int MOST_RUNS = 4;

  private ContactTable() {}

  static Table of(List<Limit> limits, Solution plan) {
    Map<Integer, List<Contact>> byBound =
        plan.contacts().stream()
            .sorted(Comparator.comparingInt(Contact::step))
            .collect(
                Collectors.groupingBy(
                    at -> 2 * at.constraint() + (atMax(limits, at) ? 1 : 0),
                    TreeMap::new,
                    Collectors.toList()));
    Table table = new Table().row("Constraint", "Bound", "Steps", "Effect");
    for (List<Contact> contacts : byBound.values().stream().limit(MOST_ROWS).toList()) {
      Limit limit = limits.get(contacts.get(0).constraint());
      table.row(
          limit.name(),
          atMax(limits, contacts.get(0))
              ? "max " + Numbers.plain(limit.max())
              : "min " + Numbers.plain(limit.min()),
          runs(contacts.stream().mapToInt(Contact::step).toArray()),
          effect(contacts, plan.outcome()));
    }
    if (byBound.size() > MOST_ROWS) {
      table.row("and " + (byBound.size() - MOST_ROWS) + " more: --json gives them all");
    }
    return table;
  }

  private static boolean atMax(List<Limit> limits, Contact contact) {
    return contact.multiplier() == 0
        ? Double.isFinite(limits.get(contact.constraint()).max())
        : contact.multiplier() > 0;
  }

  private static String effect(List<Contact> contacts, Outcome outcome) {
    Contact worst =
        contacts.stream().max(Comparator.comparingDouble(Contact::excess)).orElseThrow();
    String broken = "broken by " + Numbers.plain(worst.excess()) + " at step " + worst.step();
    if (outcome == Outcome.CONSTRAINTS_BROKEN) {
      // The multipliers then price the violation, and not the fuel.
      return worst.excess() > 0 ? broken : "just kept";
    }
    double rate = contacts.stream().mapToDouble(at -> Math.abs(at.multiplier())).sum();
    String saving = "loosening it saves " + Numbers.rough(rate) + " of the objective per unit";
    return worst.excess() > 0 ? broken + "; " + saving : saving;
  }

  /** Rising steps as in "3-7, 12". */
  static String runs(int[] steps) {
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
