package io.handsoff.solver.goal;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.planning.Remainder;
import io.handsoff.solver.planning.Stopping;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.stage.Constraints;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import io.handsoff.solver.theorems.ZeroInputBound;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A checked target: an equilibrium to hold, a timed arrival, the one after the other, or a window.
 * Thread-safe.
 */
public final class Goal {

  private final @Nullable Staging hold;
  private final @Nullable Arrival arrival;
  private final @Nullable Staging box;
  private final int window;
  private final String whyNotHeld;

  private Goal(
      @Nullable Staging hold,
      @Nullable Arrival arrival,
      @Nullable Staging box,
      int window,
      String whyNotHeld) {
    this.hold = hold;
    this.arrival = arrival;
    this.box = box;
    this.window = window;
    this.whyNotHeld = whyNotHeld;
  }

  /** Checks the target in the given field. None means the origin. */
  public static Goal of(
      Timetable plant,
      Constraints constraints,
      Limits limits,
      @Nullable Target given,
      String field,
      Budget budget) {
    double[] origin = new double[plant.states()];
    Target target = given == null ? new Target(origin, Vectors.NONE) : given;
    check(plant, limits, target, field);
    if (target.window() > 0) {
      return new Goal(
          null,
          null,
          new Staging(plant, constraints, new Setpoint(origin, new double[plant.inputs()]), limits),
          (int) target.window(),
          field + " is a window");
    }
    if (target.arrival().isEmpty()) {
      return new Goal(
          new Staging(
              plant,
              constraints,
              Equilibria.of(plant, constraints, target, given == null, field, budget),
              limits),
          null,
          null,
          0,
          "");
    }
    Setpoint last =
        new Setpoint(
            Arrays.copyOf(target.state(), plant.states()),
            Arrays.copyOf(target.trim(), plant.inputs()));
    End end =
        target.state().length > 0
            ? End.AT_SETPOINT
            : End.outputs(target.outputMatrix(), target.outputs());
    Arrival arrival =
        new Arrival(
            target.arrival().getAsLong(), new Staging(plant, constraints, last, limits), end);
    Limit broken =
        arrival.isOpen() ? null : constraints.brokenBy(last, arrival.step(), false, budget);
    if (broken != null) {
      throw constraints.refusal(broken, last);
    }
    if (target.state().length + target.outputs().length == 0) {
      return new Goal(null, arrival, null, 0, field + " ends anywhere");
    }
    try {
      return new Goal(
          new Staging(
              plant,
              constraints,
              Equilibria.of(plant, constraints, target, false, field, budget),
              limits),
          arrival,
          null,
          0,
          "");
    } catch (InvalidRequestException e) {
      // Only a stream that goes on past the arrival needs a hold.
      return new Goal(null, arrival, null, 0, e.field() + " " + e.detail().split(":", 2)[0]);
    }
  }

  private static void check(Timetable plant, Limits limits, Target target, String field) {
    boolean byOutputs = target.outputMatrix().length + target.outputs().length > 0;
    if (target.window() != 0) {
      if (byOutputs
          || target.state().length + target.trim().length > 0
          || target.arrival().isPresent()) {
        throw Fields.refusal(
            field,
            "has a window beside a state, outputs, a trim or an arrival: a window keeps only the constraints, so give it alone");
      }
      Fields.requireAtMost(field + ".window", target.window(), limits.horizon(), "steps");
    } else if (byOutputs && target.state().length > 0) {
      throw Fields.refusal(field, "has both a state and outputs: give one of the two");
    } else if (byOutputs) {
      Fields.requireAtMost(
          field + ".output_matrix", target.outputMatrix().length, limits.outputs(), "outputs");
      Fields.requireRows(field + ".output_matrix", target.outputMatrix(), plant.states(), "state");
      Fields.requireVector(
          field + ".outputs",
          target.outputs(),
          target.outputMatrix().length,
          "row of output_matrix");
    } else if (target.state().length > 0 || target.arrival().isEmpty()) {
      Fields.requireVector(field + ".state", target.state(), plant.states(), "state");
    }
    if (target.trim().length > 0) {
      Fields.requireVector(field + ".trim", target.trim(), plant.inputs(), "input");
      if (!plant.varies()) {
        Equilibria.requireAllowed(target.trim(), plant.steady().actuators(), field);
      }
    }
  }

  /** Refuses options that do not fit the limits, the problem or this goal. */
  public void check(Options options, Model model) {
    HorizonRule rule = options.rule();
    Fields.requireAtMost("options.horizon", options.horizon(), model.limits().horizon(), "steps");
    if (options.horizon() == 0 && (rule == HorizonRule.FIXED || rule == HorizonRule.FULL_STATE)) {
      throw Fields.refusal(
          "options.horizon", "is 0, but the rule %s needs it: give the number of steps", rule);
    }
    String unsuited = unsuited(rule, model);
    if (!unsuited.isEmpty()) {
      throw Fields.refusal("options.horizon_rule", "is %s, %s", rule, unsuited);
    }
    if (options.transform().length > 0 && model.plant().period() != 1) {
      throw Fields.refusal(
          "options.transform",
          "is given, but no one transform splits a plant that varies within its period: leave it out");
    }
  }

  /** Why a horizon rule cannot serve this goal, worded to follow its name, or empty if it can. */
  public String unsuited(HorizonRule rule, Model model) {
    if (rule == HorizonRule.SELF_CHOSEN) {
      return "";
    }
    if (arrival != null || box != null) {
      return "but the horizon of "
          + (box == null ? "a timed transfer ends at its arrival" : "a window is the window")
          + ": leave the rule unset";
    }
    String uncovered =
        !model.constraints().isEmpty()
            ? "constraints or change limits"
            : model.plant().varies()
                ? "plants that vary in time"
                : model.plant().steady().actuators().groups().isEmpty() ? "" : "groups";
    if (rule != HorizonRule.FIXED && !uncovered.isEmpty()) {
      return "and the paper's rules do not cover " + uncovered + ": leave the rule unset";
    }
    return rule == HorizonRule.ZERO_INPUT_TIME && actsOneWay()
        ? "but " + ZeroInputBound.ONE_WAY + ": use another rule"
        : "";
  }

  /** Whether the trim of the first stage leaves some input that works no room on one side. */
  private boolean actsOneWay() {
    Actuators actuators = first().plant().steady().actuators();
    double[] trim = first().setpoint().trim();
    return IntStream.range(0, trim.length)
        .anyMatch(
            i ->
                actuators.min()[i] < actuators.max()[i]
                    && (trim[i] == actuators.min()[i] || trim[i] == actuators.max()[i]));
  }

  /** The equilibrium that is held, after any arrival. Null if there is none. */
  public @Nullable Staging hold() {
    return hold;
  }

  public @Nullable Arrival arrival() {
    return arrival;
  }

  /** The steps of a window, or 0. */
  public int window() {
    return window;
  }

  /** Without a hold, the reason for a person. */
  public String whyNotHeld() {
    return whyNotHeld;
  }

  /** Whether plans have an end at first, so that they count no time and need no hold. */
  public boolean isFinite() {
    return arrival != null || box != null;
  }

  /** What plans are measured from at first. */
  public Staging first() {
    return arrival != null ? arrival.staging() : Objects.requireNonNull(box != null ? box : hold);
  }

  /** What plans are measured from at a step, which is unsigned. */
  public Staging at(long step) {
    return arrivalAfter(step) != null || hold == null ? first() : hold;
  }

  /** The arrival, if it is later than a step, which is unsigned. */
  public @Nullable Arrival arrivalAfter(long step) {
    return arrival != null && Long.compareUnsigned(step, arrival.step()) < 0 ? arrival : null;
  }

  /**
   * Plans from a start: to the arrival if that is still ahead, over the window, or else for ever.
   *
   * @param staging {@link #at} the start's step, perhaps with another trim
   * @param edit changes the stages before they are solved
   */
  public Finding plan(
      Planner planner,
      Staging staging,
      Start start,
      UnaryOperator<Stages> edit,
      @Nullable Remainder earlier,
      Budget budget) {
    Arrival ahead = arrivalAfter(start.step());
    if (ahead != null) {
      Finding finding =
          planner.finite(
              staging,
              (int) (ahead.step() - start.step()),
              ahead.end(),
              start,
              edit,
              earlier,
              budget);
      if (!(finding instanceof Finding.Unplanned none) || none.refutation() == null) {
        return finding;
      }
      // The stream ends at the arrival, so no later plan could be flown to its end.
      return earlier != null && hold == null
          ? new Finding.Late(
              "No plan arrives exactly on time any more, and the target cannot be held, so this is the last plan's input. To arrive later, send a retarget.",
              null,
              false,
              none.stats())
          : planner.late(
              none.refutation(), ahead.end(), ahead.isOpen() ? null : hold, none.stats(), budget);
    }
    if (box == null) {
      return planner.hold(staging, start, edit, earlier, budget);
    }
    Finding finding = planner.finite(staging, window, End.FREE, start, edit, earlier, budget);
    return finding instanceof Finding.Planned plan && plan.optimal()
        ? plan.withHorizon(
            window,
            "Optimal over the window of "
                + window
                + " steps only: nothing is proved about the steps after it."
                + Stopping.warning(plan.proof().stages(), budget))
        : finding;
  }

  /** Whether another goal asks for just the same. */
  public boolean sameAs(Goal other) {
    if (arrival == null || other.arrival == null) {
      return arrival == null
          && other.arrival == null
          && window == other.window
          && same(hold, other.hold);
    }
    return arrival.step() == other.arrival.step()
        && same(arrival.staging(), other.arrival.staging())
        && same(hold, other.hold)
        && arrival.isOpen() == other.arrival.isOpen()
        && Arrays.deepEquals(arrival.end().rows(), other.arrival.end().rows())
        && Arrays.equals(arrival.end().values(), other.arrival.end().values());
  }

  private static boolean same(@Nullable Staging one, @Nullable Staging other) {
    return (one == null || other == null)
        ? (one == null && other == null)
        : one.setpoint().sameAs(other.setpoint());
  }

  /**
   * The state that is steered to. Where only a plan can tell, that of the hold after it, or else
   * empty.
   */
  public double[] state() {
    return arrival != null && !arrival.isOpen()
        ? first().setpoint().state().clone()
        : hold == null ? Vectors.NONE : hold.setpoint().state().clone();
  }

  /** The memory that this holds. It grows with the stages that have been laid out. */
  public long bytes() {
    return 256
        + (hold == null ? 0 : hold.bytes())
        + (box == null ? 0 : box.bytes())
        + (arrival == null ? 0 : arrival.staging().bytes() + Matrices.bytes(arrival.end().rows()));
  }
}
