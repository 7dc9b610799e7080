package io.handsoff.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.TimeDomain;
import java.util.OptionalDouble;
import java.util.Random;

/** Problems for the solver's tests, and a check of a plan that does not go through the solver. */
final class Cases {
  static final Budget FREE = Budget.UNLIMITED;
  static final double INF = Double.POSITIVE_INFINITY;
  static final double[] NONE = {};
  static final double[][] NO_ROWS = {};
  static final double OMEGA = Math.sqrt(3.986004418e14 / Math.pow(6.8e6, 3));

  /** The paper's first example. */
  static final Problem SADDLE =
      problem(
          new Plant(rows(of(0, 1), of(1, 0)), rows(of(0), of(1)), TimeDomain.CONTINUOUS, 0.01), 1);

  static final double[] SADDLE_START = {2.3, -2.6};
  static final double[][] SADDLE_T = {{1, 1}, {-1, 1}};

  /** The paper's second example. */
  static final Problem SPACECRAFT =
      problem(
          new Plant(
              rows(
                  of(0, 0, 1, 0),
                  of(0, 0, 0, 1),
                  of(3 * OMEGA * OMEGA, 0, 0, 2 * OMEGA),
                  of(0, 0, -2 * OMEGA, 0)),
              rows(of(0, 0), of(0, 0), of(1, 0), of(0, 1)),
              TimeDomain.CONTINUOUS,
              1),
          1.05);

  static final double[] SPACECRAFT_START = {100, 100, 0, 0};
  static final double[][] SPACECRAFT_T = {
    {0, -0.02 / (3 * OMEGA), 0, -1}, {1, 0, 2, 0}, {0, 0, OMEGA, 0}, {0, 0.01, 0, 2 * OMEGA}
  };

  /** x(k+1) = 2 x(k) + u(k), which can be brought to rest exactly when |x| < 1. */
  static final Problem DOUBLING = scalar(2, 1);

  private Cases() {}

  static double[] of(double... values) {
    return values;
  }

  static double[][] rows(double[]... rows) {
    return rows;
  }

  static Plant discrete(double[][] a, double[][] b) {
    return new Plant(a, b, TimeDomain.DISCRETE, 0);
  }

  static Plant continuous(double[][] a, double[][] b, double period) {
    return new Plant(a, b, TimeDomain.CONTINUOUS, period);
  }

  /** A unit mass on a line, sampled each second: its position and its speed. */
  static Problem mass(double alpha) {
    return problem(
        new Plant(rows(of(1, 1), of(0, 1)), rows(of(0.5), of(1)), TimeDomain.DISCRETE, 1), alpha);
  }

  /** Inputs between -1 and 1. An alpha of zero is left unset. */
  static Problem problem(Plant plant, double alpha) {
    return new Problem(
        plant,
        alpha == 0 ? OptionalDouble.empty() : OptionalDouble.of(alpha),
        NONE,
        Vectors.filled(plant.b()[0].length, 1),
        NONE,
        null);
  }

  static Problem scalar(double a, double alpha) {
    return problem(discrete(rows(of(a)), rows(of(1))), alpha);
  }

  static Problem withInputs(Problem problem, double[] min, double[] max, double[] weights) {
    return new Problem(problem.plant(), problem.alpha(), min, max, weights, problem.target());
  }

  static Problem withTarget(Problem problem, double[] state, double[] trim) {
    return new Problem(
        problem.plant(),
        problem.alpha(),
        problem.inputMin(),
        problem.inputMax(),
        problem.inputWeights(),
        new Target(state, trim));
  }

  static PreparedProblem prepare(Problem problem) {
    return PreparedProblem.of(problem, Limits.DEFAULT, FREE);
  }

  static Options rule(HorizonRule rule, long horizon, double[][] transform) {
    return new Options(rule, horizon, EngineKind.COMMONS_MATH, transform);
  }

  static Solution solve(Problem problem, double[] state, Options options) {
    return prepare(problem).solve(state, options, Extras.NONE, FREE);
  }

  static Solution solve(Problem problem, double... state) {
    return solve(problem, state, Options.of(EngineKind.COMMONS_MATH));
  }

  static Plan optimal(Solution solution) {
    assertThat(solution.outcome()).as(solution.detail()).isEqualTo(Outcome.OPTIMAL);
    return solution.plan();
  }

  static Analysis analyze(Problem problem, double[]... states) {
    return prepare(problem).analyze(states, NO_ROWS, FREE);
  }

  static double[] advance(Plant discrete, double[] state, double[] input) {
    return Vectors.plus(
        Matrices.times(discrete.a(), state), 1, Matrices.times(discrete.b(), input));
  }

  static void assertRefused(Runnable request, String field, String... words) {
    assertThatThrownBy(request::run)
        .isInstanceOfSatisfying(
            InvalidRequestException.class,
            refusal -> {
              assertThat(refusal.field()).isEqualTo(field);
              assertThat(words).allSatisfy(word -> assertThat(refusal.detail()).contains(word));
            });
  }

  /** A random problem with a state that some plan of about forty steps cancels. */
  record Drawn(Problem problem, double[] state) {}

  /** Mixes integrator chains, oscillators, unstable poles, delays and stable poles. */
  static Drawn draw(long seed) {
    Random random = new Random(seed * 7919 + 1);
    int n = 2 * (1 + random.nextInt(3));
    int m = n / 2 + random.nextInt(2);
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i += 2) {
      double angle = 0.05 + random.nextDouble();
      double pole = 1.02 + 0.1 * random.nextDouble();
      double[] block =
          switch (random.nextInt(i == 0 ? 4 : 6)) {
            case 0 -> of(1, 0.1, 0, 1);
            case 1 -> of(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle));
            case 2 -> of(pole, 0.3, 0, 0.5);
            case 3 ->
                Vectors.scaled(
                    pole, of(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle)));
            case 4 -> of(0, 1, 0, 0);
            default -> of(-pole, 1, 0, 0.8);
          };
      System.arraycopy(block, 0, a[i], i, 2);
      System.arraycopy(block, 2, a[i + 1], i, 2);
    }
    double[][] b = Matrices.mapRows(n, i -> random.doubles(m, -1, 1).toArray());
    Problem problem =
        withInputs(
            problem(discrete(a, b), 1.03),
            random.doubles(m, -2, -0.5).toArray(),
            random.doubles(m, 0.5, 2).toArray(),
            random.doubles(m, 0.3, 3).toArray());
    double[] state = random.doubles(n, -1, 1).toArray();
    double reach = analyze(problem, state).reach()[0];
    return new Drawn(problem, Vectors.scaled(Math.min(10, 0.8 * reach), state));
  }
}
