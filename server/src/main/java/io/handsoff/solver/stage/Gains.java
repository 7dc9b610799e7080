package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Term;
import java.util.Arrays;

/**
 * Rough sizes, from the motion that a unit of fuel of random sign at every step would cause.
 *
 * @param units per input, its weight, or a stand-in where it is free
 * @param states per state, about the most that one unit of fuel moves it
 * @param coordinates the same for z and s
 */
public record Gains(double[] units, double[] states, double[] coordinates) {

  private static final int FEWEST_STEPS = 32;
  private static final int MOST_STEPS = 4096;

  static Gains of(Stages stages, Budget budget) {
    Cycle cycle = stages.cycle();
    int steps =
        cycle == null
            ? stages.steps()
            : (int)
                Math.min(
                    Math.max(
                            FEWEST_STEPS + stages.states(),
                            Math.min(MOST_STEPS, cycle.recurrence().halfLife()))
                        + stages.junction(),
                    Math.max(
                        1 + stages.junction(),
                        Math.log(LARGEST_FACTOR) / Math.log(stages.alpha())));
    int m = stages.inputs();
    double[] units = new double[m];
    for (int k = 0; k < steps; k++) {
      Vectors.raise(units, stages.at(k).step().plant().actuators().weights());
    }
    double usual = Vectors.maxAbs(units) > 0 ? Vectors.maxAbs(units) : 1;
    Arrays.setAll(units, i -> units[i] > 0 ? units[i] : usual);
    return budget.briefly(() -> of(stages, steps, units, budget));
  }

  private static Gains of(Stages stages, int steps, double[] units, Budget budget) {
    int m = units.length;
    double[] efforts = new double[steps * m];
    double share = 1 / Math.sqrt(steps);
    for (int k = 0; k < steps; k++, share /= stages.alpha()) {
      Actuators actuators = stages.at(k).step().plant().actuators();
      for (int i = 0; i < m; i++) {
        boolean works = actuators.min()[i] < actuators.max()[i];
        efforts[k * m + i] =
            works ? Math.copySign(share / units[i], Vectors.scatter(k * m + i) - 0.5) : 0;
      }
    }
    Trajectory motion = Trajectory.ofInputs(stages, efforts, steps, budget);
    Gains gains = new Gains(units, new double[stages.states()], new double[stages.states()]);
    motion.raiseByStates(gains.states, stages.alpha());
    motion.raiseByCoordinates(gains.coordinates, 0, stages.alpha());
    return gains;
  }

  /** About the most that one unit of fuel moves a limit. */
  public double of(Limit limit) {
    double gain = of(limit.state(), limit.input());
    for (Term term : limit.norm()) {
      gain += of(term.state(), term.input());
    }
    return gain;
  }

  private double of(double[] state, double[] input) {
    double gain = Vectors.absoluteDot(state, states);
    for (int i = 0; i < input.length; i++) {
      gain += Math.abs(input[i]) / units[i];
    }
    return gain;
  }
}
