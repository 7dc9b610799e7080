package io.handsoff.bench.solver;

import io.handsoff.bench.solver.Attempt.Verdict;
import java.time.Duration;
import java.util.List;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * ojAlgo's simplex solvers. They are called directly, so that neither the modelling layer nor the
 * filling of the tableau is timed.
 *
 * @param dual the dual method with bounded variables, or else the primal tableau
 * @param sparse the revised or sparse form, or else the dense one
 */
record OjAlgo(LinearProgramme programme, Duration limit, boolean dual, boolean sparse)
    implements Contender {
  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  static List<Contender> settings(LinearProgramme programme, Duration limit) {
    return List.of(
        new OjAlgo(programme, limit, true, false),
        new OjAlgo(programme, limit, true, true),
        new OjAlgo(programme, limit, false, false));
  }

  @Override
  public Attempt attempt() {
    if (!dual && !WholeTableau.fits(programme)) {
      return Attempt.NO_ANSWER;
    }
    ExpressionsBasedModel model = model();
    LinearSolver solver = LinearSolver.INTEGRATION.build(model);
    long start = System.nanoTime();
    Optimisation.Result result = solver.solve();
    long nanos = System.nanoTime() - start;
    if (!result.getState().isOptimal()) {
      return Attempt.NO_ANSWER;
    }
    double[] x = LinearSolver.INTEGRATION.toModelState(result, model).toRawCopy1D();
    return new Attempt(nanos, Verdict.of(programme.accepts(x)));
  }

  private ExpressionsBasedModel model() {
    Optimisation.Options options = new Optimisation.Options();
    options.time_abort = limit.toMillis();
    options.sparse = sparse;
    options.linear(dual ? options.linear().dual() : options.linear().primal());
    ExpressionsBasedModel model = new ExpressionsBasedModel(options);
    for (double upper : programme.upper()) {
      Variable variable = model.addVariable().lower(0).weight(1);
      if (Double.isFinite(upper)) {
        variable.upper(upper);
      }
    }
    for (int r = 0; r < programme.rows().length; r++) {
      Expression row = model.addExpression().level(programme.rhs()[r]);
      for (int j = 0; j < programme.variables(); j++) {
        row.set(j, programme.rows()[r][j]);
      }
    }
    return model;
  }
}
