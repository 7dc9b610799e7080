package io.handsoff.solver.lp.commonsmath;

import static io.handsoff.solver.numerics.Tolerances.SIMPLEX_SOLVER;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.jspecify.annotations.Nullable;

/**
 * The programmes that Commons Math's {@code SimplexSolver} is given. Its tolerances are absolute,
 * so every number in them is scaled to about 1.
 */
final class SmallProgrammes {

  /** A plane with this many times the gradient's weight is a wall, and needs no variable. */
  private static final double WALL = 1e4;

  private SmallProgrammes() {}

  /**
   * The best step within a box, over the radius of the box, if only the given planes existed. The
   * zero step is feasible, so the solver needs no first phase.
   */
  static double @Nullable [] step(
      double[] gradient, List<Plane> planes, double radius, Budget budget) {
    int size = gradient.length;
    double slope = Vectors.norm(gradient);
    // The variables are the step's positive and negative parts, and how far it crosses each plane.
    int variables = 2 * size;
    for (Plane plane : planes) {
      variables += plane.weight() < WALL * slope ? 1 : 0;
    }
    double[] gain = bothWays(Vectors.unit(gradient), variables);
    List<LinearConstraint> constraints = new ArrayList<>();
    int crossing = 2 * size;
    for (Plane plane : planes) {
      double[] row = bothWays(plane.normal(), variables);
      if (plane.weight() < WALL * slope) {
        row[crossing] = -1;
        gain[crossing++] = -plane.weight() / slope;
      }
      constraints.add(new LinearConstraint(row, Relationship.LEQ, plane.distance() / radius));
    }
    for (int r = 0; r < size; r++) {
      double[] row = new double[variables];
      row[r] = 1;
      row[size + r] = 1;
      constraints.add(new LinearConstraint(row, Relationship.LEQ, 1));
    }
    double[] solution = maximise(gain, constraints, budget);
    if (solution == null) {
      return null;
    }
    double[] step = new double[size];
    Arrays.setAll(step, r -> solution[r] - solution[size + r]);
    return step;
  }

  private static double[] bothWays(double[] vector, int variables) {
    double[] row = new double[variables];
    for (int r = 0; r < vector.length; r++) {
      row[r] = vector[r];
      row[vector.length + r] = -vector[r];
    }
    return row;
  }

  /** How much of its weight each plane takes, so that together they cancel the gradient. */
  static double @Nullable [] efforts(double[] gradient, List<Plane> planes, Budget budget) {
    int count = planes.size();
    double slope = Vectors.norm(gradient);
    // Each row may fall short of its goal, and the sum of the rows is made as large as it can be.
    double[] gain = new double[count];
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int r = 0; r < gradient.length; r++) {
      double[] row = new double[count];
      for (int n = 0; n < count; n++) {
        row[n] = (gradient[r] < 0 ? -1 : 1) * planes.get(n).normal()[r];
      }
      Vectors.addTo(gain, 1, row);
      constraints.add(new LinearConstraint(row, Relationship.LEQ, Math.abs(gradient[r]) / slope));
    }
    for (int n = 0; n < count; n++) {
      if (planes.get(n).weight() < WALL * slope) {
        double[] row = new double[count];
        row[n] = 1;
        constraints.add(
            new LinearConstraint(row, Relationship.LEQ, planes.get(n).weight() / slope));
      }
    }
    double[] solution = maximise(gain, constraints, budget);
    return solution == null ? null : Vectors.scaled(slope, solution);
  }

  private static double @Nullable [] maximise(
      double[] gain, List<LinearConstraint> constraints, Budget budget) {
    long rows = constraints.size();
    long cells = rows * (rows + gain.length);
    budget.spend(2000 + rows * cells / 2);
    try {
      // A solver is not thread-safe, and without a limit it can cycle for ever.
      return new SimplexSolver(SIMPLEX_SOLVER, 10, SIMPLEX_SOLVER)
          .optimize(
              new MaxIter(10 * (int) rows),
              new LinearObjectiveFunction(gain, 0),
              new LinearConstraintSet(constraints),
              GoalType.MAXIMIZE,
              new NonNegativeConstraint(true))
          .getPointRef();
    } catch (MathIllegalStateException cycledOrUnbounded) {
      return null;
    }
  }
}
