package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem's discrete plant and actuators at every step of its clock, which is unsigned.
 * Thread-safe.
 */
public final class Timetable {

  /** Preparation holds about this many matrices of the plant's size at once. */
  private static final int WORKING_MATRICES = 24;

  /** Steps are remembered up to this, so that a cached problem stays small. */
  private static final long KEPT_BYTES = 8 << 20;

  /** The ids of the values that hold at a step, and on an ellipse its place there. */
  private record Key(long place, int a, int b, int forcing, int min, int max, int weights) {}

  private final Plant base;
  private final @Nullable KeplerOrbit ellipse;
  private final PhasedField a;
  private final PhasedField b;
  private final PhasedField forcing;
  private final PhasedField min;
  private final PhasedField max;
  private final PhasedField weights;
  private final double[] changeMax;
  private final Groups groups;
  private final int givenPeriod;
  private final int period;
  private final long settled;
  private final boolean keepsItsPlant;

  /** Per value of a: the step for pushes on each state. Empty where only the actuators vary. */
  private final List<Discretisation> sampled = new ArrayList<>();

  private final Map<Key, CheckedPlant> steps = new ConcurrentHashMap<>();
  private final Map<Key, Discretisation> plants = new ConcurrentHashMap<>();
  private final Discretisation own;
  private final CheckedPlant steady;
  private final Frame plain;
  private final long fixedBytes;
  private final long stepBytes;

  /** Checks a problem's plant, phases and actuators, and samples the plant. */
  public Timetable(Problem problem, Limits limits, Budget budget) {
    Fields.requireAtMost("problem.period", problem.period(), limits.period(), "steps");
    Fields.requireAtMost("problem.phases", problem.phases().size(), limits.phases(), "phases");
    givenPeriod = (int) problem.period();
    Plant given = problem.plant();
    KeplerOrbit orbit =
        given.orbit() == null ? null : KeplerOrbit.of(given, given.orbit(), givenPeriod);
    base = orbit == null ? given : orbit.circular(given);
    ellipse = orbit != null && orbit.eccentricity() > 0 ? orbit : null;
    Discretisation.check(base, limits);
    for (int p = 0; p < problem.phases().size(); p++) {
      check(problem.phases().get(p), "problem.phases[" + p + "]", base, orbit != null, givenPeriod);
    }
    a = new PhasedField("problem.plant", "a", base.a(), problem, Phase::a, budget);
    b = new PhasedField("problem.plant", "b", base.b(), problem, Phase::b, budget);
    forcing = vectors("problem.plant", "forcing", base.forcing(), problem, Phase::forcing, budget);
    min = vectors("problem", "input_min", problem.inputMin(), problem, Phase::inputMin, budget);
    max = vectors("problem", "input_max", problem.inputMax(), problem, Phase::inputMax, budget);
    weights =
        vectors(
            "problem",
            "input_weights",
            problem.inputWeights(),
            problem,
            Phase::inputWeights,
            budget);
    groups = Groups.of(problem.groups(), inputs());
    changeMax = Actuators.changeMax(problem.inputChangeMax(), inputs());
    List<PhasedField> fields = List.of(a, b, forcing, min, max, weights);
    List<Coverage> varying =
        fields.stream().filter(field -> field.count() > 1).map(field -> field.coverage).toList();
    settled = varying.stream().mapToLong(Coverage::settled).max().orElse(0);
    period = ellipse != null || varying.stream().anyMatch(Coverage::repeats) ? givenPeriod : 1;
    keepsItsPlant = ellipse == null && a.count() + b.count() + forcing.count() == 3;
    actuators(new Key(0, 0, 0, 0, 0, 0, 0));
    Stream.of(min, max, weights)
        .flatMapToLong(field -> field.coverage.changes())
        .forEach(
            step -> {
              budget.spend(1000 + 100L * inputs());
              actuators(key(step));
            });
    budget.reserve(WORKING_MATRICES * Matrices.bytes(base.a(), base.b()));
    own = Discretisation.of(base, budget);
    for (int id = 0; id < a.count() && ellipse == null && !keepsItsPlant; id++) {
      budget.reserve(4 * Matrices.bytes(base.a()));
      sampled.add(
          Discretisation.of(
              new Plant(
                  a.matrix(id), Matrices.identity(states()), base.time(), base.samplePeriod()),
              budget));
    }
    stepBytes =
        512
            + 2 * Matrices.bytes(base.b())
            + 32L * (states() + inputs())
            + (ellipse == null ? 0 : 2 * Matrices.bytes(base.a()));
    steady = build(key(settled), budget);
    plain = Frame.plain(states());
    fixedBytes =
        2 * steady.bytes()
            + fields.stream().mapToLong(PhasedField::bytes).sum()
            + 4L * sampled.size() * Matrices.bytes(base.a());
  }

  private static PhasedField vectors(
      String parent,
      String name,
      double[] own,
      Problem problem,
      Function<Phase, double[]> value,
      Budget budget) {
    return new PhasedField(
        parent, name, PhasedField.row(own), problem, value.andThen(PhasedField::row), budget);
  }

  private static void check(Phase phase, String field, Plant plant, boolean orbits, int period) {
    Coverage.check(phase.steps(), field + ".steps", period);
    if (orbits && phase.a().length > 0) {
      throw Fields.refusal(
          field + ".a",
          "is given, but the orbit fixes A: leave it out, or give the plant as matrices");
    }
    int n = plant.a().length;
    Discretisation.checkRows(field + ".a", phase.a(), n, n, "state");
    Discretisation.checkRows(field + ".b", phase.b(), n, plant.b()[0].length, "input");
    Discretisation.checkForcing(field + ".forcing", phase.forcing(), n);
  }

  public int states() {
    return base.a().length;
  }

  public int inputs() {
    return base.b()[0].length;
  }

  /** The seconds of a step, or 0. */
  public double samplePeriod() {
    return base.samplePeriod();
  }

  /** Problem.period, which is 0 unless it was given. */
  public int givenPeriod() {
    return givenPeriod;
  }

  /**
   * The steps after which the settled plant repeats: 1 if it stays as it is, 0 if it never repeats.
   */
  public int period() {
    return period;
  }

  /** The first step after every phase that does not repeat. */
  public long settled() {
    return settled;
  }

  /** Whether any step differs from another. */
  public boolean varies() {
    return settled > 0 || period != 1;
  }

  /** Whether the plant stays as it is from a step on. */
  public boolean isSteadyFrom(long step) {
    return period == 1 && Long.compareUnsigned(step, settled) >= 0;
  }

  /** The plant of the first settled step, which without phases is that of every step. */
  public CheckedPlant steady() {
    return steady;
  }

  /** The plant's own coordinates. */
  public Frame plainFrame() {
    return plain;
  }

  /** Refuses a plant that never repeats, which has no infinite horizon. */
  public void requirePeriod() {
    if (period == 0) {
      throw Fields.refusal(
          "problem.period",
          "is missing, and an infinite horizon on an orbit that is not circular needs it: give the steps in one orbit in place of plant.sample_period, or give an arrival_step or a window");
    }
  }

  /**
   * Refuses an input that costs nothing at some step, which over an infinite horizon leaves no plan
   * the best.
   */
  public void requireWeights() {
    for (int id = 0; id < weights.count(); id++) {
      double[] prices = weights.vector(id);
      for (int i = 0; i < prices.length; i++) {
        if (prices[i] == 0) {
          throw Fields.refusal(
              weights.given(id).at(i),
              "is 0.0: give a positive weight. Only a timed transfer or a window may have an input for free");
        }
      }
    }
  }

  /** The plant that takes the state from a step to the next. Equal steps mostly share one. */
  public CheckedPlant at(long step, Budget budget) {
    if (isSteadyFrom(step)) {
      return steady;
    }
    budget.spend(200);
    Key key = key(step);
    CheckedPlant known = steps.get(key);
    return known != null ? known : build(key, budget);
  }

  /** The settled steps of one period, the first of which is at a multiple of it. */
  public CheckedPlant[] cycle(Budget budget) {
    CheckedPlant[] cycle = new CheckedPlant[period];
    for (int place = 0; place < period; place++) {
      cycle[place] = at(settled + Math.floorMod(place - settled, period), budget);
    }
    return cycle;
  }

  private Key key(long step) {
    long place = ellipse == null ? 0 : period == 0 ? step : Long.remainderUnsigned(step, period);
    return new Key(
        place,
        a.at(step),
        b.at(step),
        forcing.at(step),
        min.at(step),
        max.at(step),
        weights.at(step));
  }

  private Actuators actuators(Key key) {
    return Actuators.of(
        min.given(key.min()),
        max.given(key.max()),
        weights.given(key.weights()),
        changeMax,
        groups);
  }

  private CheckedPlant build(Key key, Budget budget) {
    budget.reserve(stepBytes);
    if (steps.size() * stepBytes > KEPT_BYTES) {
      steps.clear();
      plants.clear();
    }
    Plant given =
        new Plant(
            a.matrix(key.a()),
            b.matrix(key.b()),
            base.time(),
            base.samplePeriod(),
            forcing.vector(key.forcing()));
    Discretisation step = keepsItsPlant ? own : discrete(key, given, budget);
    // An equilibrium is judged on the user's own equations, where those stay as they are over the
    // step.
    CheckedPlant plant =
        new CheckedPlant(
            ellipse != null || base.impulsive() ? step.plant() : given,
            step.plant(),
            actuators(key),
            step.errorA(),
            step.errorB());
    steps.put(key, plant);
    return plant;
  }

  /** Steps that differ only in their forcing share their matrices. */
  private Discretisation discrete(Key key, Plant given, Budget budget) {
    Key whole = new Key(key.place(), key.a(), key.b(), key.forcing(), 0, 0, 0);
    Discretisation known = plants.get(whole);
    if (known == null) {
      Discretisation pushes =
          ellipse != null ? ellipse.sample(key.place(), budget) : sampled.get(key.a());
      Key matrices = new Key(key.place(), key.a(), key.b(), -1, 0, 0, 0);
      known =
          plants
              .computeIfAbsent(
                  matrices, unused -> pushes.driven(given.b(), base.impulsive(), budget))
              .forced(
                  given.forcing().length == 0
                      ? given.forcing()
                      : Matrices.times(pushes.plant().b(), given.forcing()));
      plants.put(whole, known);
    }
    return known;
  }

  /**
   * The memory that this holds. It grows with the steps that have been sampled, by a few MB at
   * most.
   */
  public long bytes() {
    return fixedBytes + (varies() ? steps.size() * stepBytes : 0);
  }
}
