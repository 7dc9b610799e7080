package io.handsoff.solver.mission;

import static io.handsoff.solver.stage.Sketch.INF;

import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Term;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.type.context.NumberContext;

/**
 * A mission's linear programme, in which every state is a variable, solved by ojAlgo. A norm of two
 * terms is a polygon: inside the circle it can only cost more than the truth, and outside only
 * less.
 */
final class Textbook {

  /** What is minimised. */
  enum Aim {
    COST,
    VIOLATION
  }

  private static final int CORNERS = 24;
  static final double INSIDE = 1;
  static final double OUTSIDE = 1 / Math.cos(Math.PI / CORNERS);

  private final ExpressionsBasedModel model;
  private final Meaning meaning;
  private final Aim aim;
  private final double radius;
  private final Variable[][] x;
  private final Variable[][] u;

  private Textbook(Meaning meaning, int steps, Aim aim, double radius) {
    System.setProperty("shut.up.ojAlgo", "true");
    model = new ExpressionsBasedModel();
    this.meaning = meaning;
    this.aim = aim;
    this.radius = radius;
    Mission mission = meaning.mission();
    boolean endless = mission.steps() == 0;
    int last = steps + (endless && !meaning.problem().constraints().isEmpty() ? Meaning.TAIL : 0);
    x = variables(last + 1, mission.state().length);
    u = variables(steps, mission.previous().length);
    for (int r = 0; r < x[0].length; r++) {
      x[0][r].level(mission.state()[r]);
    }
    for (int k = 0; k < last; k++) {
      addStep(k, k >= steps);
    }
    for (int r = 0; r < meaning.endRows().length; r++) {
      add(model.addExpression().level(meaning.endValues()[r]), 1, meaning.endRows()[r], x, steps);
    }
    for (int k = 0; k <= last; k++) {
      for (Constraint each : meaning.problem().constraints()) {
        if (meaning.counts(each, k)) {
          addConstraint(each, k);
        }
      }
    }
    for (int k = 0; k < steps + (endless ? 1 : 0); k++) {
      limitChanges(k);
    }
  }

  /** The least value of plans of that length, infinity if there is none, or NaN if ojAlgo fails. */
  static double least(Meaning meaning, int steps, Aim aim, double radius) {
    ExpressionsBasedModel model = new Textbook(meaning, steps, aim, radius).model;
    model.options.time_abort = 5_000;
    Optimisation.Result result = model.minimise();
    if (result.getState() == Optimisation.State.INFEASIBLE) {
      return INF;
    }
    return result.getState().isOptimal() && model.validate(result, NumberContext.of(8, 7))
        ? result.getValue()
        : Double.NaN;
  }

  private Variable[][] variables(int steps, int each) {
    return Stream.generate(
            () -> Stream.generate(model::addVariable).limit(each).toArray(Variable[]::new))
        .limit(steps)
        .toArray(Variable[][]::new);
  }

  private static void add(
      Expression row, double factor, double[] entries, Variable[][] of, int step) {
    for (int i = 0; i < entries.length && step >= 0 && step < of.length; i++) {
      if (Math.abs(entries[i]) > 1e-14) {
        row.add(of[step][i], factor * entries[i]);
      }
    }
  }

  private Variable positive(double price) {
    return model.addVariable().lower(0).weight(price);
  }

  /** Takes a sum of corners from two rows, and adds its size to a third. */
  private void addPolygon(Expression first, Expression second, Expression size, double price) {
    for (int j = 0; j < CORNERS; j++) {
      Variable corner = positive(price);
      first.add(corner, -radius * Math.cos(2 * Math.PI * (j + 0.3) / CORNERS));
      second.add(corner, -radius * Math.sin(2 * Math.PI * (j + 0.3) / CORNERS));
      size.add(corner, 1);
    }
  }

  private void addStep(int k, boolean idle) {
    Meaning.Now now = meaning.at(k);
    RealMatrix a = now.a();
    if (idle) {
      // Rounding would grow in the modes that have been cancelled.
      RealMatrix rows = MatrixUtils.createRealMatrix(meaning.endRows());
      a = a.subtract(a.multiply(rows.transpose()).multiply(rows));
    }
    for (int r = 0; r < x[k].length; r++) {
      Expression row = model.addExpression().level(now.forcing()[r]).add(x[k + 1][r], 1);
      add(row, -1, a.getRow(r), x, k);
      add(row, -1, now.b().getRow(r), u, k);
    }
    double price = aim == Aim.COST ? meaning.price(k) : 0;
    if (!idle && meaning.grouped() > 0) {
      addPolygon(
          model.addExpression().level(0).add(u[k][0], 1),
          model.addExpression().level(0).add(u[k][1], 1),
          model.addExpression().upper(now.max()[0]),
          price * now.weights()[0]);
    }
    for (int i = meaning.grouped(); !idle && i < u[k].length; i++) {
      model
          .addExpression()
          .level(0)
          .add(u[k][i], 1)
          .add(positive(price * now.weights()[i]).upper(now.max()[i]), -1)
          .add(positive(price * now.weights()[i]).upper(-now.min()[i]), 1);
    }
  }

  private void limitChanges(int k) {
    double[] most = meaning.problem().inputChangeMax();
    for (int i = 0; i < most.length; i++) {
      double before = k == 0 ? meaning.mission().previous()[i] : 0;
      double[] unit = new double[most.length];
      unit[i] = 1;
      Expression row = model.addExpression().lower(before - most[i]).upper(before + most[i]);
      add(row, 1, unit, u, k);
      add(row, -1, unit, u, k - 1);
    }
  }

  private void addConstraint(Constraint limit, int k) {
    boolean hard = limit.penalty().isEmpty();
    RealMatrix motion = MatrixUtils.createRealIdentityMatrix(x[0].length);
    double[] drift = new double[x[0].length];
    for (int ahead = 0; ahead <= limit.coastSteps() && (hard || aim == Aim.COST); ahead++) {
      double[] coasted = drift;
      double known =
          IntStream.range(0, limit.state().length)
              .mapToDouble(i -> limit.state()[i] * coasted[i])
              .sum();
      Expression row = model.addExpression();
      limit.min().ifPresent(min -> row.lower(min - known));
      limit.max().ifPresent(max -> row.upper(max - known));
      add(row, 1, ahead == 0 ? limit.state() : motion.preMultiply(limit.state()), x, k);
      add(row, 1, limit.input(), u, k);
      if (!limit.norm().isEmpty()) {
        addPolygon(term(limit.norm().get(0), k), term(limit.norm().get(1), k), row, 0);
      }
      if (!hard || aim == Aim.VIOLATION) {
        double price = meaning.price(k) * limit.penalty().orElse(1);
        row.add(positive(price), 1).add(positive(price), -1);
      }
      Meaning.Now now = meaning.at(k + ahead);
      motion = now.a().multiply(motion);
      double[] moved = now.a().operate(drift);
      drift =
          IntStream.range(0, moved.length).mapToDouble(r -> moved[r] + now.forcing()[r]).toArray();
    }
  }

  private Expression term(Term term, int k) {
    Expression row = model.addExpression().level(-term.offset());
    add(row, 1, term.state(), x, k);
    add(row, 1, term.input(), u, k);
    return row;
  }
}
