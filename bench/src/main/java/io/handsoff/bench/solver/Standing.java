package io.handsoff.bench.solver;

import io.handsoff.solver.problem.EngineKind;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * How every solver did on one case.
 *
 * @param dual our dual-simplex engine, in microseconds
 * @param commons our commons-math engine, with whatever it hands over to
 * @param dualRan the methods that worked for dual-simplex
 * @param commonsRan those for commons-math
 * @param released the released commit's dual-simplex engine, or NaN
 * @param rivals each other solver in its best setting
 */
record Standing(
    String name,
    double dual,
    double commons,
    List<String> dualRan,
    List<String> commonsRan,
    double released,
    Map<Rival, Attempt> rivals) {
  /** Runs the race. A wrong answer of ours is no figure but a fault, and throws. */
  static Standing of(Case given, List<Rival> entered, Optional<ReleasedSolver> release, Race race) {
    Judge judge = given.judge();
    OwnEngine dual = new OwnEngine(given, judge, EngineKind.DUAL_SIMPLEX);
    OwnEngine commons = new OwnEngine(given, judge, EngineKind.COMMONS_MATH);
    Contender released =
        release.map(solver -> solver.contender(given, judge)).orElse(limit -> Attempt.NO_ANSWER);
    int steps = Math.min(given.settles(), Math.min(dual.length(), commons.length()));
    Field field = new Field(entered, judge.programmes(steps, dual.plan()), Heats.forEachSolver());
    Field.Results all = field.race(List.of(dual, commons, released), race);
    List<Attempt> results = all.ours();
    if (!results.get(0).right() || !results.get(1).right()) {
      throw new IllegalStateException(given.name() + ": a repeated solve gave a wrong answer");
    }
    return new Standing(
        given.name(),
        results.get(0).micros(),
        results.get(1).micros(),
        dual.methods(),
        commons.methods(),
        results.get(2).micros(),
        all.rivals());
  }

  /** Whether {@code SimplexSolver} chose every step: no closed form, and no other method. */
  boolean bySimplexSolver() {
    return commonsRan.equals(List.of(EngineKind.COMMONS_MATH.label()));
  }

  Attempt attempt(Rival rival) {
    return Objects.requireNonNull(rivals.get(rival));
  }

  /** The fastest peer that was right, in microseconds, or NaN if none was. */
  double bestPeer() {
    return Field.bestPeer(rivals).getValue().micros();
  }
}
