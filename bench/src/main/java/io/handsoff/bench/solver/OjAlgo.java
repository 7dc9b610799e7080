package io.handsoff.bench.solver;

import java.time.Duration;
import java.util.List;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.ModelEntity;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * ojAlgo's simplex solvers. They are called directly, so that neither the modelling layer nor the
 * filling of the tableau is timed.
 *
 * @param dual the dual method with bounded variables, or else the primal tableau
 * @param sparse the revised or sparse form, or else the dense one
 */
record OjAlgo(LinearProgramme programme, ExpressionsBasedModel model, boolean dual, boolean sparse)
    implements Contender {
  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** A larger tableau takes longer to fill than the other solvers take to finish. */
  private static final long MAX_CELLS = 10_000_000;

  static List<Contender> settings(LinearProgramme programme) {
    ExpressionsBasedModel model = model(programme);
    return List.of(
        new OjAlgo(programme, model, true, false),
        new OjAlgo(programme, model, true, true),
        new OjAlgo(programme, model, false, false));
  }

  @Override
  public Attempt attempt(Duration limit) {
    long variables = programme.variables().size();
    long rows = programme.rows().size() + (dual ? 0 : variables);
    if (!sparse && rows * (variables + rows) > MAX_CELLS) {
      return Attempt.NO_ANSWER;
    }
    Optimisation.Options options = model.options;
    options.time_abort = limit.toMillis();
    options.sparse = sparse;
    options.linear(dual ? options.linear().dual() : options.linear().primal());
    LinearSolver solver = LinearSolver.INTEGRATION.build(model);
    long start = System.nanoTime();
    Optimisation.Result result = solver.solve();
    long nanos = System.nanoTime() - start;
    if (!result.getState().isOptimal()) {
      return Attempt.NO_ANSWER;
    }
    double[] x = LinearSolver.INTEGRATION.toModelState(result, model).toRawCopy1D();
    return programme.judge(nanos, x);
  }

  private static ExpressionsBasedModel model(LinearProgramme programme) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    for (LinearProgramme.Variable variable : programme.variables()) {
      bound(model.addVariable().weight(variable.cost()), variable.lower(), variable.upper());
    }
    for (LinearProgramme.Range range : programme.rows()) {
      Expression row = model.addExpression();
      bound(row, range.lower(), range.upper());
      for (int n = 0; n < range.variables().length; n++) {
        row.set(range.variables()[n], range.weights()[n]);
      }
    }
    return model;
  }

  private static void bound(ModelEntity<?> entity, double lower, double upper) {
    if (Double.isFinite(lower)) {
      entity.lower(lower);
    }
    if (Double.isFinite(upper)) {
      entity.upper(upper);
    }
  }
}
