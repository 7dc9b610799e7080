package io.handsoff.solver;

import io.handsoff.solver.formulation.Equilibrium;
import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.LeadIn;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Prediction;
import io.handsoff.solver.formulation.Schedule;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.loop.Replanner;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A checked problem, ready for any number of states. Thread-safe.
 *
 * <p>Every method throws {@link InvalidRequestException} for bad input. A state without a plan is
 * no error: see {@link Outcome}.
 */
public final class PreparedProblem {
  private final CheckedPlant plant;
  private final Equilibrium target;
  private final Limits limits;
  private final double alpha;
  private final long plantBytes;

  /** Null if preparation was ill-conditioned, for the reason in {@link #trouble}. */
  private final @Nullable PlantColumns tables;

  private final String trouble;

  private PreparedProblem(
      CheckedPlant plant,
      Equilibrium target,
      Limits limits,
      double alpha,
      @Nullable PlantColumns tables,
      String trouble) {
    this.plant = plant;
    this.target = target;
    this.limits = limits;
    this.alpha = alpha;
    this.tables = tables;
    this.trouble = trouble;
    plantBytes = 1024 + plant.bytes();
  }

  /** Checks, samples, splits and whitens a problem. */
  public static PreparedProblem of(Problem problem, Limits limits, Budget budget) {
    CheckedPlant plant = CheckedPlant.of(problem, limits, budget);
    Target given = problem.target();
    Equilibrium target =
        given == null
            ? Equilibrium.origin(plant)
            : Equilibrium.of(plant, given, "problem.target", budget);
    try {
      PreparedPlant prepared = PreparedPlant.of(plant, problem.alpha(), budget);
      return new PreparedProblem(
          plant, target, limits, prepared.alpha(), new PlantColumns(prepared, limits, budget), "");
    } catch (PrecisionException e) {
      return new PreparedProblem(
          plant, target, limits, problem.alpha().orElse(1), null, e.reason());
    }
  }

  public int states() {
    return plant.states();
  }

  public int inputs() {
    return plant.inputs();
  }

  /** The alpha that was given or chosen. */
  public double alpha() {
    return alpha;
  }

  /** The input that holds the target. The caller must not change it. */
  public double[] trim() {
    return target.trim();
  }

  /** The memory that this holds. It grows with the shared column tables, by a few MB at most. */
  public long bytes() {
    return plantBytes + (tables == null ? 0 : tables.bytes());
  }

  /** Plans all future inputs from one state. */
  public Solution solve(double[] state, Options options, Extras extras, Budget budget) {
    Fields.requireVector("state", state, states(), "state");
    Planner.check(options, limits, target.bounds());
    Fields.requireAtMost("predict_steps", extras.predictSteps(), limits.horizon(), "steps");
    Planner planner;
    try {
      planner = new Planner(tables(), options, budget);
    } catch (PrecisionException e) {
      return withoutPlan(Finding.Unplanned.illConditioned(e.reason(), Stats.NONE));
    }
    Finding finding =
        planner.find(
            new Steering(tables(), target.bounds()), target.deviation(state), null, budget);
    if (!(finding instanceof Finding.Planned found)) {
      return withoutPlan((Finding.Unplanned) finding);
    }
    ZeroInputTime time = planner.zeroInputTime(found, target.bounds(), null);
    if (time == null) {
      return withPlan(state, found, planner, extras, budget);
    }
    if (time.steps() >= planner.cap()) {
      return new Solution(
          Outcome.HORIZON_TOO_SHORT,
          "The zero-input time K is "
              + time.steps()
              + ", and the horizon may be at most "
              + planner.cap()
              + ": use the default rule, which proves this plan optimal with a horizon of "
              + found.stats().horizon()
              + ".",
          null,
          new double[0],
          found.stats());
    }
    return withPlan(state, found.withHorizon((int) time.steps() + 1, ""), planner, extras, budget);
  }

  private static Solution withoutPlan(Finding.Unplanned finding) {
    return new Solution(
        finding.outcome(), finding.detail(), null, finding.escape(), finding.stats());
  }

  private Solution withPlan(
      double[] state, Finding.Planned found, Planner planner, Extras extras, Budget budget) {
    Schedule schedule = new Schedule(found.candidate(), plant.actuators(), target.trim(), alpha);
    budget.reserve(schedule.length() * (24 + 8L * inputs()));
    double[][] inputs = schedule.inputs(schedule.length());
    double fuel = schedule.fuel(inputs);
    if (!Double.isFinite(fuel)) {
      return withoutPlan(Finding.Unplanned.illConditioned("the inputs overflow", found.stats()));
    }
    // An effort below the last digit of the trim leaves its step idle.
    int length = inputs.length;
    while (length > 0 && Arrays.equals(inputs[length - 1], target.trim())) {
      length--;
    }
    Plan plan =
        new Plan(
            length == inputs.length ? inputs : Arrays.copyOf(inputs, length),
            found.candidate().cost(),
            fuel,
            predict(state, schedule, (int) extras.predictSteps(), budget),
            extras.costates() ? planner.costates(found, budget) : new double[0][]);
    return new Solution(found.outcome(), found.note(), plan, new double[0], found.stats());
  }

  private double[][] predict(double[] state, Schedule schedule, int steps, Budget budget) {
    double[][] states = new double[steps][];
    if (steps > 0) {
      budget.reserve(steps * (24 + 8L * states()));
      Prediction prediction =
          Prediction.of(
              tables().plant(),
              schedule,
              LeadIn.of(plant, target, state, new double[0][], budget),
              budget);
      states[0] = state;
      for (int k = 1; k < steps; k++) {
        prediction = prediction.next(budget);
        states[k] = Vectors.plus(target.state(), 1, prediction.deviation());
      }
    }
    return states;
  }

  /** The modes, the reach of each state, and one zero-input time for their convex hull. */
  public Analysis analyze(double[][] states, double[][] transform, Budget budget) {
    Fields.requireAtMost("states", states.length, limits.analyzedStates(), "states to analyze");
    Fields.requireRows("states", states, states(), "state");
    try {
      return new Analyzer(new Steering(tables(), target.bounds()), budget)
          .analyze(Matrices.mapRows(states.length, i -> target.deviation(states[i])), transform);
    } catch (PrecisionException e) {
      return Analyzer.illConditioned(plant, alpha, e.reason(), budget);
    }
  }

  /** Starts a closed loop. */
  public Controller open(Options options, LoopSettings settings, Budget budget) {
    Planner.check(options, limits, target.bounds());
    Fields.requireAtMost("lookahead", settings.lookahead(), limits.lookahead(), "steps");
    double[] tolerance = settings.tolerance();
    if (tolerance.length > 0) {
      Fields.requireLength("tolerance", tolerance, states(), "state");
    }
    for (int i = 0; i < tolerance.length; i++) {
      if (!(tolerance[i] >= 0)) {
        throw Fields.refusal(
            "tolerance[" + i + "]", "is %s: give a distance of zero or more", tolerance[i]);
      }
    }
    Controller.Setup setup =
        new Controller.Setup(plant, alpha, options, (int) settings.lookahead(), limits);
    try {
      return new Controller(
          setup,
          target,
          new Replanner(tables(), new Planner(tables(), options, budget), tolerance),
          "");
    } catch (PrecisionException e) {
      return new Controller(setup, target, null, e.reason());
    }
  }

  private PlantColumns tables() {
    if (tables == null) {
      throw new PrecisionException(trouble);
    }
    return tables;
  }
}
