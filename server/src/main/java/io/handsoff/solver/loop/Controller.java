package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.theorems.ZeroInputBound;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Receding-horizon control of one stream (Theorems 3 and 4): estimate, aim, plan and round. One
 * thread may call it at a time, and a call that throws changes nothing.
 */
public final class Controller {
  private static final double[][] NO_ROWS = {};

  private final Model model;
  private final Options options;
  private final int lookahead;
  private final Planner planner;
  private final Intake intake;
  private final Actuation actuation;
  private final Keeper keeper;
  private final Replanner replanner;
  private LoopState state;
  private @Nullable Unfinished unfinished;

  /** Checks the settings of a stream whose options have been checked. */
  public Controller(Model model, Goal goal, Options options, LoopSettings settings, Budget budget) {
    Fields.requireAtMost("lookahead", settings.lookahead(), model.limits().lookahead(), "steps");
    this.model = model;
    this.options = options;
    lookahead = (int) settings.lookahead();
    intake = new Intake(model, settings);
    actuation = new Actuation(model.plant().actuators(), settings.leastInput());
    state =
        new LoopState(
            goal,
            OptionalLong.empty(),
            Timeline.EMPTY,
            intake.first(settings, budget),
            Travel.NONE,
            null);
    planner = new Planner(model, options, budget);
    Foresight foresight = Foresight.of(model);
    keeper = new Keeper(model, planner, foresight);
    replanner =
        new Replanner(
            model, planner, options.engine(), actuation, foresight, settings.loadMovesTrim());
  }

  /** The alpha of a hold. A timed transfer's is 1. */
  public double alpha() {
    return model.alpha();
  }

  /** The trim of the current target: of its transfer, if it is timed. */
  public double[] trim() {
    return state.goal().first().trim().clone();
  }

  /** The state that is steered to, or empty if only a plan can tell. */
  public double[] target() {
    return state.goal().state();
  }

  /** The memory that this holds beyond its prepared problem. */
  public long bytes() {
    // Unfinished work holds an earlier state, and then a plan.
    return 1024 + planner.bytes() + intake.bytes() + (unfinished == null ? 1 : 3) * state.bytes();
  }

  /** Steers to another target from the next step on. The same one changes nothing. */
  public void retarget(Target next, Budget budget) {
    Goal goal = Goal.of(model.plant(), model.constraints(), model.limits(), next, "target", budget);
    Arrival arrival = goal.arrival();
    if (arrival == null) {
      model.requireHoldable();
    } else if (options.rule() != HorizonRule.SELF_CHOSEN) {
      throw Fields.refusal(
          "target.arrival_step",
          "is set, but the stream's horizon rule is %s: open a stream without a rule",
          options.rule());
    } else if (state.answered().isPresent()
        && goal.arrivalAfter(state.answered().getAsLong()) != null) {
      model.requireNear(
          "target.arrival_step", arrival, arrival.step() - state.answered().getAsLong() - 1);
    }
    if (options.rule() == HorizonRule.ZERO_INPUT_TIME && goal.first().bounds().leastRoom() == 0) {
      throw Fields.refusal(
          "target.trim",
          "is at a bound, so %s: choose another target or rule",
          ZeroInputBound.ONE_WAY);
    }
    if (!goal.sameAs(state.goal())) {
      state = state.toward(goal);
      unfinished = null;
    }
  }

  /** The command for the first step after the committed inputs. */
  public Command step(Measurement measurement, Budget budget) {
    intake.check(state, measurement);
    budget.reserve(lookahead * (24 + 8L * model.plant().inputs()));
    Intake.Taken taken = intake.take(state, measurement, budget);
    Situation now = taken.now();
    Course course = course(measurement);
    Course earlier = course == null ? null : course.at(now.step(), now.due(), budget);
    Course proved = unfinished == null ? null : unfinished.provedFor(now);
    Command command;
    if (proved != null) {
      command = follow(measurement, taken, proved, true, proved.origin().plan().stats());
    } else if (earlier != null && keeper.isAsPlanned(earlier, state.goal(), now, budget)) {
      command =
          follow(
              measurement,
              taken,
              earlier,
              true,
              new Stats(earlier.left().length(model.plant().inputs()), null, 0));
    } else if (earlier != null && keeper.mayKeep(earlier, state.goal(), now, budget)) {
      Stats stats = earlier.origin().plan().stats();
      command =
          follow(
              measurement,
              taken,
              earlier,
              false,
              new Stats(stats.horizon(), null, 0, stats.activeRows()));
    } else {
      Replanner.Result result = replanner.plan(state.goal(), now, taken.travel(), earlier, budget);
      command =
          result.course() != null && result.finding() instanceof Finding.Planned plan
              ? follow(measurement, taken, result.course(), true, plan.stats())
              : withoutPlan(
                  measurement,
                  taken,
                  result.finding(),
                  result.course() == null ? course : result.course());
    }
    unfinished = null;
    return command;
  }

  /**
   * The command for a step that its budget stopped. It leaves {@link #unfinished} work.
   *
   * @param budget for reporting the estimate
   */
  public Command outOfTime(Measurement measurement, Budget budget) {
    intake.check(state, measurement);
    budget.spend(intake.bytes());
    String detail =
        "The step used up its time, so this is the last plan's input, or trim. The plan is being finished meanwhile. If this goes on, raise step_budget"
            + (options.engine() == EngineKind.DUAL_SIMPLEX
                ? ", or sample more slowly."
                : ", or use the dual-simplex engine.");
    Finding finding = Finding.Unplanned.of(Outcome.OUT_OF_TIME, detail, Stats.NONE);
    Course course = course(measurement);
    Intake.Taken taken = Ration.attempt(ration -> intake.take(state, measurement, ration));
    if (taken == null) {
      double[][] past = intake.past(state, measurement);
      Situation blind =
          new Situation(
              measurement.step(),
              new double[0],
              new double[0],
              new double[0],
              measurement.committed(),
              intake.previous(state, measurement, past));
      return withoutPlan(
          measurement, new Intake.Taken(blind, state.belief(), Travel.NONE, past), finding, course);
    }
    Course proved = unfinished == null ? null : unfinished.provedFor(taken.now());
    if (proved != null) {
      unfinished = null;
      return follow(measurement, taken, proved, true, proved.origin().plan().stats());
    }
    Command command = withoutPlan(measurement, taken, finding, course);
    if (unfinished == null || !unfinished.isUnderWay()) {
      unfinished = new Unfinished(replanner, state, taken);
    }
    return command;
  }

  /** The work that steps out of time have left, until a step or a retarget makes it needless. */
  public @Nullable Unfinished unfinished() {
    return unfinished;
  }

  /** The newest plan, which may have been finished since the last step. */
  private @Nullable Course course(Measurement measurement) {
    Course finished = unfinished == null ? null : unfinished.courseFor(measurement);
    return finished == null ? state.course() : finished;
  }

  private Command follow(
      Measurement measurement, Intake.Taken taken, Course course, boolean replanned, Stats stats) {
    double[][] inputs = course.commands(1 + lookahead, taken.now().previous());
    Finding.Planned plan = course.origin().plan();
    accept(measurement, taken, inputs[0], course);
    return new Command(
        course.step(),
        inputs[0],
        plan.outcome(),
        plan.detail(),
        Arrays.copyOfRange(inputs, 1, inputs.length),
        OptionalDouble.of(course.left().objective(plan.optimum().plant().alpha())),
        replanned,
        stats.engine() == null,
        stats,
        estimate(),
        innovation(taken));
  }

  private Command withoutPlan(
      Measurement measurement, Intake.Taken taken, Finding finding, @Nullable Course last) {
    Situation now = taken.now();
    double[] trim = state.setpoint(now.due()).trim();
    boolean resisting =
        finding instanceof Finding.Unplanned
            && (finding.outcome() == Outcome.INFEASIBLE
                || finding.outcome() == Outcome.HORIZON_TOO_SHORT);
    double[] wanted =
        resisting
            ? resist(trim, ((Finding.Unplanned) finding).efforts())
            : last == null ? trim : last.inputsFrom(now.due(), 1)[0];
    double[] input = actuation.next(actuation.start(now.previous(), trim, null), wanted).last();
    accept(measurement, taken, input, resisting ? null : last);
    return new Command(
        now.due(),
        input,
        finding.outcome(),
        finding.detail(),
        NO_ROWS,
        OptionalDouble.empty(),
        true,
        false,
        finding.stats(),
        estimate(),
        innovation(taken));
  }

  /** Each input at the bound on the side of its effort. Without a bound, the effort itself. */
  private double[] resist(double[] trim, double[] efforts) {
    Actuators actuators = model.plant().actuators();
    double[] input = trim.clone();
    for (int i = 0; i < efforts.length; i++) {
      if (Math.abs(efforts[i]) > 0) {
        double bound = efforts[i] > 0 ? actuators.max()[i] : actuators.min()[i];
        double pushed = Double.isFinite(bound) ? bound : input[i] + efforts[i];
        input[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, pushed));
      }
    }
    return input;
  }

  private void accept(
      Measurement measurement, Intake.Taken taken, double[] input, @Nullable Course course) {
    Belief belief = taken.belief();
    boolean behind =
        belief != null && belief.step().orElse(measurement.step()) != measurement.step();
    state =
        new LoopState(
            state.goal(),
            OptionalLong.of(measurement.step()),
            Timeline.after(behind ? taken.past() : NO_ROWS, measurement, input),
            belief,
            taken.travel(),
            course);
  }

  private @Nullable Estimate estimate() {
    return state.belief() == null ? null : state.belief().estimate(model.plant().states());
  }

  private static OptionalDouble innovation(Intake.Taken taken) {
    return taken.belief() == null || taken.now().state().length == 0
        ? OptionalDouble.empty()
        : taken.belief().innovation();
  }
}
