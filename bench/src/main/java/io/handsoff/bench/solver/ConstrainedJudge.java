package io.handsoff.bench.solver;

import io.handsoff.bench.solver.Motion.Limit;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plan;
import java.util.Arrays;
import java.util.List;

/** Judges a plan under constraints by its inputs alone, over all time. */
final class ConstrainedJudge implements Judge {
  /** The stable modes have died out at this share of their size at the end of the plan. */
  private static final double DIED_OUT = 1e-9;

  /** A smaller share of a limit's range is rounding, which alpha^k must not make into a cost. */
  private static final double ROUNDING = 1e-12;

  private final Case given;
  private final Motion motion;
  private final List<Limit> limits;

  ConstrainedJudge(Case given) {
    this.given = given;
    motion = Motion.of(given);
    limits = given.problem().constraints().stream().map(motion::limit).toList();
  }

  @Override
  public boolean accepts(double[][] inputs) {
    return acceptsEfforts(motion.efforts(inputs));
  }

  @Override
  public List<LinearProgramme> programmes(int steps, Plan optimal) {
    return new Forms(given, motion, steps, optimal, this::acceptsEfforts).all();
  }

  private boolean acceptsEfforts(double[][] efforts) {
    double[] start = motion.deviation(given.state());
    return actuatorsCan(efforts)
        && cancels(start, efforts)
        && Math.abs(cost(start, efforts) - given.objective()) <= TOLERANCE * given.objective();
  }

  private boolean actuatorsCan(double[][] efforts) {
    double slack = TOLERANCE * Arrays.stream(efforts).mapToDouble(Vectors::maxAbs).max().orElse(0);
    double[] least = motion.effort(motion.plant().checked().actuators().min());
    double[] most = motion.effort(motion.plant().checked().actuators().max());
    double[] before = motion.effort(given.previous());
    boolean can = true;
    for (int k = 0; k <= efforts.length; k++) {
      double[] now = k < efforts.length ? efforts[k] : new double[before.length];
      for (int i = 0; i < now.length; i++) {
        can &= now[i] >= least[i] - slack && now[i] <= most[i] + slack;
        can &= Math.abs(now[i] - before[i]) <= motion.change(i) + slack;
      }
      before = now;
    }
    return can;
  }

  private boolean cancels(double[] start, double[][] efforts) {
    List<double[]> modes = motion.cancelled(efforts);
    double largest = 0;
    for (int k = 0; k < modes.size(); k++) {
      largest = Math.max(largest, growth(k) * Vectors.norm(modes.get(k)));
    }
    double[] demand = Matrices.times(motion.plant().part().rows(), start);
    return Vectors.norm(Vectors.plus(demand, -1, modes.get(0))) <= TOLERANCE * largest;
  }

  /** Fuel and penalties, which are infinite if a hard constraint is broken. */
  private double cost(double[] start, double[][] efforts) {
    double cost = 0;
    for (int k = 0; k < efforts.length; k++) {
      cost += growth(k) * Vectors.sumAbs(efforts[k]);
    }
    List<double[]> states = motion.states(start, efforts);
    double[] last = states.get(efforts.length);
    double small = limits.isEmpty() ? Double.POSITIVE_INFINITY : DIED_OUT * Vectors.maxAbs(last);
    while (Vectors.maxAbs(last) > small) {
      last = motion.coast(last);
      states.add(last);
    }
    for (Limit limit : limits) {
      cost += penalty(limit, states, efforts);
    }
    return cost;
  }

  private double penalty(Limit limit, List<double[]> states, double[][] efforts) {
    double[] values = new double[states.size()];
    Arrays.setAll(
        values,
        k ->
            Vectors.dot(limit.state(), states.get(k))
                + (k < efforts.length ? Vectors.dot(limit.effort(), efforts[k]) : 0));
    double free =
        (Double.isFinite(limit.penalty()) ? ROUNDING : TOLERANCE) * Vectors.maxAbs(values);
    double penalty = 0;
    for (int k = limit.firstStep(); k < values.length; k++) {
      double excess = Math.max(values[k] - limit.upper(), limit.lower() - values[k]);
      penalty += excess <= free ? 0 : growth(k) * limit.penalty() * excess;
    }
    return penalty;
  }

  private double growth(int step) {
    return Math.pow(motion.plant().alpha(), step);
  }
}
