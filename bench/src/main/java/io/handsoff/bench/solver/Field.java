package io.handsoff.bench.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The finalists of the other solvers on one case. */
final class Field {
  private final List<Contender> finalists = new ArrayList<>();
  private final List<Rival> owners = new ArrayList<>();

  /** The medians of our contenders, in their order, and of each rival's best setting. */
  record Results(List<Attempt> ours, Map<Rival, Attempt> rivals) {}

  /** Runs the heats, in the order of the rivals. */
  Field(List<Rival> rivals, List<LinearProgramme> forms, Heats heats) {
    for (Rival rival : rivals) {
      // A baseline is not cut off for being behind the peers.
      Heats own = rival.isPeer() ? heats : Heats.forEachSolver();
      List<Contender> best = own.finalists(rival.entries(forms));
      finalists.addAll(best);
      owners.addAll(Collections.nCopies(best.size(), rival));
    }
  }

  /** Has ours take turns with them. */
  Results race(List<Contender> ours, Race race) {
    List<Attempt> results = race.run(Stream.concat(ours.stream(), finalists.stream()).toList());
    Map<Rival, Attempt> rivals = new LinkedHashMap<>();
    for (int n = 0; n < owners.size(); n++) {
      rivals.merge(owners.get(n), results.get(ours.size() + n), Attempt::better);
    }
    return new Results(results.subList(0, ours.size()), rivals);
  }

  /** The fastest peer that was right, if any was. */
  static Map.Entry<Rival, Attempt> bestPeer(Map<Rival, Attempt> rivals) {
    return rivals.entrySet().stream()
        .filter(entry -> entry.getKey().isPeer())
        .min(Map.Entry.comparingByValue(Attempt.BEST_FIRST))
        .orElseThrow();
  }
}
