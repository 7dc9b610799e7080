package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.NO_PRICE;

import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What some multipliers make each state and input worth at each step k, over alpha^k. The mirror of
 * a {@link Trajectory}: the costate of z runs forward from the junction, that of s backward from
 * the end, and each jumps at a limit that has a multiplier.
 */
public final class Costates {

  private final Stages stages;
  private final double[][] costates;
  private final double[] worth;
  private final double[] terms;
  private final double[] slip;

  /** The size of the terms of the slip: as a whole, and per entry. */
  private double slipTerms;

  private double[] entryTerms;

  /** The costates over that many steps, which take in every multiplier. */
  public Costates(Stages stages, Multipliers multipliers, int steps, Budget budget) {
    this.stages = stages;
    int n = stages.states();
    int m = stages.inputs();
    budget.reserve((steps + 1L) * (48 + 16L * (n + m)));
    costates = Matrices.zeros(steps + 1, n);
    worth = new double[(steps + 1) * m];
    terms = new double[worth.length];
    slip = new double[stages.growing()];
    entryTerms = Vectors.filled(slip.length, Vectors.norm(multipliers.growing()));
    for (Multipliers.OfLimit each : multipliers.limits()) {
      jump(each, budget);
    }
    double[] atEnd = new double[n];
    Matrices.addTimes(atEnd, 1, multipliers.end(), stages.end().rows());
    for (int k = 0; k <= steps; k++) {
      double[] jump = k == steps ? Vectors.plus(costates[k], 1, atEnd) : costates[k];
      costates[k] = Vectors.maxAbs(jump) == 0 ? costates[k] : stages.at(k).frame().row(jump);
    }
    backward(multipliers.growing(), steps, budget);
    forward(multipliers.growing(), steps, budget);
  }

  private void jump(Multipliers.OfLimit multiplier, Budget budget) {
    Limit limit = stages.at(multiplier.step()).limits()[multiplier.limit()];
    budget.spend((1L + limit.norm().length) * (stages.states() + stages.inputs()) + 20);
    add(multiplier.step(), multiplier.value(), limit.state(), limit.input());
    for (int j = 0; j < multiplier.along().length; j++) {
      add(
          multiplier.step(),
          multiplier.along()[j],
          limit.norm()[j].state(),
          limit.norm()[j].input());
    }
    if (limit.limitsChange() && multiplier.step() > 0) {
      add(
          multiplier.step() - 1,
          -stages.alpha() * multiplier.value(),
          limit.state(),
          limit.input());
    }
  }

  private void add(int step, double factor, double[] state, double[] input) {
    for (int r = 0; r < state.length; r++) {
      costates[step][r] -= factor * state[r];
    }
    for (int i = 0; i < input.length; i++) {
      addWorth(step * input.length + i, -factor * input[i]);
    }
  }

  private void addWorth(int column, double term) {
    worth[column] += term;
    terms[column] += Math.abs(term);
  }

  /**
   * p(k) = alpha p(k + 1) a, less the jumps. Of z it leaves only what s and the jumps contribute.
   */
  private void backward(double[] y, int steps, Budget budget) {
    int m = stages.inputs();
    for (int k = steps - 1; k >= 0; k--) {
      Transition step = stages.at(k).step();
      int growing = step.to().growing();
      for (int r = k + 1 == stages.junction() ? 0 : growing; r < costates[k].length; r++) {
        double later =
            stages.alpha() * (r >= growing ? costates[k + 1][r] : r < y.length ? y[r] : 0);
        if (later != 0) {
          Vectors.addTo(costates[k], later, step.a()[r]);
          for (int i = 0; i < m; i++) {
            addWorth(k * m + i, later * step.b()[r][i]);
          }
        }
      }
      budget.spend((long) costates[k].length * (costates[k].length + m) + 20);
    }
  }

  private void forward(double[] y, int steps, Budget budget) {
    int m = stages.inputs();
    double[] now = Arrays.copyOf(y, stages.growing());
    for (int k = stages.junction(); k <= steps && now.length > 0; k++) {
      budget.spend((long) now.length * (now.length + m) + 20);
      for (int r = 0; r < now.length; r++) {
        slip[r] = now[r] - costates[k][r];
        slipTerms += Math.abs(costates[k][r]) + (k == stages.junction() ? Math.abs(now[r]) : 0);
        entryTerms[r] += Math.abs(costates[k][r]);
        costates[k][r] = now[r];
      }
      if (k == steps) {
        return;
      }
      Transition step = stages.at(k).step();
      Arrays.fill(now, 0);
      for (int r = 0; r < now.length; r++) {
        Vectors.addTo(now, slip[r] / stages.alpha(), step.back()[r]);
        for (int i = 0; i < m; i++) {
          addWorth(k * m + i, slip[r] * step.backDrive()[r][i]);
        }
      }
      double before = Vectors.norm(slip);
      slipTerms *= before > 0 ? Math.min(1, Vectors.norm(now) / before) : 1;
      entryTerms = stages.end().pinned() ? entryTerms : carried(step.back());
    }
  }

  /** The terms of each entry one step on. None counts for more than those of the whole. */
  private double[] carried(double[][] back) {
    double[] next = Matrices.times(entryTerms, Matrices.absolute(back));
    Arrays.setAll(next, r -> Math.min(next[r], slipTerms));
    return next;
  }

  /**
   * What a unit of effort is worth, input i of step k at k m + i. An input is used where that
   * passes its weight.
   */
  public double[] worth() {
    return worth;
  }

  /** The size of the terms of each worth, on which its rounding depends. */
  public double[] terms() {
    return terms;
  }

  /** What a unit of each coordinate is worth at a step. The caller must not change it. */
  public double[] at(int step) {
    return costates[step];
  }

  /** The paper's costate q of a step, in the plant's own coordinates. */
  public double[] plain(int step) {
    return Matrices.times(Vectors.scaled(-1, costates[step]), stages.at(step).frame().rows());
  }

  /** By how much the costate of z misses what an end that leaves z free makes it. */
  public double[] slip() {
    return slip;
  }

  /**
   * Whether that miss is only rounding. Each entry is judged by its own terms too: the costate of a
   * fast mode fades first, and its state can grow as much.
   */
  public boolean ignoresTheEnd() {
    return Vectors.norm(slip) <= NO_PRICE * slipTerms
        && IntStream.range(0, slip.length)
            .allMatch(r -> Math.abs(slip[r]) <= NO_PRICE * entryTerms[r]);
  }
}
