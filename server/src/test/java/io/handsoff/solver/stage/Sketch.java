package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.problem.TimeDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import org.apache.commons.math3.linear.MatrixUtils;

/** A problem that a test states in a line or two, and its stages. Inputs start within 1 of zero. */
public final class Sketch {
  public static final double INF = Double.POSITIVE_INFINITY;
  public static final double[] NONE = {};
  private static final double[][] NO_ROWS = {};

  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Phase> phases = new ArrayList<>();
  private Plant plant;
  private double alpha = 1;
  private double[] min = NONE;
  private double[] max;
  private double[] weights = NONE;
  private double[] change = NONE;
  private double[] previous;
  private int[][] groups = {};
  private Target target;
  private int period;
  private long step;
  private Limits limits = Limits.DEFAULT;

  public Sketch(Plant plant) {
    this.plant = plant;
    boolean orbits = plant.orbit() != null;
    max = Vectors.filled(orbits ? 3 : plant.b()[0].length, 1);
    previous = new double[max.length];
    target = new Target(new double[orbits ? 6 : plant.a().length], NONE);
  }

  public static Sketch of(double[][] a, double[]... b) {
    return new Sketch(new Plant(a, b, TimeDomain.DISCRETE, 0));
  }

  /** States that are each multiplied by a factor at every step, and each have an input. */
  public static Sketch diagonal(double... factors) {
    return of(
        MatrixUtils.createRealDiagonalMatrix(factors).getData(), Matrices.identity(factors.length));
  }

  /** A unit mass, sampled every second. */
  public static Sketch mass() {
    return of(new double[][] {{1, 1}, {0, 1}}, vector(0.5), vector(1));
  }

  /** Radial and along-track motion near a low circular orbit, sampled every so many seconds. */
  public static Sketch orbit(double seconds) {
    double rate = 0.0011;
    double[][] a = {
      {0, 0, 1, 0}, {0, 0, 0, 1}, {3 * rate * rate, 0, 0, 2 * rate}, {0, 0, -2 * rate, 0}
    };
    return new Sketch(
        new Plant(
            a, new double[][] {{0, 0}, {0, 0}, {1, 0}, {0, 1}}, TimeDomain.CONTINUOUS, seconds));
  }

  public static double[] vector(double... values) {
    return values;
  }

  public static Steps between(long first, long last) {
    return new Steps(first, OptionalLong.of(last), false);
  }

  public static Steps only(long step) {
    return between(step, step);
  }

  /** One step of each period. */
  public static Steps every(long place) {
    return new Steps(place, OptionalLong.of(place), true);
  }

  public static Constraint during(
      Steps steps, double least, double[] state, double[] input, double most, Term... norm) {
    return new Constraint(
        state,
        input,
        finite(least),
        finite(most),
        OptionalDouble.empty(),
        "",
        steps,
        List.of(norm),
        0,
        0);
  }

  public static Constraint onState(Steps steps, double least, double most, double... row) {
    return during(steps, least, row, NONE, most);
  }

  public static Constraint onInput(Steps steps, double least, double most, double... row) {
    return during(steps, least, NONE, row, most);
  }

  /** Keeps a state of two entries within a distance of a point. */
  public static Constraint ball(Steps steps, double radius, double x, double y) {
    return during(
        steps,
        -INF,
        NONE,
        NONE,
        radius,
        new Term(vector(1, 0), NONE, -x),
        new Term(vector(0, 1), NONE, -y));
  }

  public static Constraint priced(Constraint c, double penalty) {
    return new Constraint(
        c.state(),
        c.input(),
        c.min(),
        c.max(),
        finite(penalty),
        "",
        c.steps(),
        c.norm(),
        0,
        c.coastSteps());
  }

  private static OptionalDouble finite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** Runs a check for each seed, and names all that fail. -Dhandsoff.seeds=5000 makes a search. */
  public static void forSeeds(int usually, LongConsumer check) {
    List<String> failures = new ArrayList<>();
    for (long seed = 0; seed < Integer.getInteger("handsoff.seeds", usually); seed++) {
      try {
        check.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        failures.add("seed " + seed + ": " + e);
      }
    }
    assertThat(failures)
        .withFailMessage(() -> failures.size() + " failed\n" + String.join("\n", failures))
        .isEmpty();
  }

  public Sketch alpha(double value) {
    alpha = value;
    return this;
  }

  public Sketch forcing(double... values) {
    plant = new Plant(plant.a(), plant.b(), plant.time(), plant.samplePeriod(), values);
    return this;
  }

  public Sketch min(double... values) {
    min = values;
    return this;
  }

  public Sketch max(double... values) {
    max = values;
    return this;
  }

  public Sketch weights(double... values) {
    weights = values;
    return this;
  }

  public Sketch change(double... values) {
    change = values;
    return this;
  }

  public Sketch after(double... input) {
    previous = input;
    return this;
  }

  public Sketch group(int... inputs) {
    groups = new int[][] {inputs};
    return this;
  }

  public Sketch period(int steps) {
    period = steps;
    return this;
  }

  public Sketch clock(long at) {
    step = at;
    return this;
  }

  /** Sets the server's limits on the horizon and on the rows of the condensed method. */
  public Sketch limits(int horizon, int rows) {
    Limits d = Limits.DEFAULT;
    limits =
        new Limits(
            d.states(),
            d.inputs(),
            horizon,
            d.lookahead(),
            d.analyzedStates(),
            d.tableCells(),
            d.constraints(),
            d.outputs(),
            d.appliedInputs(),
            rows,
            d.phases(),
            d.period(),
            d.coastSteps(),
            d.normTerms());
    return this;
  }

  public Sketch keep(Constraint constraint) {
    constraints.add(constraint);
    return this;
  }

  public Sketch with(Phase phase) {
    phases.add(phase);
    return this;
  }

  public Sketch plantAt(Steps steps, double[][] a, double... forcing) {
    return with(new Phase(steps, a, NO_ROWS, forcing, NONE, NONE, NONE));
  }

  public Sketch boundsAt(Steps steps, double[] least, double... most) {
    return with(new Phase(steps, NO_ROWS, NO_ROWS, NONE, least, most, NONE));
  }

  public Sketch weightsAt(Steps steps, double... prices) {
    return with(new Phase(steps, NO_ROWS, NO_ROWS, NONE, NONE, NONE, prices));
  }

  public Sketch target(Target other) {
    target = other;
    return this;
  }

  public Sketch hold(double... state) {
    return target(new Target(state, NONE));
  }

  /** The whole state at a step, or anywhere if none is given. */
  public Sketch arrive(long at, double... state) {
    return target(new Target(state, NONE, NO_ROWS, NONE, OptionalLong.of(at)));
  }

  /** The first states at a step, as outputs, so that the stages are measured from zero. */
  public Sketch reach(long at, double... values) {
    return target(
        new Target(
            NONE,
            NONE,
            Arrays.copyOf(Matrices.identity(plant.a().length), values.length),
            values,
            OptionalLong.of(at)));
  }

  public Sketch window(int steps) {
    return target(new Target(NONE, NONE, NO_ROWS, NONE, OptionalLong.empty(), steps));
  }

  public Problem problem() {
    return new Problem(
        plant,
        finite(alpha),
        min,
        max,
        weights,
        target,
        List.copyOf(constraints),
        change,
        OptionalDouble.empty(),
        List.copyOf(phases),
        period,
        groups);
  }

  public Timetable timetable() {
    return new Timetable(problem(), limits, UNLIMITED);
  }

  public PreparedProblem prepared() {
    return PreparedProblem.of(problem(), limits, UNLIMITED);
  }

  public Solution solve(EngineKind engine, double... state) {
    return prepared().solve(step, state, previous, Options.of(engine), Extras.NONE, UNLIMITED);
  }

  public Stages stages(double... state) {
    return loaded(NONE, 0, state);
  }

  /** The stages from a state, with a load on the inputs of the first steps. */
  public Stages loaded(double[] load, int steps, double... state) {
    Timetable table = timetable();
    Constraints checked = Constraints.of(constraints, table, limits, UNLIMITED);
    Goal goal = Goal.of(table, checked, limits, target, "target", UNLIMITED);
    Staging staging = goal.first();
    Start start =
        new Start(
            step,
            staging.setpoint().deviation(state),
            staging.previous(step, previous, UNLIMITED),
            load,
            steps,
            NONE,
            false);
    Arrival arrival = goal.arrival();
    if (goal.isFinite()) {
      return arrival == null
          ? staging.finite(goal.window(), End.FREE, start, UNLIMITED)
          : staging.finite((int) (arrival.step() - step), arrival.end(), start, UNLIMITED);
    }
    Model model =
        Model.of(table, Discount.of(problem(), table.samplePeriod()), checked, limits, UNLIMITED);
    model.requireHoldable();
    return staging.endless(Objects.requireNonNull(model.ready()).hold(), start, UNLIMITED);
  }
}
