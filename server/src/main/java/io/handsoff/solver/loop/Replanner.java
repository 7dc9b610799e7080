package io.handsoff.solver.loop;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Remainder;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes one plan of a stream. It has no side effects, so any thread may do the work. */
final class Replanner {
  /**
   * What came of planning.
   *
   * @param course null if there is nothing to follow
   * @param detail for a person: the finding's, and what else they should know
   * @param trim as the load has moved it
   */
  record Result(Finding finding, @Nullable Course course, String detail, double[] trim) {}

  /** Under rounding, a transfer is planned again after this share of the time that is left. */
  private static final double TRANSFER_SHARE = 0.25;

  /** The share of a window over which margins move inward, and for which its plan may be kept. */
  private static final double WINDOW_SHARE = 0.5;

  private static final String MISSES_WAYPOINT =
      "A waypoint is too near to correct what noise has done, so the plan misses it by that much.";

  private final Task task;
  private final Situation now;
  private final @Nullable Course earlier;
  private final @Nullable Course flown;
  private final Budget budget;
  private @Nullable Stages stated;
  private boolean missesWaypoint;

  /**
   * From a situation, and from the course as it stands there if there is one. The plan of an
   * earlier task cannot be gone on with, but it still says what is owed, and where noise has led.
   */
  Replanner(LoopState state, Situation now, @Nullable Course earlier, Budget budget) {
    task = state.task();
    Course last = state.timeline().course();
    flown =
        earlier != null || last == null ? earlier : last.at(now, task, state.timeline(), budget);
    this.now = now;
    this.earlier = earlier;
    this.budget = budget;
  }

  Result plan(boolean loadMovesTrim) {
    Aim aim = Aim.of(task, now, loadMovesTrim, budget);
    Remainder left =
        earlier != null && earlier.serves(task)
            ? new Remainder(earlier.proof(), earlier.age())
            : null;
    Finding finding =
        task.goal().plan(task.planner(), aim.staging(), aim.start(), this::edit, left, budget);
    String overload = Aim.overload(task, now);
    String detail =
        sentences(
            finding.outcome() == Outcome.INFEASIBLE && !overload.isEmpty() ? "" : finding.detail(),
            overload);
    Course course = null;
    if (finding instanceof Finding.Planned plan) {
      detail = sentences(detail, missesWaypoint ? MISSES_WAYPOINT : "");
      course =
          course(
              plan.withHorizon(plan.stats().horizon(), detail),
              stated == null ? plan.proof().stages() : stated,
              true);
      finding = course.origin().plan();
      detail = finding.detail();
    } else if (finding instanceof Finding.Late late && late.later() != null) {
      course = course(late.later(), late.later().proof().stages(), false);
    }
    String jump = aim.staging().jump(now.previous(), aim.start().previous());
    return new Result(finding, course, sentences(detail, jump), aim.staging().setpoint().trim());
  }

  private static String sentences(String first, String second) {
    return second.isEmpty() ? first : first.isEmpty() ? second : first + " " + second;
  }

  private Stages edit(Stages stages) {
    stated = stages;
    Stages eased =
        flown != null && now.tolerance().length > 0
            ? Waypoints.eased(stages, task, now, flown, budget)
            : stages;
    missesWaypoint = !eased.equals(stages);
    int window = task.goal().window();
    Arrival arrival = task.goal().arrivalAfter(now.due());
    int ramp = window > 0 ? (int) (WINDOW_SHARE * window) : task.scales().trust();
    ramp = arrival == null ? ramp : Math.min(ramp, stages.steps() / 2);
    boolean aimed = window == 0 && (arrival == null || !arrival.isOpen());
    Stages tightened = task.margins().tightened(eased, Math.max(1, ramp), aimed, budget);
    return window > 0 ? Prices.untied(tightened, task.margins(), budget) : tightened;
  }

  private Course course(Finding.Planned found, Stages stages, boolean onTime) {
    ZeroInputTime time =
        task.planner().zeroInputTime(found, earlier == null ? null : earlier.origin().time());
    Proof proof = found.proof();
    Staging hold = task.goal().hold();
    double[] trim = stages.staging().setpoint().trim();
    budget.spend(10L * stages.steps() + (long) proof.horizon() * trim.length);
    Course.Origin origin =
        new Course.Origin(
            time == null ? found : within(found, time),
            stages,
            proof.length(),
            proof.stages().equals(stages)
                ? null
                : Prices.statedCosts(proof, stages, task.margins(), budget),
            life(stages.start()),
            onTime,
            task.stepsToGo(now.due()) == 0 ? null : hold == null ? trim : hold.setpoint().trim(),
            time,
            stages.bytes() + (proof.stages().equals(stages) ? 0 : proof.stages().bytes()));
    boolean mayKeep =
        onTime && now.tolerance().length > 0 && found.outcome() != Outcome.CONSTRAINTS_BROKEN;
    return new Course(
        origin,
        now.due(),
        now.due(),
        debt(proof, trim),
        mayKeep ? Expectation.of(now, proof, budget) : null);
  }

  /**
   * A plan makes up for what rounding has done so far, which cancels the debt. An input that it
   * leaves at trim throughout is the exception: its pulses must still add up to that trim.
   */
  private double[] debt(Proof proof, double[] trim) {
    double[] debt = new double[trim.length];
    if (flown != null && task.quantiser().rounds()) {
      Arrays.setAll(debt, i -> trim[i] == 0 ? 0 : flown.debt()[i]);
      double[] efforts = proof.plan().efforts();
      for (int j = 0; j < efforts.length; j++) {
        debt[j % debt.length] = efforts[j] == 0 ? debt[j % debt.length] : 0;
      }
    }
    return debt;
  }

  /** A plan runs out where it stops counting on the load, or where rounding may have added up. */
  private int life(Start start) {
    boolean rounds = task.quantiser().rounds();
    int window = task.goal().window();
    int toGo = task.stepsToGo(now.due());
    if (window > 0) {
      return (int) (WINDOW_SHARE * window);
    }
    if (toGo > 0) {
      return rounds ? Math.min(task.scales().folding(), (int) (TRANSFER_SHARE * toGo)) : toGo;
    }
    return rounds || start.loadSteps() > 0 ? task.scales().trust() : Integer.MAX_VALUE;
  }

  /** Full effort, which HORIZON_TOO_SHORT would mean here, is no substitute for a proved plan. */
  private Finding.Planned within(Finding.Planned plan, ZeroInputTime time) {
    int cap = task.planner().cap();
    return time.steps() < cap
        ? plan.withHorizon((int) time.steps() + 1, plan.detail())
        : plan.withHorizon(
            cap,
            "The zero-input time K is "
                + time.steps()
                + ", beyond the longest horizon. The plan is proved optimal by its tail instead.");
  }
}
