package io.handsoff.bench.plants;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.TimeDomain;
import java.util.List;
import java.util.OptionalDouble;

/** The paper's second example: a chaser near a target in an orbit of radius 6800 km. */
public final class Spacecraft {
  /** The optimal cost from {@link #start}. */
  public static final double OBJECTIVE = 37.505895808145;

  /** The length of that plan. */
  public static final int STEPS = 32;

  /** The orbital rate, in rad/s. */
  static final double RATE = Math.sqrt(3.986004418e14 / Math.pow(6.8e6, 3));

  public static final Problem PROBLEM = inOrbit(RATE);

  private static final PreparedProblem PREPARED =
      PreparedProblem.of(PROBLEM, Limits.DEFAULT, Budget.UNLIMITED);

  private Spacecraft() {}

  public static double[] start() {
    return new double[] {100, 100, 0, 0};
  }

  /** The certified plan from a state, with that state and the next. */
  public static Plan plan(double[] state) {
    return plan(PREPARED, state);
  }

  /** The same for another problem. */
  public static Plan plan(PreparedProblem prepared, double[] state) {
    Solution solution =
        prepared.solve(
            state, Options.of(EngineKind.DUAL_SIMPLEX), new Extras(2, false), Budget.UNLIMITED);
    Plan plan = solution.plan();
    if (plan == null || solution.outcome() != Outcome.OPTIMAL) {
      throw new IllegalStateException("no optimal plan for the spacecraft: " + solution.detail());
    }
    return plan;
  }

  /** Docking from behind, on weak thrusters, inside a cone whose apex is the target. */
  public static Problem corridor(double period) {
    double open = Double.NEGATIVE_INFINITY;
    return constrained(
        period,
        Math.pow(1.01, period / 10),
        0.02,
        List.of(
            between(open, new double[] {1, 0.1, 0, 0}, 0),
            between(open, new double[] {-1, 0.1, 0, 0}, 0)));
  }

  /** A state that drifts toward the corridor's wall, along which most of its plan then runs. */
  public static double[] corridorStart() {
    return new double[] {-30, -400, -0.3, 0};
  }

  /** The paper's problem with constraints. */
  public static Problem within(List<Constraint> constraints) {
    return constrained(1, PROBLEM.alpha().orElseThrow(), 1, constraints);
  }

  /** A hard constraint on the state. Its lower bound may be infinite. */
  public static Constraint between(double min, double[] state, double max) {
    return new Constraint(
        state,
        new double[0],
        Double.isFinite(min) ? OptionalDouble.of(min) : OptionalDouble.empty(),
        OptionalDouble.of(max),
        OptionalDouble.empty(),
        "");
  }

  private static Problem constrained(
      double period, double alpha, double thrust, List<Constraint> constraints) {
    return new Problem(
        new Plant(PROBLEM.plant().a(), PROBLEM.plant().b(), TimeDomain.CONTINUOUS, period),
        OptionalDouble.of(alpha),
        new double[0],
        Vectors.filled(2, thrust),
        new double[0],
        null,
        constraints,
        new double[0],
        OptionalDouble.empty());
  }

  /** The Hill-Clohessy-Wiltshire equations. */
  static Problem inOrbit(double rate) {
    return problem(
        new double[][] {
          {0, 0, 1, 0}, {0, 0, 0, 1}, {3 * rate * rate, 0, 0, 2 * rate}, {0, 0, -2 * rate, 0}
        },
        new double[][] {{0, 0}, {0, 0}, {1, 0}, {0, 1}});
  }

  /** A continuous plant with the paper's period, alpha and bounds. */
  static Problem problem(double[][] a, double[][] b) {
    return new Problem(
        new Plant(a, b, TimeDomain.CONTINUOUS, 1),
        OptionalDouble.of(1.05),
        new double[0],
        Vectors.filled(b[0].length, 1),
        new double[0],
        null);
  }
}
