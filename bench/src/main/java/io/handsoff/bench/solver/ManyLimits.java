package io.handsoff.bench.solver;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.bench.report.Row;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** How our time grows with the steps on a limit, and with constraints that never bind. */
final class ManyLimits {
  static final String METHOD =
      """
      For the steps on a limit, the docking corridor is sampled every 40 and every 4 s, and HiGHS \
      confirms each optimum over a longer horizon. The 10 and 100 constraints that never bind are \
      on the paper's spacecraft, in random directions, at 1.5 times the furthest that its plan goes.\
      """;

  private static final Race RACE = new Race(20, Duration.ofMillis(50));
  private static final Duration AMPLE = Duration.ofSeconds(20);

  private ManyLimits() {}

  static List<Row> rows() {
    List<Case> riding = List.of(corridor(40), corridor(4));
    List<Case> clear = List.of(neverBinding(10), neverBinding(100));
    List<Row> rows = new ArrayList<>();
    for (EngineKind engine : OwnEngine.ENGINES) {
      List<OwnEngine> pair = pair(riding, engine);
      String what =
          "Ten times the steps on a limit (%d against %d)"
              .formatted(onALimit(pair.get(1)), onALimit(pair.get(0)));
      rows.add(OwnEngine.growth(what, pair, RACE));
      rows.add(
          OwnEngine.growth("Ten times the constraints that never bind", pair(clear, engine), RACE));
    }
    return rows;
  }

  private static List<OwnEngine> pair(List<Case> cases, EngineKind engine) {
    return cases.stream().map(given -> new OwnEngine(given, given.judge(), engine)).toList();
  }

  private static long onALimit(OwnEngine engine) {
    return engine.plan().contacts().stream().map(Contact::step).distinct().count();
  }

  /** The corridor at a sample period. Throws unless HiGHS finds the cost that we do. */
  static Case corridor(double period) {
    Problem problem = Spacecraft.corridor(period);
    Case open = new Case("corridor", problem, Spacecraft.corridorStart(), 0, 0);
    Plan plan =
        Objects.requireNonNull(
            open.solve(open.prepare(), Options.of(EngineKind.DUAL_SIMPLEX)).plan(), "no plan");
    int steps = plan.inputs().length;
    Case known = new Case("corridor/" + period, problem, open.state(), plan.objective(), steps);
    LinearProgramme longer = known.judge().programmes(steps * 3 / 2, plan).get(0);
    if (Rival.HIGHS.settings(longer).stream().noneMatch(highs -> highs.attempt(AMPLE).right())) {
      throw new IllegalStateException("HiGHS does not confirm our optimum of " + known.name());
    }
    return known;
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
