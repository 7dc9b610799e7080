package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Vectors;

/**
 * A plan as a method proposes it. Nothing in it is trusted.
 *
 * @param efforts input i of step k at k m + i, over the method's horizon. Later steps are idle
 * @param last z after the last step where the end leaves it free, and otherwise empty
 */
public record Candidate(double[] efforts, double[] last, Multipliers multipliers) {

  /** The plan of that many steps whose inputs cost least. */
  public static Candidate idle(Stages stages, int steps) {
    int m = stages.inputs();
    double[] efforts = new double[steps * m];
    for (int from = 0, to; from < steps; from = to) {
      to = stages.sameUntil(from, steps);
      for (int i = 0; i < m; i++) {
        double rest = stages.at(from).rest(i);
        for (int j = from * m + i; j < to * m && rest != 0; j += m) {
          efforts[j] = rest;
        }
      }
    }
    double[] last = Vectors.NONE;
    if (!stages.end().pinned() && stages.growing() > 0) {
      last = Trajectory.forward(stages, efforts, steps);
    }
    return new Candidate(efforts, last, Multipliers.NONE);
  }

  /** The method's horizon. */
  public int steps(int inputs) {
    return efforts.length / inputs;
  }

  /** The first step from which every input is idle. */
  public int length(int inputs) {
    int end = efforts.length;
    while (end > 0 && efforts[end - 1] == 0) {
      end--;
    }
    return (end + inputs - 1) / inputs;
  }

  /**
   * The steps that take in all of its inputs and multipliers, and all stages that do not repeat.
   */
  public int span(Stages stages) {
    return stages.isEndless()
        ? Math.max(stages.steps(), Math.max(steps(stages.inputs()), multipliers.steps()))
        : stages.steps();
  }

  public Candidate with(Multipliers other) {
    return new Candidate(efforts, last, other);
  }

  public long bytes() {
    return 160
        + 8L
            * (efforts.length
                + last.length
                + multipliers.growing().length
                + multipliers.end().length)
        + 72L * multipliers.limits().size();
  }
}
