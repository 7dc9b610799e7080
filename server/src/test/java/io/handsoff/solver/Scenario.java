package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.advance;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.rows;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.SplittableRandom;

/** A seeded problem with every field spelled out, and where it starts. */
record Scenario(ModalPlant modes, Problem problem, double[] state, double[] previous) {
  /** A hold with constraints or change limits that its free plan would break. */
  static Scenario hold(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    return free(ModalPlant.draw(random), random).constrained(random, 1);
  }

  /** A timed transfer to a state or to outputs, half of them constrained. */
  static Scenario transfer(long seed) {
    Random random = new Random(new SplittableRandom(~seed).nextLong());
    Scenario free = free(ModalPlant.draw(random), random);
    int n = free.state.length;
    int steps = 1 + random.nextInt(random.nextInt(4) == 0 ? 6 : 40);
    double[] end = free.problem.target().state();
    if (random.nextBoolean()) {
      end = Vectors.plus(end, 0.3, random.doubles(n, -1, 1).toArray());
    }
    double[][] c =
        random.nextInt(3) > 0
            ? NO_ROWS
            : random.nextBoolean()
                ? rows(Matrices.identity(n)[random.nextInt(n)])
                : Matrices.mapRows(1 + random.nextInt(n), r -> random.doubles(n, -1, 1).toArray());
    Scenario timed =
        free.with(
            free.draft()
                .target(new Target(end, free.trim(), NO_ROWS, NONE, OptionalLong.of(steps))));
    timed = random.nextBoolean() ? timed.constrained(random, 1) : timed;
    return c.length == 0
        ? timed
        : timed.with(
            timed
                .draft()
                .target(
                    new Target(
                        NONE, free.trim(), c, Matrices.times(c, end), OptionalLong.of(steps))));
  }

  /** A hold whose plan takes hundreds or thousands of steps. */
  static Scenario finelySampled(long seed, boolean constrained) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int times = constrained ? 8 : 10 + random.nextInt(90);
    Scenario free = free(ModalPlant.draw(random).finer(times), random);
    return constrained ? free.constrained(random, times) : free;
  }

  private static Scenario free(ModalPlant modes, Random random) {
    int n = modes.d().length;
    int m = modes.b()[0].length;
    boolean moved = random.nextBoolean();
    double[] target = moved ? random.doubles(n, -3, 3).toArray() : new double[n];
    double[] trim =
        moved && random.nextBoolean() ? random.doubles(m, -1, 1).toArray() : new double[m];
    double[] min = Vectors.plus(trim, -1, random.doubles(m, 0.4, 2).toArray());
    double[] max = Vectors.plus(trim, 1, random.doubles(m, 0.4, 2).toArray());
    for (int i = 0; i < m; i++) {
      int kind = random.nextInt(12);
      min[i] = kind == 0 ? trim[i] : kind == 1 || kind == 2 ? -INF : min[i];
      max[i] = kind == 3 ? trim[i] : kind == 2 || kind == 4 ? INF : max[i];
    }
    Plant plant = discrete(modes.a(), modes.b());
    Problem problem =
        new Draft(Cases.problem(plant, modes.alpha()))
            .forcing(Vectors.plus(target, -1, advance(plant, target, trim)))
            .bounds(min, max)
            .weights(random.doubles(m, 0.3, 3).toArray())
            .change(Vectors.filled(m, INF))
            .target(new Target(target, trim))
            .problem();
    double[] state =
        Vectors.plus(target, random.nextDouble(0.3, 2.5), random.doubles(n, -1, 1).toArray());
    return new Scenario(modes, problem, state, trim);
  }

  private Scenario constrained(Random random, int fineness) {
    int n = state.length;
    int m = previous.length;
    Plan free = freePlan(arrival() > 0 ? arrival() + 1 : 40 * fineness);
    Draft draft = draft();
    boolean slow = random.nextInt(3) == 0;
    for (int count = random.nextInt(3) + (slow ? 0 : 1); count > 0; count--) {
      int kind = random.nextInt(6);
      double[] c =
          kind < 2
              ? Matrices.identity(n)[random.nextInt(n)]
              : kind < 5 ? random.doubles(n, -1, 1).toArray() : new double[n];
      double[] d = kind < 4 ? new double[m] : random.doubles(m, -1, 1).toArray();
      draft.keep(cutting(free, c, d, random));
    }
    double[] before = previous.clone();
    if (slow) {
      draft.change(
          random.doubles(m, 0.08, 0.8).map(most -> most > 0.7 ? INF : most / fineness).toArray());
      for (int i = 0; i < m && random.nextBoolean(); i++) {
        before[i] =
            Math.max(
                problem.inputMin()[i],
                Math.min(problem.inputMax()[i], before[i] + random.nextDouble(-1, 1)));
      }
    }
    return new Scenario(modes, draft.problem(), state, before);
  }

  /** Null if there is none. The search for a later arrival, which is long, is cut short. */
  private Plan freePlan(int predicted) {
    try {
      return prepare(problem)
          .solve(
              state,
              Options.of(EngineKind.DUAL_SIMPLEX),
              new Extras(predicted, false),
              arrival() > 0 ? Trials.atMost(1_000_000) : FREE)
          .plan();
    } catch (Trials.GivenUp late) {
      return null;
    }
  }

  /** A constraint that the target keeps, and that cuts into what the free plan does. */
  private Constraint cutting(Plan free, double[] c, double[] d, Random random) {
    double rest = Vectors.dot(c, problem.target().state()) + Vectors.dot(d, trim());
    double low = -0.05;
    double high = 0.05;
    for (int k = 0; free != null && k < free.states().length; k++) {
      double[] input = k < free.inputs().length ? free.inputs()[k] : trim();
      double value = Vectors.dot(c, free.states()[k]) + Vectors.dot(d, input) - rest;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    int kind = random.nextInt(10);
    double min = kind < 3 ? -INF : rest + (kind == 3 ? 0 : low * random.nextDouble(0.5, 1.05));
    double max =
        kind >= 3 && kind < 6 ? INF : rest + (kind == 0 ? 0 : high * random.nextDouble(0.5, 1.05));
    Constraint hard = Draft.between(min, c, d, max);
    return random.nextInt(4) == 0
        ? Draft.priced(hard, Math.pow(10, random.nextDouble(-1, 2)))
        : hard;
  }

  /** The same problem in other units, with its rows scaled, repeated, and one that never binds. */
  Scenario disguised(long seed) {
    Random random = new Random(seed);
    Scenario other =
        inUnits(random.doubles(state.length, -4, 4).map(x -> Math.pow(10, x)).toArray());
    List<Constraint> rows = new ArrayList<>();
    for (Constraint row : other.problem.constraints()) {
      rows.add(Draft.times(random.nextBoolean() ? 1e-6 : 1e5, row));
      if (row.penalty().isEmpty()) {
        rows.add(row);
      }
    }
    rows.add(
        Draft.between(-1e15, Vectors.filled(state.length, 1), new double[previous.length], 1e15));
    return other.with(other.draft().constraints(rows));
  }

  private Scenario inUnits(double[] units) {
    int n = units.length;
    double[][] up = Matrices.mapRows(n, r -> Vectors.scaled(units[r], Matrices.identity(n)[r]));
    double[][] down =
        Matrices.mapRows(n, r -> Vectors.scaled(1 / units[r], Matrices.identity(n)[r]));
    Plant plant = problem.plant();
    Target target = problem.target();
    Draft draft =
        draft()
            .plant(
                discrete(
                    Matrices.product(FREE, Matrices.product(FREE, up, plant.a()), down),
                    Matrices.product(FREE, up, plant.b())))
            .forcing(Matrices.times(up, plant.forcing()))
            .target(
                new Target(
                    target.state().length == 0 ? NONE : Matrices.times(up, target.state()),
                    target.trim(),
                    Matrices.mapRows(
                        target.outputs().length,
                        r -> Matrices.times(down, target.outputMatrix()[r])),
                    target.outputs(),
                    target.arrival()))
            .constraints(
                problem.constraints().stream()
                    .map(
                        row ->
                            new Constraint(
                                Matrices.times(down, row.state()),
                                row.input(),
                                row.min(),
                                row.max(),
                                row.penalty(),
                                ""))
                    .toList());
    ModalPlant scaled =
        new ModalPlant(
            modes.d(),
            Matrices.product(FREE, up, modes.t()),
            Matrices.product(FREE, modes.inverse(), down),
            Matrices.product(FREE, up, modes.b()),
            modes.alpha(),
            modes.antiStable());
    return new Scenario(scaled, draft.problem(), Matrices.times(up, state), previous);
  }

  Draft draft() {
    return new Draft(problem);
  }

  Scenario with(Draft draft) {
    return new Scenario(modes, draft.problem(), state, previous);
  }

  Scenario arrivingAt(long step) {
    return with(draft().target(Draft.at(step, problem.target())));
  }

  double[] trim() {
    return problem.target().trim();
  }

  /** Zero for a hold. */
  int arrival() {
    return (int) problem.target().arrival().orElse(0);
  }

  double alpha() {
    return arrival() > 0 ? 1 : modes.alpha();
  }

  /** Whether a constraint holds at a step, by the contract's rules for the first and the last. */
  boolean applies(Constraint row, int step) {
    boolean hasInput = Vectors.maxAbs(row.input()) > 0;
    return (step > 0 || hasInput) && (arrival() == 0 || step < arrival() + (hasInput ? 0 : 1));
  }

  double[] next(double[] from, double[] input) {
    return Vectors.plus(advance(problem.plant(), from, input), 1, problem.plant().forcing());
  }

  Solution solve(EngineKind engine) {
    return prepare(problem).solve(state, previous, Options.of(engine), new Extras(12, false), FREE);
  }
}
