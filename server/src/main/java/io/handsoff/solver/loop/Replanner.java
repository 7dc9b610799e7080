package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Remainder;
import io.handsoff.solver.formulation.TimedPlanner;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a stream's plans. Immutable, and free of side effects, so any thread may finish its work.
 */
final class Replanner {
  /**
   * What came of planning.
   *
   * @param course null if there is nothing to follow
   */
  record Result(Finding finding, @Nullable Course course) {}

  /** Under rounding, a transfer is planned again after this share of the time that is left. */
  private static final double TRANSFER_SHARE = 0.25;

  private final Model model;
  private final Planner planner;
  private final EngineKind engine;
  private final Actuation actuation;
  private final Foresight foresight;
  private final boolean loadMovesTrim;

  Replanner(
      Model model,
      Planner planner,
      EngineKind engine,
      Actuation actuation,
      Foresight foresight,
      boolean loadMovesTrim) {
    this.model = model;
    this.planner = planner;
    this.engine = engine;
    this.actuation = actuation;
    this.foresight = foresight;
    this.loadMovesTrim = loadMovesTrim;
  }

  /** Plans from a situation, starting from the course if there is one. */
  Result plan(Goal goal, Situation now, Travel travel, @Nullable Course earlier, Budget budget) {
    Aim aim = Aim.of(model, goal, now, loadMovesTrim);
    Setpoint setpoint = aim.setpoint();
    LeadIn lead = LeadIn.of(model.plant(), setpoint, now, aim.drift(), budget);
    PlantColumns tables = model.tables();
    boolean atRest =
        !aim.isTimed() && tables != null && travel.isAtRest(tables.plant(), setpoint, lead.end());
    Start start =
        new Start(
            setpoint,
            lead.end(),
            setpoint.previousEffort(now.previous(), model.plant().actuators()),
            aim.drift(),
            Vectors.maxAbs(aim.drift()) == 0 ? 0 : foresight.period(),
            travel.extent(),
            atRest);
    Remainder left = earlier != null && earlier.serves(aim) ? earlier.remainder() : null;
    Finding finding =
        aim.isTimed()
            ? new TimedPlanner(model, goal, Objects.requireNonNull(goal.arrival()))
                .find(start, aim.steps(), engine, left, budget)
            : planner.find(start, left, budget);
    Finding.Planned plan =
        finding instanceof Finding.Late late
            ? late.later()
            : finding instanceof Finding.Planned found ? found : null;
    if (plan == null) {
      return new Result(finding, null);
    }
    boolean onTime = finding instanceof Finding.Planned;
    ZeroInputTime time =
        planner.zeroInputTime(plan, earlier == null ? null : earlier.origin().time());
    double[] arrived =
        !aim.isTimed() ? null : goal.hold() == null ? setpoint.trim() : goal.hold().trim();
    Course.Origin origin =
        new Course.Origin(
            time == null ? plan : within(plan, time),
            actuation,
            life(aim, start),
            onTime,
            arrived,
            time);
    Actuation.Memory memory =
        actuation.start(now.previous(), setpoint.trim(), earlier == null ? null : earlier.memory());
    boolean mayKeep =
        onTime && now.tolerance().length > 0 && plan.outcome() != Outcome.CONSTRAINTS_BROKEN;
    return new Result(
        onTime ? origin.plan() : finding,
        new Course(
            origin,
            now.step(),
            now.due(),
            0,
            plan.optimum().decision(),
            memory,
            mayKeep ? Expectation.of(plan.optimum(), lead, memory, budget) : null));
  }

  /** A plan runs out where it stops counting on the load, or where rounding may have added up. */
  private long life(Aim aim, Start start) {
    if (aim.isTimed()) {
      return actuation.rounds()
          ? Math.max(1, Math.min(foresight.folding(), (long) (TRANSFER_SHARE * aim.steps())))
          : Long.MAX_VALUE;
    }
    return actuation.rounds() || start.driftSteps() > 0 ? foresight.period() : Long.MAX_VALUE;
  }

  /** Full effort, which HORIZON_TOO_SHORT would mean here, is no substitute for a proved plan. */
  private Finding.Planned within(Finding.Planned plan, ZeroInputTime time) {
    return time.steps() < planner.cap()
        ? plan.withHorizon((int) time.steps() + 1, "")
        : plan.withHorizon(
            planner.cap(),
            "The zero-input time K is "
                + time.steps()
                + ", beyond the longest horizon. The plan is proved optimal by its tail instead.");
  }
}
