package io.handsoff.bench.solver;

import io.handsoff.bench.solver.Attempt.Verdict;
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

/** Commons Math's {@code SimplexSolver} on the whole programme. Each bound takes a row. */
record WholeTableau(LinearProgramme programme, Duration limit) implements Contender {
  /** With more, the tableau takes over 100 MB, and a plan's pivots pass the time limit. */
  private static final int MAX_VARIABLES = 2500;

  /** Tighter than the defaults, under which it stops short of the optimum. */
  private static final double OPTIMALITY = 1e-9;

  private static final double CUT_OFF = 1e-12;
  private static final int ULPS = 10;

  /** Whether a dense tableau with a row for each bound is worth trying. */
  static boolean fits(LinearProgramme programme) {
    return programme.variables() <= MAX_VARIABLES;
  }

  @Override
  public Attempt attempt() {
    if (!fits(programme)) {
      return Attempt.NO_ANSWER;
    }
    OptimizationData[] model = {
      new LinearObjectiveFunction(Vectors.filled(programme.variables(), 1), 0),
      new LinearConstraintSet(constraints()),
      GoalType.MINIMIZE,
      new NonNegativeConstraint(true)
    };
    SimplexSolver solver = new TimeLimited(limit);
    try {
      long start = System.nanoTime();
      double[] x = solver.optimize(model).getPointRef();
      long nanos = System.nanoTime() - start;
      return new Attempt(nanos, Verdict.of(programme.accepts(x)));
    } catch (MathIllegalStateException gaveUp) {
      return Attempt.NO_ANSWER;
    }
  }

  private List<LinearConstraint> constraints() {
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int r = 0; r < programme.rows().length; r++) {
      constraints.add(
          new LinearConstraint(programme.rows()[r], Relationship.EQ, programme.rhs()[r]));
    }
    for (int j = 0; j < programme.variables(); j++) {
      if (Double.isFinite(programme.upper()[j])) {
        double[] row = new double[programme.variables()];
        row[j] = 1;
        constraints.add(new LinearConstraint(row, Relationship.LEQ, programme.upper()[j]));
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
