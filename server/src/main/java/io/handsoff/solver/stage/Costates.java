package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.NO_PRICE;

import io.handsoff.solver.dynamics.Frame;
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
  private final int n;

  /** A step after another. */
  private final double[] costates;

  private final double[] worth;
  private final double[] terms;
  private final double[] slip;

  /** The size of the terms of the slip: as a whole, and per entry. */
  private double slipTerms;

  private double[] entryTerms;

  /** The costates over that many steps, which take in every multiplier. */
  public Costates(Stages stages, Multipliers multipliers, int steps, Budget budget) {
    this.stages = stages;
    n = stages.states();
    int m = stages.inputs();
    budget.reserve((steps + 1L) * 8 * (n + 2L * m));
    costates = new double[(steps + 1) * n];
    worth = new double[(steps + 1) * m];
    terms = new double[worth.length];
    slip = new double[stages.growing()];
    entryTerms = Vectors.filled(slip.length, Vectors.norm(multipliers.growing()));
    // The jumps of a step are summed in the plant's own coordinates.
    double[] jump = new double[n];
    int step = 0;
    for (Multipliers.OfLimit each : multipliers.limits()) {
      step = each.step() == step ? step : place(jump, step, each.step());
      jump(each, jump, budget);
    }
    place(jump, step, steps);
    Matrices.addTimes(jump, 1, multipliers.end(), stages.end().rows());
    place(jump, steps, steps);
    backward(
        multipliers.growing(),
        multipliers.end().length > 0 ? steps : Math.max(step, stages.junction()),
        budget);
    forward(multipliers.growing(), steps, budget);
  }

  /** Moves the jumps of a step into its costate, and returns the next step. */
  private int place(double[] jump, int step, int next) {
    Frame frame = stages.at(step).frame();
    for (int r = 0; r < n && frame.plain(); r++) {
      costates[step * n + r] += jump[r];
    }
    Matrices.addProduct(costates, step * n, jump, frame.columns(), 0, frame.plain() ? 0 : n);
    Arrays.fill(jump, 0);
    return next;
  }

  private void jump(Multipliers.OfLimit multiplier, double[] jump, Budget budget) {
    Limit limit = stages.at(multiplier.step()).limits()[multiplier.limit()];
    budget.spend((1L + limit.norm().length) * (stages.states() + stages.inputs()) + 20);
    add(jump, multiplier.step(), multiplier.value(), limit.state(), limit.input());
    for (int j = 0; j < multiplier.along().length; j++) {
      add(
          jump,
          multiplier.step(),
          multiplier.along()[j],
          limit.norm()[j].state(),
          limit.norm()[j].input());
    }
    if (limit.limitsChange() && multiplier.step() > 0) {
      add(
          jump,
          multiplier.step() - 1,
          -stages.alpha() * multiplier.value(),
          limit.state(),
          limit.input());
    }
  }

  private void add(double[] jump, int step, double factor, double[] state, double[] input) {
    for (int r = 0; r < state.length; r++) {
      jump[r] -= factor * state[r];
    }
    for (int i = 0; i < input.length; i++) {
      addWorth(step * input.length + i, -factor * input[i]);
    }
  }

  /** Adds what some rows of a drive are worth at a costate. */
  private void addWorth(int step, double[] costate, double[][] drive, int first, int end) {
    for (int i = 0, m = stages.inputs(); i < m; i++) {
      double sum = 0;
      double size = 0;
      for (int r = first; r < end; r++) {
        double term = costate[r] * drive[r][i];
        sum += term;
        size += Math.abs(term);
      }
      worth[step * m + i] += sum;
      terms[step * m + i] += size;
    }
  }

  private void addWorth(int column, double term) {
    worth[column] += term;
    terms[column] += Math.abs(term);
  }

  /**
   * p(k) = alpha p(k + 1) a, less the jumps. Of z it leaves only what s and the jumps contribute.
   */
  private void backward(double[] y, int from, Budget budget) {
    double[] later = new double[n];
    for (int k = from - 1; k >= 0 && (stages.growing() < n || stages.junction() > 0); k--) {
      budget.spend((long) n * (n + stages.inputs()) / 2 + 10);
      Transition step = stages.at(k).step();
      int growing = step.to().growing();
      int first = k + 1 == stages.junction() ? 0 : growing;
      for (int r = first; r < n; r++) {
        later[r] =
            stages.alpha() * (r >= growing ? costates[(k + 1) * n + r] : r < y.length ? y[r] : 0);
      }
      Matrices.addProduct(costates, k * n, later, step.a(), first, n);
      addWorth(k, later, step.b(), first, n);
    }
  }

  private void forward(double[] y, int steps, Budget budget) {
    double[] now = Arrays.copyOf(y, stages.growing());
    double shrink = 1 / stages.alpha();
    for (int k = stages.junction(); k <= steps && now.length > 0; k++) {
      budget.spend((long) now.length * (now.length + stages.inputs()) / 2 + 20);
      for (int r = 0; r < now.length; r++) {
        double jump = costates[k * n + r];
        slip[r] = now[r] - jump;
        slipTerms += Math.abs(jump) + (k == stages.junction() ? Math.abs(now[r]) : 0);
        entryTerms[r] += Math.abs(jump);
        costates[k * n + r] = now[r];
        now[r] = 0;
      }
      if (k == steps) {
        return;
      }
      Transition step = stages.at(k).step();
      Matrices.addProduct(now, 0, slip, step.back(), 0, now.length);
      addWorth(k, slip, step.backDrive(), 0, now.length);
      double before = 0;
      double after = 0;
      for (int r = 0; r < now.length; r++) {
        now[r] *= shrink;
        before += slip[r] * slip[r];
        after += now[r] * now[r];
      }
      double fading =
          Vectors.isSafeSquare(before) && Vectors.isSafeSquare(after)
              ? Math.sqrt(after / before)
              : Vectors.norm(now) / Vectors.norm(slip);
      slipTerms *= fading < 1 ? fading : 1;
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

  /** What a unit of each coordinate is worth at a step. */
  public double[] at(int step) {
    return Arrays.copyOfRange(costates, step * n, (step + 1) * n);
  }

  /** The same for all steps, one after another. The caller must not change it. */
  public double[] all() {
    return costates;
  }

  /** The paper's costate q of a step, in the plant's own coordinates. */
  public double[] plain(int step) {
    Frame frame = stages.at(step).frame();
    double[] own = Vectors.scaled(-1, at(step));
    return frame.plain() ? own : Matrices.times(own, frame.rows());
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
