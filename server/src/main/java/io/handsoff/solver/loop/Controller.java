package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.loop.estimation.Belief;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Target;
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

  private final Options options;
  private final LoopSettings settings;
  private final Intake intake;
  private LoopState state;
  private @Nullable Unfinished unfinished;

  /** Whether the goal is the stream's own, and not that of its prepared problem. */
  private boolean retargeted;

  /** Checks the settings of a stream whose options have been checked. */
  public Controller(Model model, Goal goal, Options options, LoopSettings settings, Budget budget) {
    Fields.requireAtMost("lookahead", settings.lookahead(), model.limits().lookahead(), "steps");
    this.options = options;
    this.settings = settings;
    intake = new Intake(model, settings, budget);
    state =
        new LoopState(
            Task.of(model, goal, options, settings.leastInput(), budget),
            OptionalLong.empty(),
            Timeline.idle(goal.first().setpoint().trim(), model.plant()),
            intake.first(),
            Excursion.NONE,
            null);
  }

  /** The alpha of a hold. That of a timed transfer or a window is 1. */
  public double alpha() {
    return state.task().goal().window() > 0 ? 1 : state.task().model().alpha();
  }

  /** The trim of the current target: of its transfer, if it is timed. */
  public double[] trim() {
    return state.task().goal().first().setpoint().trim().clone();
  }

  /** The state that is steered to, or empty if only a plan can tell. */
  public double[] target() {
    return state.task().goal().state();
  }

  /** The memory that this holds beyond its prepared problem. */
  public long bytes() {
    return 1024
        + intake.bytes()
        + state.bytes()
        + (retargeted ? state.task().goal().bytes() : 0)
        + (unfinished == null ? 0 : unfinished.bytes());
  }

  /** Steers to another target from the next step on. The same one changes nothing. */
  public void retarget(Target next, Budget budget) {
    Model model = state.task().model();
    Goal goal = Goal.of(model.plant(), model.constraints(), model.limits(), next, "target", budget);
    if (!goal.isFinite()) {
      model.requireHoldable();
    }
    Task task = state.task().toward(goal);
    requireSuited(task, "target");
    if (!goal.sameAs(state.task().goal())) {
      change(task, true);
    }
  }

  /** Goes on with another problem from the next step on. The estimate and the inputs carry over. */
  public void revise(Model model, Goal goal, Budget budget) {
    Timetable was = state.task().plant();
    Timetable plant = model.plant();
    if (plant.states() != was.states() || plant.inputs() != was.inputs()) {
      throw Fields.refusal(
          "problem.plant",
          "has %d states and %d inputs, and the stream has %d and %d: keep both, with bounds of zero for an input that has failed, or open another stream",
          plant.states(),
          plant.inputs(),
          was.states(),
          was.inputs());
    }
    if (Math.abs(plant.samplePeriod() - was.samplePeriod()) > NINE_DIGITS * was.samplePeriod()) {
      throw Fields.refusal(
          "problem.plant.sample_period",
          "is %s, and the stream's is %s: keep it, or open another stream",
          plant.samplePeriod(),
          was.samplePeriod());
    }
    goal.check(options, model);
    intake.requireObservable(plant, budget);
    Task task = Task.of(model, goal, options, settings.leastInput(), budget);
    requireSuited(task, "problem.target");
    change(task, false);
  }

  private void requireSuited(Task task, String field) {
    Arrival arrival = task.goal().arrival();
    String unsuited = task.goal().unsuited(options.rule(), task.model());
    if (!unsuited.isEmpty()) {
      throw Fields.refusal(
          field
              + (arrival != null
                  ? ".arrival_step"
                  : task.goal().window() > 0 ? ".window" : ".trim"),
          "does not suit the stream, whose horizon rule is %s, %s",
          options.rule(),
          unsuited);
    }
    OptionalLong answered = state.answered();
    if (arrival != null
        && answered.isPresent()
        && task.goal().arrivalAfter(answered.getAsLong()) != null) {
      task.requireNear(field + ".arrival_step", arrival.step() - answered.getAsLong() - 1);
    }
  }

  private void change(Task task, boolean ownGoal) {
    state = state.under(task);
    unfinished = null;
    retargeted = ownGoal;
  }

  /** The command for the first step after the committed inputs. */
  public Command step(Measurement measurement, Budget budget) {
    Intake.Sample sample = intake.check(state, measurement);
    Situation now = intake.take(sample, budget);
    Answer proved = proved(now, budget);
    Answer answer = proved == null ? solved(now, budget) : proved;
    Command command = accept(sample, now, answer, budget);
    unfinished = null;
    return command;
  }

  private Answer solved(Situation now, Budget budget) {
    Task task = state.task();
    int lookahead = (int) settings.lookahead();
    Course last = course(now.due());
    Course earlier = last == null ? null : last.at(now, task, state.timeline(), budget);
    Keeper.Ground ground =
        earlier == null
            ? Keeper.Ground.NONE
            : new Keeper(task, now, earlier, budget).ground(options, settings);
    if (earlier != null && ground != Keeper.Ground.NONE) {
      return Answer.kept(task, now, earlier, ground, lookahead, budget);
    }
    Replanner.Result result =
        new Replanner(state, now, earlier, budget).plan(settings.loadMovesTrim());
    Course course = result.course();
    return course != null && result.finding() instanceof Finding.Planned
        ? Answer.planned(task, now, course, result.detail(), lookahead, budget)
        : Answer.unplanned(task, now, result, last, budget);
  }

  /**
   * The command for a step that its budget stopped. It does only what takes next to no time, and
   * leaves the rest as {@link #unfinished} work.
   *
   * @param budget for reporting the estimate
   */
  public Command outOfTime(Measurement measurement, Budget budget) {
    Intake.Sample sample = intake.check(state, measurement);
    Situation now = Ration.attempt(ration -> intake.take(sample, ration));
    Answer proved = now == null ? null : Ration.attempt(ration -> proved(now, ration));
    if (proved != null) {
      Command command = accept(sample, now, proved, budget);
      unfinished = null;
      return command;
    }
    // Work that ends after this look is found by the next step.
    boolean underWay = unfinished != null && unfinished.isUnderWay();
    Course last = course(sample.due());
    Command command =
        accept(sample, now, Answer.outOfTime(sample, now, last, options.engine(), budget), budget);
    if (!underWay) {
      unfinished = new Unfinished(intake, sample, last, settings.loadMovesTrim());
    }
    return command;
  }

  /** The work that steps out of time have left, until a step or a new task makes it needless. */
  public @Nullable Unfinished unfinished() {
    return unfinished;
  }

  /** The answer of a plan that has been finished for this very situation, if there is one. */
  private @Nullable Answer proved(Situation now, Budget budget) {
    Course course = unfinished == null ? null : unfinished.provedFor(now);
    return course == null
        ? null
        : Answer.planned(
            state.task(),
            now,
            course,
            course.origin().plan().detail(),
            (int) settings.lookahead(),
            budget);
  }

  /** The newest plan, which may have been finished since the last step. */
  private @Nullable Course course(long due) {
    Course finished = unfinished == null ? null : unfinished.courseFor(due);
    return finished == null ? state.course() : finished;
  }

  /** Takes the step. Its situation is null if there was no time to work that out. */
  private Command accept(
      Intake.Sample sample, @Nullable Situation now, Answer answer, Budget budget) {
    Task task = state.task();
    Belief belief = now == null ? null : now.belief();
    Estimate estimate = estimate(sample, belief, budget);
    double[][] inputs = answer.inputs();
    Measurement measurement = sample.measurement();
    state =
        new LoopState(
            task,
            OptionalLong.of(measurement.step()),
            new Timeline(
                measurement.step(),
                measurement.committed(),
                task.quantiser().rounds() ? inputs : Arrays.copyOf(inputs, 1),
                answer.course(),
                task.trim(sample.due()),
                task.plant()),
            sample.reading(),
            now == null ? Excursion.NONE : now.excursion(),
            answer.course());
    return new Command(
        sample.due(),
        inputs[0],
        answer.outcome(),
        answer.detail(),
        inputs.length == 1 ? NO_ROWS : Arrays.copyOfRange(inputs, 1, inputs.length),
        answer.costToGo(),
        answer.replanned(),
        answer.outcome().hasPlan() && answer.stats().methods().isEmpty(),
        answer.stats(),
        estimate,
        belief == null ? OptionalDouble.empty() : belief.innovation(),
        answer.proximity());
  }

  /** A filter that is behind reports the last step that it has taken in. */
  private @Nullable Estimate estimate(
      Intake.Sample sample, @Nullable Belief belief, Budget budget) {
    Belief known = belief != null || sample.reading() == null ? belief : sample.reading().latest();
    return known == null ? null : known.estimate(state.task().plant().states(), budget);
  }
}
