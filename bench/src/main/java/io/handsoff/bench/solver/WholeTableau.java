package io.handsoff.bench.solver;

import io.handsoff.solver.numerics.Vectors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.TooManyIterationsException;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;

/**
 * Commons Math's {@code SimplexSolver} on the whole of a whitened programme. Each bound takes a
 * row.
 */
record WholeTableau(LinearProgramme programme) implements Contender {
  /** With more, the tableau takes over 100 MB, and a plan's pivots pass the time limit. */
  private static final int MAX_VARIABLES = 2500;

  /** Tighter than the defaults, under which it stops short of the optimum. */
  private static final double OPTIMALITY = 1e-9;

  private static final double CUT_OFF = 1e-12;
  private static final int ULPS = 10;

  @Override
  public Attempt attempt(Duration limit) {
    int size = programme.variables().size();
    if (size > MAX_VARIABLES) {
      return Attempt.NO_ANSWER;
    }
    OptimizationData[] model = {
      new LinearObjectiveFunction(Vectors.filled(size, 1), 0),
      new LinearConstraintSet(constraints(size)),
      GoalType.MINIMIZE,
      new NonNegativeConstraint(true)
    };
    SimplexSolver solver = new TimeLimited(limit);
    try {
      long start = System.nanoTime();
      double[] x = solver.optimize(model).getPointRef();
      long nanos = System.nanoTime() - start;
      return programme.judge(nanos, x);
    } catch (MathIllegalStateException gaveUp) {
      return Attempt.NO_ANSWER;
    }
  }

  private List<LinearConstraint> constraints(int size) {
    List<LinearConstraint> constraints = new ArrayList<>();
    for (LinearProgramme.Range range : programme.rows()) {
      double[] row = new double[size];
      for (int n = 0; n < range.variables().length; n++) {
        row[range.variables()[n]] = range.weights()[n];
      }
      constraints.add(new LinearConstraint(row, Relationship.EQ, range.upper()));
    }
    for (int j = 0; j < size; j++) {
      double upper = programme.variables().get(j).upper();
      if (Double.isFinite(upper)) {
        double[] row = new double[size];
        row[j] = 1;
        constraints.add(new LinearConstraint(row, Relationship.LEQ, upper));
      }
    }
    return constraints;
  }

  private static final class TimeLimited extends SimplexSolver {
    private final long deadline;

    TimeLimited(Duration limit) {
      super(OPTIMALITY, ULPS, CUT_OFF);
      deadline = System.nanoTime() + limit.toNanos();
    }

    @Override
    protected void incrementIterationCount() {
      super.incrementIterationCount();
      if (System.nanoTime() - deadline > 0) {
        throw new TooManyIterationsException(getIterations());
      }
    }
  }
}
