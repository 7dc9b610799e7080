package io.handsoff.bench.solver;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.bench.report.Row;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** How our time grows with constraints that never bind. */
final class ManyLimits {
  static final String METHOD =
      """
      The 10 and 100 constraints that never bind are on the paper's spacecraft, in random \
      directions, at 1.5 times the furthest that its plan goes.\
      """;

  private static final Race RACE = new Race(10, Duration.ofMillis(50));

  private ManyLimits() {}

  static List<Row> rows() {
    List<OwnEngine> pair =
        Stream.of(neverBinding(10), neverBinding(100))
            .map(given -> new OwnEngine(given, given.judge(), EngineKind.DUAL_SIMPLEX))
            .toList();
    return OwnEngine.growth(List.of("Ten times the constraints that never bind"), pair, RACE);
  }

  /** The paper's manoeuvre within that many bands, none of which it touches. */
  static Case neverBinding(int count) {
    Case free = new Case("free", Spacecraft.PROBLEM, Spacecraft.start(), 0, 0);
    Motion motion = Motion.of(free);
    List<double[]> states =
        motion.states(free.state(), motion.efforts(Spacecraft.plan(free.state()).inputs()));
    Random random = new Random(1);
    List<Constraint> bands = new ArrayList<>();
    while (bands.size() < count) {
      double[] normal = random.doubles(free.state().length, -1, 1).toArray();
      double reach =
          states.stream().mapToDouble(x -> Math.abs(Vectors.dot(normal, x))).max().orElseThrow();
      bands.add(Spacecraft.between(-1.5 * reach, normal, 1.5 * reach));
    }
    return new Case(
        "bands/" + count,
        Spacecraft.within(bands),
        free.state(),
        Spacecraft.OBJECTIVE,
        Spacecraft.STEPS);
  }
}
