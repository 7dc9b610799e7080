package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;
import static io.handsoff.solver.numerics.Tolerances.NO_MULTIPLIER;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Costates;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.SplitPlant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Between touches, in the plant's units, and the rows and slacks of a programme. */
final class ActiveRows {

  private final Formulation problem;
  private final SplitPlant plant;
  private final int firstSteps;
  private final Budget budget;

  /** By the id of the inequality. */
  private final @Nullable Kernel[] kernels;

  private final double[][] endRows;
  private final Optimum idle;

  /** The deviations with every input idle, as far as they have been asked for. */
  private final List<double[]> drifting = new ArrayList<>();

  private Trajectory next;

  ActiveRows(Formulation problem, Constraints constraints, int steps, Budget budget) {
    kernels = new Kernel[constraints.ids()];
    this.problem = problem;
    this.budget = budget;
    plant = problem.plant();
    firstSteps = steps;
    endRows = problem.endRows();
    idle = problem.optimum(Candidate.idle(problem.programme(steps).rhs().length), List.of());
    next = Trajectory.of(idle, budget);
  }

  /** About how much a unit of fuel can change an inequality. */
  double norm(Inequality inequality) {
    return kernel(inequality).norm;
  }

  private Kernel kernel(Inequality inequality) {
    Kernel kernel = kernels[inequality.id()];
    if (kernel == null) {
      kernel = new Kernel(inequality, plant, firstSteps, budget);
      kernels[inequality.id()] = kernel;
    }
    return kernel;
  }

  /** The multiplier of a row, per unit of its touch's. */
  private double scale(Touch touch) {
    return norm(touch.inequality()) * Math.pow(plant.alpha(), touch.step());
  }

  /**
   * The problem's equations with a row for each touch.
   *
   * @param price of a unit of excess of each hard constraint
   */
  Programme programme(List<Touch> touches, int steps, ToDoubleFunction<Inequality> price) {
    double[][] rows = new double[touches.size()][];
    double[] limits = new double[rows.length];
    double[] penalties = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      Touch touch = touches.get(r);
      Inequality inequality = touch.inequality();
      budget.spend((long) steps * plant.inputs());
      rows[r] = row(touch, steps, rows.length);
      double value =
          Vectors.dot(inequality.state(), drifting(touch.step()))
              + (touch.step() == 0
                  ? Vectors.dot(inequality.before(), problem.start().previous())
                  : 0);
      limits[r] =
          (inequality.room(problem.start().setpoint(), idle.end().step() == 0) - value)
              / norm(inequality);
      penalties[r] =
          inequality.limitsChange()
              ? Double.POSITIVE_INFINITY
              : Math.min(
                  LARGEST_TERM,
                  scale(touch)
                      * (inequality.isHard()
                          ? price.applyAsDouble(inequality)
                          : inequality.penalty()));
    }
    return problem.programme(steps).withRows(rows, limits, penalties, budget);
  }

  private double[] row(Touch touch, int steps, int slacks) {
    double[] row = kernel(touch.inequality()).row(touch.step(), steps, slacks);
    if (endRows.length > 0) {
      List<Touch> alone = List.of(new Touch(touch.inequality(), touch.step(), 1, 0));
      double[] atEnd = Costates.antiStable(plant.antiStable(), new double[0], alone, steps, budget);
      Vectors.addTo(
          row,
          1 / norm(touch.inequality()),
          Arrays.copyOf(Matrices.times(atEnd, endRows), row.length));
    }
    return row;
  }

  private double[] drifting(int step) {
    budget.reserve(Math.max(0, step + 1L - drifting.size()) * (24 + 8L * plant.checked().states()));
    for (; drifting.size() <= step; next = next.next(budget)) {
      drifting.add(next.deviation());
    }
    return drifting.get(step);
  }

  /** Some inputs and touches as a candidate of their programme, from which an engine can go on. */
  Candidate seed(Programme programme, Candidate inputs, List<Touch> touches) {
    int count = inputs.columns().length;
    int[] columns = Arrays.copyOf(inputs.columns(), count + touches.size());
    double[] values = Arrays.copyOf(inputs.values(), columns.length);
    double[] multipliers = Arrays.copyOf(inputs.multipliers(), programme.rhs().length);
    for (int r = 0; r < touches.size(); r++) {
      Touch touch = touches.get(r);
      multipliers[programme.equations() + r] = -touch.multiplier() * scale(touch);
      if (touch.multiplier() == 0 || touch.excess() > 0) {
        columns[count] = programme.inputColumns() + r;
        values[count++] = touch.multiplier() == 0 ? 1 : -1;
      }
    }
    return new Candidate(
        Arrays.copyOf(columns, count),
        Arrays.copyOf(values, count),
        Arrays.copyOf(inputs.atBound(), count),
        multipliers);
  }

  /** The inputs of a solution, with the multipliers of the equations. */
  static Candidate inputs(Programme programme, Candidate solution) {
    int count = solution.before(programme.inputColumns());
    return new Candidate(
        Arrays.copyOf(solution.columns(), count),
        Arrays.copyOf(solution.values(), count),
        Arrays.copyOf(solution.atBound(), count),
        Arrays.copyOf(solution.multipliers(), programme.equations()));
  }

  /** The same touches, with the multipliers and the excesses of a solution. */
  List<Touch> touches(Programme programme, Candidate solution, List<Touch> touches) {
    double[] slacks = new double[touches.size()];
    for (int n = solution.before(programme.inputColumns()); n < solution.columns().length; n++) {
      slacks[solution.columns()[n] - programme.inputColumns()] = solution.values()[n];
    }
    List<Touch> solved = new ArrayList<>();
    for (int r = 0; r < slacks.length; r++) {
      Touch touch = touches.get(r);
      double multiplier = -solution.multipliers()[programme.equations() + r];
      boolean idleRow = slacks[r] > 0 || (slacks[r] == 0 && multiplier < NO_MULTIPLIER);
      solved.add(
          new Touch(
              touch.inequality(),
              touch.step(),
              idleRow ? 0 : multiplier / scale(touch),
              -slacks[r] * norm(touch.inequality())));
    }
    return solved;
  }
}
