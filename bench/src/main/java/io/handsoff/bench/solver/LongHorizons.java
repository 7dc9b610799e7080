package io.handsoff.bench.solver;

import com.sun.management.ThreadMXBean;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.TimeDomain;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** How time and memory grow with the horizon, and with the steps on a limit. */
public final class LongHorizons {
  private static final EngineKind ENGINE = EngineKind.DUAL_SIMPLEX;
  private static final int SHORT = 3_000;
  private static final int LONG = 30_000;
  private static final Race RACE = new Race(20, Duration.ofMillis(25));

  private static final Race SLOW_RACE = new Race(5, Duration.ofMillis(600));

  /** The share of a level that flows on in a second, and the lowest level of the second tank. */
  private static final double LEAK = 0.01;

  private static final double FLOOR = 0.8;

  /** The heap is read with this many plants alive, which drowns the noise of the reading. */
  private static final int COPIES = 20;

  /** The serial collector leaves some dead objects in place, except at every fourth collection. */
  private static final int COLLECTIONS = 4;

  /** The paper's state has this much of the growing mode, of the 1 that the input can undo. */
  private static final double SHARE = 0.3;

  private static final String METHOD =
      """
      The saddle from the paper's state is sampled so that its one burn lasts 3,000 and 30,000 \
      steps. Two leaking tanks start and end an hour with the second on its floor, where the only \
      optimal plan keeps it at every step. Each plan is checked against its closed form. The sizes \
      take turns on `dual-simplex`, and each time is a median. Memory is the live heap of a solved \
      plant, plus all that one more solve allocates.\
      """;

  private LongHorizons() {}

  /** Measures on the dual-simplex engine, with whatever it hands over to. */
  public static Section run() {
    List<Row> rows = new ArrayList<>();
    rows.addAll(
        rows(List.of("Ten times the horizon"), List.of(saddle(SHORT), saddle(LONG)), RACE, COPIES));
    rows.addAll(
        rows(
            List.of("3,000 steps on a limit over 300", "30,000 steps on a limit over 3,000"),
            List.of(tanks(SHORT / 10), tanks(SHORT), tanks(LONG)),
            SLOW_RACE,
            2));
    return new Section(rows, METHOD);
  }

  /**
   * Two leaking tanks that start and end at rest, with the second on its floor. All that is pumped
   * then leaks again, in proportion to the sum of that tank's levels. So a plan costs the optimum
   * only if it is on the floor at every step.
   */
  static Case tanks(int steps) {
    double[] none = {};
    double[] levels = {2 * FLOOR, FLOOR};
    Problem problem =
        new Problem(
            new Plant(
                new double[][] {{-LEAK, LEAK}, {LEAK, -2 * LEAK}},
                new double[][] {{1}, {0}},
                TimeDomain.CONTINUOUS,
                3600.0 / steps),
            OptionalDouble.empty(),
            new double[] {0},
            new double[] {0.06},
            none,
            new Target(levels, none, new double[0][], none, OptionalLong.of(steps)),
            List.of(
                new Constraint(
                    new double[] {0, 1},
                    none,
                    OptionalDouble.of(FLOOR),
                    OptionalDouble.empty(),
                    OptionalDouble.empty(),
                    "floor")),
            none,
            OptionalDouble.empty());
    Witness witness = new Witness(0, levels, 0, new double[0][][]);
    return new Case("tanks/" + steps, problem, levels, steps * LEAK * FLOOR, witness);
  }

  /** The saddle, sampled so that the optimal burn ends halfway through its last step. */
  static Case saddle(int steps) {
    // A full burn until t undoes 1 - exp(-t) of the growing mode.
    double period = -Math.log(1 - SHARE) / (steps - 0.5);
    double last = Math.expm1(-period / 2) / Math.expm1(-period);
    Plant plant =
        new Plant(
            new double[][] {{0, 1}, {1, 0}},
            new double[][] {{0}, {1}},
            TimeDomain.CONTINUOUS,
            period);
    Problem problem =
        new Problem(
            plant, OptionalDouble.of(1), new double[0], new double[] {1}, new double[0], null);
    return new Case("saddle/" + steps, problem, new double[] {2.3, -2.6}, steps - 1 + last, steps);
  }

  private static List<Row> rows(List<String> names, List<Case> cases, Race race, int copies) {
    List<OwnEngine> solvers =
        cases.stream().map(given -> new OwnEngine(given, given.judge(), ENGINE)).toList();
    List<Row> times = OwnEngine.growth(names, solvers, race);
    double[] memory = cases.stream().mapToDouble(given -> kilobytes(given, copies)).toArray();
    List<Row> rows = new ArrayList<>();
    for (int n = 0; n < times.size(); n++) {
      rows.add(times.get(n));
      rows.add(Row.ratio("… memory", memory[n + 1], memory[n], " kB"));
    }
    return rows;
  }

  private static double kilobytes(Case given, int copies) {
    List<PreparedProblem> plants = new ArrayList<>();
    Stream.generate(given::prepare).limit(copies).forEach(plants::add);
    plants.forEach(plant -> given.solve(plant, Options.of(ENGINE)));
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long before = threads.getCurrentThreadAllocatedBytes();
    plants.forEach(plant -> given.solve(plant, Options.of(ENGINE)));
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    long withPlants = liveHeap();
    plants.clear();
    return (withPlants - liveHeap() + allocated) / 1e3 / copies;
  }

  private static long liveHeap() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    long least = Long.MAX_VALUE;
    for (int n = 0; n < COLLECTIONS; n++) {
      memory.gc();
      least = Math.min(least, memory.getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
