package io.handsoff.solver.loop;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stage;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What one step comes to.
 *
 * @param inputs for the step that is due, and then the lookahead
 * @param course the plan to go on with
 */
record Answer(
    double[][] inputs,
    @Nullable Course course,
    Outcome outcome,
    String detail,
    OptionalDouble costToGo,
    boolean replanned,
    Stats stats,
    OptionalDouble proximity) {
  /** With a plan that has just been made. */
  static Answer planned(
      Task task, Situation now, Course course, String detail, int lookahead, Budget budget) {
    double[][] inputs = Commands.of(task, now, course, lookahead, false, budget);
    return following(
        task, now, course, inputs, detail, true, course.origin().plan().stats(), budget);
  }

  /** With an earlier plan. What is left of a window is not the plan of a new window. */
  static Answer kept(
      Task task, Situation now, Course course, Keeper.Ground ground, int lookahead, Budget budget) {
    boolean proved = ground == Keeper.Ground.PROOF;
    Finding.Planned plan = course.origin().plan();
    int horizon =
        proved ? Math.max(0, plan.stats().horizon() - course.age()) : plan.stats().horizon();
    return following(
        task,
        now,
        course,
        Commands.of(task, now, course, lookahead, !proved, budget),
        plan.detail(),
        proved && task.goal().window() == 0,
        Stats.unsolved(horizon, plan.stats().activeRows()),
        budget);
  }

  private static Answer following(
      Task task,
      Situation now,
      Course course,
      double[][] inputs,
      String detail,
      boolean replanned,
      Stats stats,
      Budget budget) {
    Stage stage = course.origin().stated().at(course.age());
    Setpoint setpoint = course.setpoint();
    budget.spend(10L * stage.limits().length * now.state().length);
    return new Answer(
        inputs,
        course,
        course.origin().plan().outcome(),
        detail,
        OptionalDouble.of(course.costToGo(budget)),
        replanned,
        stats,
        stage.limits().length == 0
            ? OptionalDouble.empty()
            : task.margins()
                .proximity(stage, setpoint.deviation(now.state()), setpoint.effort(inputs[0])));
  }

  /**
   * Without a plan for what was asked: a push against the escape, or else the best plan at hand.
   */
  static Answer unplanned(
      Task task, Situation now, Replanner.Result result, @Nullable Course last, Budget budget) {
    Finding finding = result.finding();
    long due = now.due();
    Course course = result.course() == null ? last : result.course();
    double[] wanted = course == null ? task.trim(due) : course.planned(due);
    if (finding instanceof Finding.Unplanned none && none.outcome() != Outcome.ILL_CONDITIONED) {
      wanted =
          Commands.resisting(
              task.plant().at(due, budget).actuators(), result.trim(), none.efforts());
      course = null;
    }
    double[] input =
        result.course() == null
            ? Commands.fallback(task, now, wanted, SafetyFilter.FAR, budget)
            : Commands.of(task, now, result.course(), 0, false, budget)[0];
    return withoutPlan(input, course, finding.outcome(), result.detail(), finding.stats());
  }

  /** The last plan's input or trim, checked as far ahead as there is time for. */
  static Answer outOfTime(
      Intake.Sample sample,
      @Nullable Situation now,
      @Nullable Course last,
      EngineKind engine,
      Budget budget) {
    Task task = sample.earlier().task();
    double[] trim = task.trim(sample.due());
    double[] wanted = last == null ? trim : last.planned(sample.due());
    double[] input = null;
    for (int depth : new int[] {SafetyFilter.FAR, task.scales().lag(), 1}) {
      if (input == null && now != null) {
        input = Ration.attempt(ration -> Commands.fallback(task, now, wanted, depth, ration));
      }
    }
    if (input == null) {
      Actuators actuators = task.plant().at(sample.due(), budget).actuators();
      input = task.quantiser().nearest(actuators, sample.previous(), wanted, trim);
    }
    return withoutPlan(
        input,
        last,
        Outcome.OUT_OF_TIME,
        "The step used up its time, so this is the last plan's input, or trim. The plan is being finished meanwhile. If this goes on, raise step_budget"
            + (engine != EngineKind.COMMONS_MATH
                ? ", or sample more slowly."
                : ", or use the dual-simplex engine."),
        Stats.NONE);
  }

  private static Answer withoutPlan(
      double[] input, @Nullable Course course, Outcome outcome, String detail, Stats stats) {
    return new Answer(
        new double[][] {input},
        course,
        outcome,
        detail,
        OptionalDouble.empty(),
        true,
        stats,
        OptionalDouble.empty());
  }
}
