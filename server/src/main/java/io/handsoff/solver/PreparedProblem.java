package io.handsoff.solver;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.formulation.TimedPlanner;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.Pace;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.ZeroInputTime;
import org.jspecify.annotations.Nullable;

/**
 * A checked problem, ready for any number of states. Thread-safe.
 *
 * <p>Every method throws {@link InvalidRequestException} for bad input. A state without a plan is
 * no error: see {@link Outcome}.
 */
public final class PreparedProblem {
  private final Model model;
  private final Goal goal;
  private final @Nullable TimedPlanner timed;

  private PreparedProblem(Model model, Goal goal) {
    this.model = model;
    this.goal = goal;
    timed = goal.arrival() == null ? null : new TimedPlanner(model, goal, goal.arrival());
  }

  /** Checks, samples, splits and whitens a problem. */
  public static PreparedProblem of(Problem problem, Limits limits, Budget budget) {
    CheckedPlant plant = CheckedPlant.of(problem, limits, budget);
    Pace pace = Pace.of(problem);
    Constraints constraints = Constraints.of(problem.constraints(), plant, limits);
    Goal goal = Goal.of(plant, constraints, limits, problem.target(), "problem.target", budget);
    Model model = Model.of(plant, pace, constraints, limits, budget);
    if (goal.arrival() == null) {
      model.requireHoldable();
    }
    return new PreparedProblem(model, goal);
  }

  public int states() {
    return model.plant().states();
  }

  public int inputs() {
    return model.plant().inputs();
  }

  /** The alpha that was given or chosen. A timed transfer's is 1 whatever this is. */
  public double alpha() {
    return model.alpha();
  }

  /** The input that holds the target, or that a timed transfer idles at. */
  public double[] trim() {
    return goal.first().trim().clone();
  }

  /** The memory that this holds. It grows with the shared column tables, by a few MB at most. */
  public long bytes() {
    return 1024 + model.bytes() + goal.bytes() + (timed == null ? 0 : timed.bytes());
  }

  /** Plans all future inputs from one state, after a step at trim. */
  public Solution solve(double[] state, Options options, Extras extras, Budget budget) {
    return solve(state, new double[0], options, extras, budget);
  }

  /** Plans all future inputs from one state, after the given input. An empty one is the trim. */
  public Solution solve(
      double[] state, double[] previous, Options options, Extras extras, Budget budget) {
    Fields.requireVector("state", state, states(), "state");
    Setpoint setpoint = goal.first();
    double[] before = new double[inputs()];
    if (previous.length > 0) {
      Fields.requireVector("previous_input", previous, inputs(), "input");
      before = setpoint.previousEffort(previous, model.plant().actuators());
    }
    Planner.check(options, model, goal);
    Fields.requireAtMost("predict_steps", extras.predictSteps(), model.limits().horizon(), "steps");
    Start start = Start.of(setpoint, setpoint.deviation(state), before);
    Arrival arrival = goal.arrival();
    Finding finding =
        timed == null || arrival == null
            ? hold(start, options, budget)
            : transfer(timed, arrival, start, options, budget);
    return new Answers(model, goal, budget).of(finding, state, extras);
  }

  private Finding transfer(
      TimedPlanner planner, Arrival arrival, Start start, Options options, Budget budget) {
    if (arrival.step() == 0) {
      throw Fields.refusal(
          "problem.target.arrival_step", "is 0, the step of the given state: give a later one");
    }
    model.requireNear("problem.target.arrival_step", arrival, arrival.step());
    if (options.horizon() > 0 && options.horizon() < arrival.step()) {
      throw Fields.refusal(
          "options.horizon",
          "is %d, which ends before the arrival: leave it unset",
          options.horizon());
    }
    int steps = (int) arrival.step();
    return planner.find(
        start.drifting(arrival.drift(), steps), steps, options.engine(), null, budget);
  }

  private Finding hold(Start start, Options options, Budget budget) {
    Planner planner = new Planner(model, options, budget);
    Finding finding = planner.find(start, null, budget);
    ZeroInputTime time =
        finding instanceof Finding.Planned plan ? planner.zeroInputTime(plan, null) : null;
    if (time == null) {
      return finding;
    }
    return time.steps() < planner.cap()
        ? ((Finding.Planned) finding).withHorizon((int) time.steps() + 1, "")
        : Finding.Unplanned.of(
            Outcome.HORIZON_TOO_SHORT,
            "The zero-input time K is "
                + time.steps()
                + ", and the horizon may be at most "
                + planner.cap()
                + ": use the default rule, which proves this plan optimal with a horizon of "
                + finding.stats().horizon()
                + ".",
            finding.stats());
  }

  /** The modes, the reach of each state, and one zero-input time for their convex hull. */
  public Analysis analyze(double[][] states, double[][] transform, Budget budget) {
    Fields.requireAtMost(
        "states", states.length, model.limits().analyzedStates(), "states to analyze");
    Fields.requireRows("states", states, states(), "state");
    return Analyzer.of(model, goal, states, transform, budget);
  }

  /** Starts a closed loop. */
  public Controller open(Options options, LoopSettings settings, Budget budget) {
    Planner.check(options, model, goal);
    return new Controller(model, goal, options, settings, budget);
  }
}
