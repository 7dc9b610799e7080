package io.handsoff.solver;

import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.planning.Planner;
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
import io.handsoff.solver.stage.Constraints;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import java.util.function.UnaryOperator;

/**
 * A checked problem, ready for any number of states. Thread-safe.
 *
 * <p>Every method throws {@link InvalidRequestException} for bad input. A state without a plan is
 * no error: see {@link Outcome}.
 */
public final class PreparedProblem {
  private final Model model;
  private final Goal goal;

  private PreparedProblem(Model model, Goal goal) {
    this.model = model;
    this.goal = goal;
  }

  /** Checks, samples, splits and whitens a problem. */
  public static PreparedProblem of(Problem problem, Limits limits, Budget budget) {
    Timetable plant = new Timetable(problem, limits, budget);
    Discount discount = Discount.of(problem, plant.samplePeriod());
    Constraints constraints = Constraints.of(problem.constraints(), plant, limits, budget);
    Goal goal = Goal.of(plant, constraints, limits, problem.target(), "problem.target", budget);
    Model model = Model.of(plant, discount, constraints, limits, budget);
    if (!goal.isFinite()) {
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
    return goal.first().setpoint().trim().clone();
  }

  /** The memory that this holds. It grows with the shared column tables, by a few MB at most. */
  public long bytes() {
    return 1024 + model.bytes() + goal.bytes();
  }

  /** Plans all future inputs from one state, after a step at trim. */
  public Solution solve(double[] state, Options options, Extras extras, Budget budget) {
    return solve(state, Vectors.NONE, options, extras, budget);
  }

  /**
   * Plans all future inputs from one state at step 0, after the given input. An empty one is the
   * trim.
   */
  public Solution solve(
      double[] state, double[] previous, Options options, Extras extras, Budget budget) {
    return solve(0, state, previous, options, extras, budget);
  }

  /** The same from any step of the problem's clock, which is unsigned. */
  public Solution solve(
      long step, double[] state, double[] previous, Options options, Extras extras, Budget budget) {
    Fields.requireVector("state", state, states(), "state");
    if (previous.length > 0) {
      Fields.requireVector("previous_input", previous, inputs(), "input");
    }
    goal.check(options, model);
    Fields.requireAtMost("predict_steps", extras.predictSteps(), model.limits().horizon(), "steps");
    requireRoom(step, options);
    Staging staging = goal.first();
    double[] before = previous.length > 0 ? previous : staging.setpoint().trim();
    Start start =
        Start.of(step, staging.setpoint().deviation(state), staging.previous(step, before, budget));
    return new Answers(model, goal, budget)
        .of(find(start, options, budget), state, extras, staging.jump(before, start.previous()));
  }

  /** Refuses an end that is past, too far off, or beyond the horizon of the options. */
  private void requireRoom(long step, Options options) {
    Arrival arrival = goal.arrival();
    if (arrival != null && goal.arrivalAfter(step) == null) {
      throw Fields.refusal(
          "problem.target.arrival_step",
          "is %s, and the given state is at step %s: give a later one",
          Long.toUnsignedString(arrival.step()),
          Long.toUnsignedString(step));
    }
    long steps = arrival == null ? goal.window() : arrival.step() - step;
    Fields.requireAtMost(
        "problem.target.arrival_step", steps, model.limits().horizon(), "steps until the arrival");
    if (options.horizon() > 0 && options.horizon() < steps) {
      throw Fields.refusal(
          "options.horizon",
          "is %d, which ends before the %s: leave it unset",
          options.horizon(),
          arrival == null ? "window does" : "arrival");
    }
  }

  private Finding find(Start start, Options options, Budget budget) {
    Planner planner = new Planner(model, options, budget);
    Finding finding =
        goal.plan(planner, goal.first(), start, UnaryOperator.identity(), null, budget);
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
    return analyze(0, states, transform, 0, budget);
  }

  /**
   * The same for states at a step of the problem's clock, with the discrete plants of that many
   * steps from there.
   */
  public Analysis analyze(
      long step, double[][] states, double[][] transform, long plantSteps, Budget budget) {
    Fields.requireAtMost("plant_steps", plantSteps, model.limits().horizon(), "steps");
    Fields.requireAtMost(
        "states", states.length, model.limits().analyzedStates(), "states to analyze");
    Fields.requireRows("states", states, states(), "state");
    return new Analyzer(model, goal, step, (int) plantSteps, budget).of(states, transform);
  }

  /** Has a running loop go on with this problem. */
  public void takeOver(Controller controller, Budget budget) {
    controller.revise(model, goal, budget);
  }

  /** Starts a closed loop. */
  public Controller open(Options options, LoopSettings settings, Budget budget) {
    goal.check(options, model);
    return new Controller(model, goal, options, settings, budget);
  }
}
