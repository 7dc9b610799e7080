package io.handsoff.solver.mission;

import static io.handsoff.solver.stage.Sketch.INF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.Term;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A mission read plainly, a step at a time, with none of the solver's code. Steps count from the
 * start.
 */
record Meaning(Mission mission, Problem problem) {

  /** After this many idle steps, nothing of the decaying modes can reach a limit. */
  static final int TAIL = 14;

  /** The values that hold at one step. */
  record Now(
      RealMatrix a, RealMatrix b, double[] forcing, double[] min, double[] max, double[] weights) {}

  Meaning(Mission mission) {
    this(mission, mission.sketch().problem());
  }

  private boolean covers(Steps steps, int step) {
    long k = mission.clock() + step;
    long last = steps.last().orElse(Long.MAX_VALUE);
    return steps.repeats()
        ? Math.floorMod(k - steps.first(), problem.period()) <= last - steps.first()
        : steps.first() <= k && k <= last;
  }

  Now at(int step) {
    double[][] a = problem.plant().a();
    double[][] b = problem.plant().b();
    double[] forcing = new double[a.length];
    double[] min = problem.inputMin();
    double[] max = problem.inputMax();
    double[] weights = problem.inputWeights();
    for (Phase phase : problem.phases()) {
      if (covers(phase.steps(), step)) {
        a = phase.a().length > 0 ? phase.a() : a;
        b = phase.b().length > 0 ? phase.b() : b;
        forcing = phase.forcing().length > 0 ? phase.forcing() : forcing;
        min = phase.inputMin().length > 0 ? phase.inputMin() : min;
        max = phase.inputMax().length > 0 ? phase.inputMax() : max;
        weights = phase.inputWeights().length > 0 ? phase.inputWeights() : weights;
      }
    }
    min = min.length > 0 ? min : Arrays.stream(max).map(most -> -most).toArray();
    return new Now(
        MatrixUtils.createRealMatrix(a),
        MatrixUtils.createRealMatrix(b),
        forcing,
        min,
        max,
        weights);
  }

  double price(int step) {
    return Math.pow(problem.alpha().orElseThrow(), step);
  }

  /** The number of inputs, from the first on, that are a group. */
  int grouped() {
    return problem.groups().length == 0 ? 0 : 2;
  }

  /**
   * Whether a constraint counts at a step. Nothing changes the first state, and the last has no
   * input.
   */
  boolean counts(Constraint constraint, int step) {
    boolean seesInput =
        constraint.input().length > 0
            || constraint.norm().stream().anyMatch(term -> term.input().length > 0);
    return covers(constraint.steps(), step)
        && (step == 0 ? seesInput : step != mission.steps() || !seesInput);
  }

  /** The rows of what the end asks. Their values are {@link #endValues}. */
  double[][] endRows() {
    Target target = problem.target();
    return mission.steps() == 0
        ? mission.growing()
        : target.state().length > 0
            ? MatrixUtils.createRealIdentityMatrix(target.state().length).getData()
            : target.outputMatrix();
  }

  double[] endValues() {
    Target target = problem.target();
    return target.state().length > 0 ? target.state() : target.outputs();
  }

  private static double dot(double[] row, double[] x) {
    return IntStream.range(0, row.length).mapToDouble(i -> row[i] * x[i]).sum();
  }

  private double[] next(int step, double[] x, double[] u) {
    Now now = at(step);
    double[] next = now.a().operate(x);
    double[] push = now.b().operate(u);
    Arrays.setAll(next, r -> next[r] + push[r] + now.forcing()[r]);
    return next;
  }

  /** What a plan comes to when it is flown. */
  record Flight(double cost, double violation) {}

  /** Flies a plan, which must keep its bounds and change limits and meet its end. */
  Flight fly(double[][] inputs) {
    double[] idle = new double[mission.previous().length];
    double[] x = mission.state();
    double[] before = mission.previous();
    int end = mission.steps() > 0 ? mission.steps() : Math.max(Mission.LEAD, inputs.length);
    double cost = 0;
    double violation = 0;
    for (int k = 0; k <= end + (mission.steps() > 0 ? 0 : TAIL); k++) {
      double[] u = k < inputs.length ? inputs[k] : idle;
      for (int r = 0; k == end && r < endRows().length; r++) {
        assertThat(dot(endRows()[r], x))
            .as("row %d of the end", r)
            .isCloseTo(endValues()[r], within(1e-5));
      }
      for (int r = 0; k >= end && mission.steps() == 0 && r < endRows().length; r++) {
        // Rounding would grow in these modes.
        double[] row = endRows()[r];
        double[] was = x;
        x =
            IntStream.range(0, x.length)
                .mapToDouble(i -> was[i] - dot(row, was) * row[i])
                .toArray();
      }
      cost += k == end && mission.steps() > 0 ? 0 : price(k) * fuel(k, u, before);
      for (Constraint each : problem.constraints()) {
        double excess = counts(each, k) ? price(k) * excess(each, k, x, u) : 0;
        cost += each.penalty().orElse(0) * excess;
        violation += each.penalty().isEmpty() ? excess : 0;
      }
      x = next(k, x, u);
      before = u;
    }
    return new Flight(cost, violation);
  }

  private double fuel(int step, double[] u, double[] before) {
    Now now = at(step);
    double group = grouped() == 0 ? 0 : Math.hypot(u[0], u[1]);
    assertThat(group).isLessThanOrEqualTo(now.max()[0] * (1 + 1e-14));
    double fuel = now.weights()[0] * group;
    for (int i = grouped(); i < u.length; i++) {
      assertThat(u[i]).isBetween(now.min()[i] - Double.MIN_NORMAL, now.max()[i] + 0.0);
      if (problem.inputChangeMax().length > 0) {
        assertThat(Math.abs(u[i] - before[i]))
            .isLessThanOrEqualTo(problem.inputChangeMax()[i] * (1 + 1e-7));
      }
      fuel += now.weights()[i] * Math.abs(u[i]);
    }
    return fuel;
  }

  private double excess(Constraint limit, int step, double[] state, double[] u) {
    double excess = 0;
    double[] x = state;
    for (int ahead = 0; ahead <= limit.coastSteps(); ahead++) {
      double length = 0;
      for (Term term : limit.norm()) {
        length = Math.hypot(length, dot(term.state(), x) + dot(term.input(), u) + term.offset());
      }
      double value = dot(limit.state(), x) + dot(limit.input(), u) + length;
      excess +=
          Math.max(0, Math.max(value - limit.max().orElse(INF), limit.min().orElse(-INF) - value));
      x = next(step + ahead, x, new double[u.length]);
    }
    return excess;
  }
}
