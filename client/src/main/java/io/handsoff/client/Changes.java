package io.handsoff.client;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * The changes of target and of problem that no server has answered yet. One that a later change
 * replaces need not go out, so an outage leaves no backlog; but it is due again if that later one
 * is rejected. Confined to the session's context.
 */
final class Changes<C> {
  private record Due<C>(C change, List<C> replaced) {}

  private final BiPredicate<C, C> replaces;
  private final List<Due<C>> due = new ArrayList<>();

  /** The test says whether a change leaves nothing of an earlier one. */
  Changes(BiPredicate<C, C> replaces) {
    this.replaces = replaces;
  }

  void add(C change) {
    List<C> replaced = new ArrayList<>();
    due.stream().map(Due::change).filter(c -> replaces.test(change, c)).forEach(replaced::add);
    due.removeIf(earlier -> replaced.contains(earlier.change()));
    due.add(new Due<>(change, replaced));
  }

  boolean isEmpty() {
    return due.isEmpty();
  }

  boolean isDue(C change) {
    return due.stream().anyMatch(each -> each.change().equals(change));
  }

  /** Notes a server's answer, and returns what is due again because of it, oldest first. */
  List<C> answered(C change, boolean rejected) {
    List<C> again = List.of();
    for (Due<C> each : List.copyOf(due)) {
      if (each.change().equals(change)) {
        due.remove(each);
        again = rejected ? each.replaced() : again;
      } else if (each.replaced().indexOf(change) == 0) {
        // One further back stays: it would have to follow those before it once more.
        each.replaced().remove(0);
      }
    }
    due.addAll(0, again.stream().map(c -> new Due<>(c, new ArrayList<C>())).toList());
    return again;
  }
}
