package io.handsoff.bench.solver;

import io.handsoff.solver.problem.EngineKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How every solver did on one case.
 *
 * @param dual our dual-simplex engine, in microseconds
 * @param commons our commons-math engine, with its fallback if it needed that
 * @param rivals each other solver in its best setting
 */
record Standing(
    String name, double dual, double commons, boolean fellBack, Map<Rival, Attempt> rivals) {
  private static final Comparator<Attempt> BEST_FIRST =
      Comparator.comparing(Attempt::verdict).thenComparingLong(Attempt::nanos);

  /** Runs the race. A wrong answer of ours is no figure but a fault, and throws. */
  static Standing of(Case given, Race race) {
    Whitened judge = new Whitened(given);
    OwnEngine dual = new OwnEngine(given, judge, EngineKind.DUAL_SIMPLEX);
    OwnEngine commons = new OwnEngine(given, judge, EngineKind.COMMONS_MATH);
    LinearProgramme programme =
        judge.programme(Math.min(given.settles(), Math.min(dual.length(), commons.length())));
    List<Contender> field = new ArrayList<>(List.of(dual, commons));
    List<Rival> owners = new ArrayList<>();
    for (Rival rival : Rival.values()) {
      List<Contender> settings = rival.settings(programme, Rival.TIME_LIMIT);
      field.addAll(settings);
      owners.addAll(Collections.nCopies(settings.size(), rival));
    }
    List<Attempt> results = race.run(field);
    if (!results.get(0).right() || !results.get(1).right()) {
      throw new IllegalStateException(given.name() + ": a repeated solve gave a wrong answer");
    }
    Map<Rival, Attempt> rivals = new EnumMap<>(Rival.class);
    for (int n = 0; n < owners.size(); n++) {
      rivals.merge(
          owners.get(n), results.get(2 + n), (a, b) -> BEST_FIRST.compare(a, b) <= 0 ? a : b);
    }
    return new Standing(
        given.name(), results.get(0).micros(), results.get(1).micros(), commons.fellBack(), rivals);
  }

  Attempt attempt(Rival rival) {
    return Objects.requireNonNull(rivals.get(rival));
  }

  double bestPeer() {
    return best(Rival.PEERS);
  }

  /** The fastest of these that was right, in microseconds, or NaN if none was. */
  double best(List<Rival> among) {
    return among.stream().map(this::attempt).min(BEST_FIRST).orElseThrow().micros();
  }
}
