package io.handsoff.solver.loop;

import io.handsoff.solver.formulation.Equilibrium;
import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.LeadIn;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Prediction;
import io.handsoff.solver.formulation.Schedule;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.ZeroInputTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stream's decisions: keep to the plan, rest, or plan again. Immutable. */
public final class Replanner {
  /** A plan is kept only if the next state could be this many times further out and be saved. */
  private static final double MARGIN = 1.5;

  /**
   * Rest is within this share of the largest right-hand side seen, and of an input's unit or range.
   */
  private static final double REST = 1e-9;

  private final PlantColumns tables;
  private final PreparedPlant plant;
  private final Planner planner;
  private final double[] tolerance;

  /** Per input, the length of its column of G_0. */
  private final double[] strengths;

  public Replanner(PlantColumns tables, Planner planner, double[] tolerance) {
    this.tables = tables;
    this.planner = planner;
    this.tolerance = tolerance;
    plant = tables.plant();
    strengths =
        Arrays.stream(Matrices.transpose(plant.part().drive()))
            .mapToDouble(Vectors::norm)
            .toArray();
  }

  /** Whether the measurement is within tolerance of the course, and keeping to it is safe. */
  boolean mayKeep(Course course, LeadIn path, Equilibrium target, Budget budget) {
    Prediction prediction = course.prediction();
    if (prediction == null
        || !isWithinTolerance(Vectors.plus(path.measured(), -1, prediction.deviation()))) {
      return false;
    }
    // Committed inputs that are not the plan's will move the state too.
    double[] stray = new double[tolerance.length];
    for (int k = 0; k < path.efforts().length; k++) {
      budget.spend((long) stray.length * stray.length);
      stray =
          plant.checked().advance(stray, Vectors.plus(path.efforts()[k], -1, prediction.effort(k)));
    }
    double[] effort = Vectors.plus(course.inputAt(course.step()), -1, target.trim());
    double[] next = plant.checked().advance(path.end(), effort);
    Steering steering = new Steering(tables, target.bounds());
    // A push that cannot be taken back can overshoot a mode that does not grow.
    boolean oneWayPush = target.bounds().leastRoom() == 0 && Vectors.maxAbs(effort) > 0;
    return isWithinTolerance(stray)
        && Vectors.isFinite(next)
        && steering.hasMargin(next, MARGIN, budget)
        && (!oneWayPush || steering.hasPlan(next, planner.cap(), budget));
  }

  private boolean isWithinTolerance(double[] error) {
    for (int i = 0; i < tolerance.length; i++) {
      if (!(Math.abs(error[i]) <= tolerance[i])) {
        return false;
      }
    }
    return true;
  }

  /**
   * The largest right-hand side so far. The target counts, since measurements round at its size.
   */
  double largestDemand(double before, double[] deviation, Equilibrium target) {
    double largest = before;
    for (double[] row : plant.part().rows()) {
      double size =
          Math.abs(Vectors.dot(row, deviation)) + Vectors.absoluteDot(row, target.state());
      largest = size > largest ? size : largest;
    }
    return largest;
  }

  /** Plans from the state, starting from the course if there is one. */
  Finding find(
      double[] deviation,
      Equilibrium target,
      @Nullable Course course,
      double largestDemand,
      Budget budget) {
    double[] away = isAtRest(deviation, largestDemand) ? atRest(deviation) : deviation;
    Candidate earlier = course == null ? null : course.schedule().plan();
    return planner.find(new Steering(tables, target.bounds()), away, earlier, budget);
  }

  private double[] atRest(double[] deviation) {
    return planner.steersWholeState() ? plant.stableShare(deviation) : new double[deviation.length];
  }

  /**
   * Without rest, rounding keeps the actuators ticking, or puts a one-way plant on its unreachable
   * side. It takes two tests, since bounds may be infinite, units tiny and one measurement wild.
   */
  private boolean isAtRest(double[] deviation, double largestDemand) {
    double rhs = Vectors.norm(plant.part().rhs(deviation));
    if (!(rhs <= REST * largestDemand)) {
      return false;
    }
    // The plan of least energy, v(k) = G_k' b, cancels it with at most |G_0| |b|.
    Actuators actuators = plant.checked().actuators();
    for (int i = 0; i < strengths.length; i++) {
      double input = strengths[i] * rhs / actuators.weights()[i];
      if (!(input <= REST * Math.min(1, actuators.max()[i] - actuators.min()[i]))) {
        return false;
      }
    }
    return true;
  }

  /** The course of a new plan. */
  Course course(
      long step,
      Finding.Planned found,
      LeadIn path,
      Equilibrium target,
      @Nullable Course earlier,
      Budget budget) {
    ZeroInputTime time =
        planner.zeroInputTime(found, target.bounds(), earlier == null ? null : earlier.time());
    Finding.Planned plan = found;
    if (time != null) {
      // Full effort, which HORIZON_TOO_SHORT would mean here, is no substitute for a proved plan.
      plan =
          time.steps() < planner.cap()
              ? found.withHorizon((int) time.steps() + 1, "")
              : found.withHorizon(
                  planner.cap(),
                  "The zero-input time K is "
                      + time.steps()
                      + ", beyond the longest horizon. The plan is proved optimal by its tail instead.");
    }
    Schedule schedule =
        new Schedule(plan.candidate(), plant.checked().actuators(), target.trim(), plant.alpha());
    Prediction prediction =
        tolerance.length == 0 ? null : Prediction.of(plant, schedule, path, budget);
    return new Course(
        step - path.efforts().length, step, plan, plant.part(), schedule, prediction, time);
  }

  long bytes() {
    return planner.bytes() + 8L * (tolerance.length + strengths.length);
  }
}
