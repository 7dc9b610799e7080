package io.handsoff.bench.solver;

import io.handsoff.solver.problem.Plan;
import java.util.List;

/** Checks the answers to one case, and poses that case to the other solvers. */
interface Judge {
  /** The share by which a right answer may miss the target, a limit or the optimum. */
  double TOLERANCE = 1e-6;

  /** Whether these inputs, in the plant's own units, are an optimal plan. */
  boolean accepts(double[][] inputs);

  /** The case in each form that a solver may choose, over the steps of an optimal plan. */
  List<LinearProgramme> programmes(int steps, Plan optimal);
}
