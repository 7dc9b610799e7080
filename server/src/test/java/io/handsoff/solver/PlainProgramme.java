package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import java.util.Arrays;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.type.context.NumberContext;

/**
 * The textbook programme for a scenario, in which every state is a variable, solved by ojAlgo. Its
 * variables are alpha^k times the distance from the target, or for a transfer the state itself.
 */
final class PlainProgramme {
  /** What is minimised. */
  enum Aim {
    /** The objective, with the hard constraints kept. */
    COST,
    /** The weighted excess over the hard constraints. */
    VIOLATION
  }

  /** After these idle steps, the stable modes are below 1e-7 of what they were. */
  private static final int TAIL = (int) (Math.log(1e-7) / Math.log(ModalPlant.SLOWEST));

  private final ExpressionsBasedModel model = emptyModel();
  private final Scenario scenario;
  private final Problem problem;
  private final Aim aim;
  private final double[] origin;
  private final Variable[][] x;
  private final Variable[][] up;
  private final Variable[][] down;

  private PlainProgramme(Scenario scenario, int steps, Aim aim) {
    this.scenario = scenario;
    this.aim = aim;
    problem = scenario.problem();
    int n = scenario.state().length;
    origin = scenario.arrival() > 0 ? new double[n] : problem.target().state();
    x = new Variable[steps + 1][n];
    up = new Variable[steps][scenario.trim().length];
    down = new Variable[steps][scenario.trim().length];
    for (Variable[] state : x) {
      Arrays.setAll(state, r -> model.addVariable());
    }
    for (int r = 0; r < n; r++) {
      x[0][r].level(scenario.state()[r] - origin[r]);
    }
    for (int k = 0; k < steps; k++) {
      addStep(k);
    }
    // Change limits end with a transfer.
    for (int k = 0; k < steps + (scenario.arrival() > 0 ? 0 : 1); k++) {
      limitChanges(k);
    }
    addEnd(steps);
    problem.constraints().forEach(row -> addConstraint(row, steps));
  }

  /** A model whose library keeps its banner to itself. */
  static ExpressionsBasedModel emptyModel() {
    System.setProperty("shut.up.ojAlgo", "true");
    return new ExpressionsBasedModel();
  }

  /** The least value of plans of that length, infinity if there is none, or NaN if ojAlgo fails. */
  static double least(Aim aim, Scenario scenario, int steps) {
    ExpressionsBasedModel model = new PlainProgramme(scenario, steps, aim).model;
    model.options.time_abort = 20_000;
    Optimisation.Result result = model.minimise();
    if (result.getState() == Optimisation.State.INFEASIBLE) {
      return INF;
    }
    return result.getState().isOptimal() && model.validate(result, NumberContext.of(8, 7))
        ? result.getValue()
        : Double.NaN;
  }

  private double scale(int step) {
    return Math.pow(scenario.alpha(), step);
  }

  private Expression within(double min, double max) {
    Expression row = model.addExpression();
    if (min > -INF) {
      row.lower(min);
    }
    return max < INF ? row.upper(max) : row;
  }

  private static void add(Expression row, double factor, double[] entries, Variable[] variables) {
    for (int i = 0; i < entries.length; i++) {
      if (entries[i] != 0) {
        row.add(variables[i], factor * entries[i]);
      }
    }
  }

  private void addInputs(Expression row, double factor, double[] entries, int step) {
    if (step >= 0 && step < up.length) {
      add(row, factor, entries, up[step]);
      add(row, -factor, entries, down[step]);
    }
  }

  private Variable effort(double room, double weight) {
    Variable effort = model.addVariable().lower(0).weight(aim == Aim.COST ? weight : 0);
    return room < INF ? effort.upper(room) : effort;
  }

  private void addStep(int k) {
    double[] trim = scenario.trim();
    for (int i = 0; i < trim.length; i++) {
      up[k][i] = effort(scale(k) * (problem.inputMax()[i] - trim[i]), problem.inputWeights()[i]);
      down[k][i] = effort(scale(k) * (trim[i] - problem.inputMin()[i]), problem.inputWeights()[i]);
    }
    double[] drift =
        scenario.arrival() > 0 ? scenario.next(origin, trim) : new double[origin.length];
    for (int r = 0; r < origin.length; r++) {
      Expression row = within(drift[r], drift[r]).add(x[k + 1][r], 1);
      add(row, -scenario.alpha(), problem.plant().a()[r], x[k]);
      addInputs(row, -scenario.alpha(), problem.plant().b()[r], k);
    }
  }

  private void limitChanges(int k) {
    for (int i = 0; i < scenario.trim().length; i++) {
      double most = scale(k) * problem.inputChangeMax()[i];
      if (most < INF) {
        double before = k == 0 ? scenario.previous()[i] - scenario.trim()[i] : 0;
        double[] unit = Matrices.identity(scenario.trim().length)[i];
        Expression row = within(before - most, before + most);
        addInputs(row, 1, unit, k);
        addInputs(row, -scenario.alpha(), unit, k - 1);
      }
    }
  }

  private void addEnd(int steps) {
    Target target = problem.target();
    if (scenario.arrival() == 0) {
      for (int r = 0; r < origin.length; r++) {
        if (scenario.modes().antiStable()[r]) {
          add(within(0, 0), 1, scenario.modes().inverse()[r], x[steps]);
        }
      }
      return;
    }
    boolean whole = target.state().length > 0;
    double[][] c = whole ? Matrices.identity(origin.length) : target.outputMatrix();
    double[] values = whole ? target.state() : target.outputs();
    for (int r = 0; r < c.length; r++) {
      add(within(values[r], values[r]), 1, c[r], x[steps]);
    }
  }

  private void addConstraint(Constraint limit, int steps) {
    boolean hard = limit.penalty().isEmpty();
    if (!hard && aim == Aim.VIOLATION) {
      return;
    }
    ModalPlant modes = scenario.modes();
    double rest = Vectors.dot(limit.state(), origin) + Vectors.dot(limit.input(), scenario.trim());
    double[] seen = modes.only(false, Matrices.times(limit.state(), modes.t()));
    for (int k = 0; k <= steps + TAIL; k++) {
      double[] c = limit.state();
      if (k > steps) {
        seen = Vectors.scaled(scenario.alpha(), Matrices.times(seen, modes.d()));
        c = Matrices.times(seen, modes.inverse());
      }
      double min = scale(k) * (limit.min().orElse(-INF) - rest);
      double max = scale(k) * (limit.max().orElse(INF) - rest);
      // Far into the tail, only a target on the boundary can matter.
      boolean matters =
          k <= steps
              || (Vectors.maxAbs(c) > 1e-7
                  && (k < steps + 8 || min * max == 0 || Double.isNaN(min * max)));
      if (scenario.applies(limit, k) && matters) {
        Expression row = within(min, max);
        add(row, 1, c, x[Math.min(k, steps)]);
        addInputs(row, 1, limit.input(), k);
        if (!hard || aim == Aim.VIOLATION) {
          row.add(model.addVariable().lower(0).weight(limit.penalty().orElse(1)), 1);
          row.add(model.addVariable().lower(0).weight(limit.penalty().orElse(1)), -1);
        }
      }
    }
  }
}
