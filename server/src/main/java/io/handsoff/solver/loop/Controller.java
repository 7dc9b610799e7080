package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Equilibrium;
import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.LeadIn;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.theorems.ZeroInputBound;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Receding-horizon control of one stream (Theorems 3 and 4). One thread may call it at a time, and
 * a call that throws changes nothing.
 */
public final class Controller {
  /** What never changes during a stream. */
  public record Setup(
      CheckedPlant plant, double alpha, Options options, int lookahead, Limits limits) {}

  private static final double[][] NO_LOOKAHEAD = new double[0][];

  private final Setup setup;

  /** Null if the plant is ill-conditioned, for the reason in {@link #trouble}. */
  private final @Nullable Replanner replanner;

  private final String trouble;
  private Equilibrium target;
  private boolean started;
  private long lastStep;
  private double largestDemand;
  private @Nullable Course course;

  public Controller(
      Setup setup, Equilibrium target, @Nullable Replanner replanner, String trouble) {
    this.setup = setup;
    this.target = target;
    this.replanner = replanner;
    this.trouble = trouble;
  }

  public double alpha() {
    return setup.alpha;
  }

  /** The input that holds the current target. The caller must not change it. */
  public double[] trim() {
    return target.trim();
  }

  /** The memory that this holds beyond its prepared problem. */
  public long bytes() {
    return 512
        + (replanner == null ? 0 : replanner.bytes())
        + (course == null ? 0 : course.bytes());
  }

  /** Steers to another target from the next step on. */
  public void retarget(Target next, Budget budget) {
    Equilibrium equilibrium = Equilibrium.of(setup.plant, next, "target", budget);
    if (setup.options.rule() == HorizonRule.ZERO_INPUT_TIME
        && equilibrium.bounds().leastRoom() == 0) {
      throw Fields.refusal(
          "target.trim",
          "is at a bound, so %s: choose another target or rule",
          ZeroInputBound.ONE_WAY);
    }
    target = equilibrium;
    course = null;
  }

  /** The command for the first step after the committed inputs. Steps are unsigned. */
  public Command step(long step, double[] state, double[][] committed, Budget budget) {
    long due = check(step, state, committed);
    if (replanner == null) {
      return withoutPlan(step, due, Finding.Unplanned.illConditioned(trouble, Stats.NONE));
    }
    LeadIn path = LeadIn.of(setup.plant, target, state, committed, budget);
    double[] deviation = path.end();
    budget.reserve(setup.lookahead * (24 + 8L * target.trim().length));
    Course earlier = course == null ? null : course.at(step, due, budget);
    if (earlier != null && replanner.mayKeep(earlier, path, target, budget)) {
      return follow(step, earlier, false);
    }
    double largest = replanner.largestDemand(largestDemand, deviation, target);
    Finding finding = replanner.find(deviation, target, earlier, largest, budget);
    Command command =
        finding instanceof Finding.Planned plan
            ? follow(step, replanner.course(due, plan, path, target, earlier, budget), true)
            : withoutPlan(step, due, (Finding.Unplanned) finding);
    largestDemand = largest;
    return command;
  }

  /** The command for a step that its budget stopped. */
  public Command outOfTime(long step, double[] state, double[][] committed) {
    long due = check(step, state, committed);
    String detail =
        "The step used up its time, so this is the last plan's input, or trim: raise step_budget, or use the dual-simplex engine.";
    return withoutPlan(
        step,
        due,
        new Finding.Unplanned(
            Outcome.OUT_OF_TIME, detail, new double[0], new double[0], Stats.NONE));
  }

  /** Checks a measurement, and returns the step that its command is for. */
  private long check(long step, double[] state, double[][] committed) {
    if (started && Long.compareUnsigned(step, lastStep) <= 0) {
      throw Fields.refusal(
          "step",
          "is %s, but step %s has been answered: send a later one",
          Long.toUnsignedString(step),
          Long.toUnsignedString(lastStep));
    }
    Fields.requireVector("state", state, setup.plant.states(), "state");
    Fields.requireAtMost("committed_inputs", committed.length, setup.limits.lookahead(), "steps");
    Fields.requireRows("committed_inputs", committed, setup.plant.inputs(), "input");
    if (Long.compareUnsigned(step + committed.length, step) < 0) {
      throw Fields.refusal(
          "step",
          "is %s, and the committed inputs take it past 2^64: number the steps from lower down",
          Long.toUnsignedString(step));
    }
    return step + committed.length;
  }

  private Command follow(long step, Course next, boolean replanned) {
    double[][] inputs = next.schedule().inputs(1 + setup.lookahead);
    Finding.Planned plan = next.origin();
    Stats stats = replanned ? plan.stats() : new Stats(plan.stats().horizon(), null, 0);
    accept(step, next);
    return new Command(
        next.step(),
        inputs[0],
        plan.outcome(),
        plan.note(),
        Arrays.copyOfRange(inputs, 1, inputs.length),
        OptionalDouble.of(next.schedule().plan().cost()),
        replanned,
        stats.engine() == null,
        stats);
  }

  private Command withoutPlan(long step, long due, Finding.Unplanned finding) {
    boolean resisting =
        finding.outcome() == Outcome.INFEASIBLE || finding.outcome() == Outcome.HORIZON_TOO_SHORT;
    double[] input =
        resisting
            ? resist(finding.efforts())
            : course == null ? target.trim() : course.inputAt(due);
    accept(step, resisting ? null : course);
    return new Command(
        due,
        input,
        finding.outcome(),
        finding.detail(),
        NO_LOOKAHEAD,
        OptionalDouble.empty(),
        true,
        false,
        finding.stats());
  }

  /** Each input at the bound on the side of its effort. Without a bound, the effort itself. */
  private double[] resist(double[] efforts) {
    Actuators actuators = setup.plant.actuators();
    double[] input = target.trim().clone();
    for (int i = 0; i < efforts.length; i++) {
      if (Math.abs(efforts[i]) > 0) {
        double bound = efforts[i] > 0 ? actuators.max()[i] : actuators.min()[i];
        double pushed = Double.isFinite(bound) ? bound : input[i] + efforts[i];
        input[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, pushed));
      }
    }
    return input;
  }

  private void accept(long step, @Nullable Course next) {
    started = true;
    lastStep = step;
    course = next;
  }
}
