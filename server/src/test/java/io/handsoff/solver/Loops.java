package io.handsoff.solver;

import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;

/** The parts of the closed loops' problems and settings. */
final class Loops {
  static final EngineKind QUICK = EngineKind.DUAL_SIMPLEX;

  private Loops() {}

  /** A unit mass under a force of at most 1, sampled with that period. */
  static Draft cart(double period, double timeScale) {
    return new Draft(problem(continuous(rows(of(0, 1), of(0, 0)), rows(of(0), of(1)), period), 0))
        .timeScale(timeScale);
  }

  /** A tank that leaks that share of its level in a second. */
  static Draft tank(double leak, double most, double level, double timeScale) {
    return new Draft(problem(continuous(rows(of(-leak)), rows(of(1)), 1), 0))
        .bounds(of(0), of(most))
        .target(new Target(of(level), NONE))
        .timeScale(timeScale);
  }

  static Target window(int steps) {
    return new Target(NONE, NONE, NO_ROWS, NONE, OptionalLong.empty(), steps);
  }

  static Steps steps(long first, long last) {
    return new Steps(first, OptionalLong.of(last), false);
  }

  static Constraint with(Constraint plain, Steps steps, double margin, int coast) {
    return new Constraint(
        plain.state(),
        plain.input(),
        plain.min(),
        plain.max(),
        plain.penalty(),
        "",
        steps,
        List.of(),
        margin,
        coast);
  }

  static Problem with(Problem plain, List<Phase> phases, int period, int[]... groups) {
    return new Problem(
        plain.plant(),
        plain.alpha(),
        plain.inputMin(),
        plain.inputMax(),
        plain.inputWeights(),
        plain.target(),
        plain.constraints(),
        plain.inputChangeMax(),
        plain.timeScale(),
        phases,
        period,
        groups);
  }

  static LoopSettings least(double... sizes) {
    return new LoopSettings(NONE, 4, null, null, false, sizes);
  }

  /** A loop that measures the first state, starts from a good guess, and may estimate a load. */
  static LoopSettings sensing(
      double noise, double inputNoise, double[] loadDrift, double... start) {
    int n = start.length;
    double[][] covariance = Matrices.scaled(noise * noise, Matrices.identity(n + loadDrift.length));
    for (int i = n; i < covariance.length; i++) {
      covariance[i][i] = 1e6 * loadDrift[i - n] * loadDrift[i - n];
    }
    return new LoopSettings(
        NONE,
        4,
        new Sensors(rows(Vectors.axis(n, 0)), of(noise), of(inputNoise), NONE, NONE, loadDrift),
        new Estimate(OptionalLong.empty(), start, NONE, covariance),
        false,
        NONE);
  }

  /** The range of one state from some step on. */
  static DoubleSummaryStatistics range(Flight flight, int state, int from) {
    return flight.states.stream().skip(from).mapToDouble(x -> x[state]).summaryStatistics();
  }
}
