package io.handsoff.solver.method;

import static io.handsoff.solver.numerics.Tolerances.NEGLIGIBLE;

import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * What each effort is worth to one unit multiplier, which is how much it moves that multiplier's
 * row. Where the plant stays as it is, this depends only on the steps between the two, so it is
 * worked out once.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Responses {

  /** One side of a limit's response, as far as it has been asked for. Both sides decay. */
  private final class Side {
    private final double[][] step;
    private final double[][] drive;
    private double[] costate;
    private double[] entries = {};

    Side(double[] first, double[][] step, double[][] drive) {
      costate = first;
      this.step = step;
      this.drive = drive;
    }

    double[] entries(int steps) {
      int m = stages.inputs();
      int done = entries.length / m;
      if (steps > done) {
        int roomy = Math.max(steps, done + done / 2);
        budget.reserve(8L * (roomy - done) * m);
        budget.spend((long) (roomy - done) * costate.length * (costate.length + m));
        entries = Arrays.copyOf(entries, roomy * m);
        for (int k = done; k < roomy && Vectors.maxAbs(costate) > NEGLIGIBLE; k++) {
          double[] next = new double[costate.length];
          Matrices.addProduct(entries, k * m, costate, drive, 0, costate.length);
          Matrices.addProduct(next, 0, costate, step, 0, costate.length);
          costate = next;
        }
      }
      return entries;
    }
  }

  private final Stages stages;
  private final Budget budget;

  /** The steps that are known to have the same matrices. */
  private int steady;

  /** Per limit, the response to earlier efforts through s, and to later ones through z. */
  private final IdentityHashMap<Limit, Side[]> sides = new IdentityHashMap<>();

  public Responses(Stages stages, Budget budget) {
    this.stages = stages;
    this.budget = budget;
  }

  /** Whether the first steps all have the same matrices. */
  static boolean isSteady(Stages stages, int steps) {
    Transition first = stages.at(0).step();
    for (int k = 1; k < steps; k++) {
      if (stages.at(k).step().a() != first.a() || stages.at(k).step().b() != first.b()) {
        return false;
      }
    }
    return first.from() == first.to();
  }

  /** The worth of the efforts of a horizon, by the costates of any stages. */
  static double[] of(Stages stages, Multipliers unit, int steps, Budget budget) {
    int span =
        stages.isEndless() ? Math.max(Math.max(steps, stages.junction()), unit.steps()) : steps;
    return budget.briefly(
        () ->
            Arrays.copyOf(
                new Costates(stages, unit, span, budget).worth(), steps * stages.inputs()));
  }

  /** The same for each row of z and of the end of steady stages, an input at a time. */
  static double[][] ofEnd(Stages stages, int steps, Budget budget) {
    Transition step = stages.at(0).step();
    int m = stages.inputs();
    int growing = stages.growing();
    double[][] end =
        Matrices.mapRows(stages.end().rows().length, r -> step.to().row(stages.end().rows()[r]));
    double[][] rows = Matrices.zeros(growing + end.length, steps * m);
    for (int i = 0; i < m; i++) {
      double[] early = Matrices.times(step.backDrive(), Vectors.axis(m, i));
      double[] late = Vectors.scaled(stages.alpha(), Matrices.times(step.b(), Vectors.axis(m, i)));
      Arrays.fill(late, 0, growing, 0);
      for (int k = 0; k < steps; k++) {
        budget.spend(
            (long) growing * growing
                + (end.length == 0 ? 0 : (long) late.length * (late.length + end.length))
                + 40);
        for (int r = 0; r < growing; r++) {
          rows[r][k * m + i] = early[r];
        }
        for (int r = 0; r < end.length; r++) {
          rows[growing + r][(steps - 1 - k) * m + i] = Vectors.dot(end[r], late);
        }
        double[] earlier = new double[growing];
        Matrices.addProduct(earlier, 0, 1 / stages.alpha(), step.back(), 0, growing, early, 0);
        early = earlier;
        double[] later = new double[late.length];
        Matrices.addProduct(
            later,
            0,
            stages.alpha(),
            step.a(),
            growing,
            end.length == 0 ? 0 : late.length,
            late,
            0);
        late = later;
      }
    }
    return rows;
  }

  /** How much each effort of a horizon raises a limit of some step, each times its alpha^k. */
  public double[] of(int step, int index, int steps) {
    steady =
        steady >= Math.max(steps, step) || !isSteady(stages, Math.max(steps, step))
            ? steady
            : Math.max(steps, step);
    if (steady < Math.max(steps, step)) {
      return Vectors.scaled(
          -1,
          of(
              stages,
              new Multipliers(
                  Vectors.NONE,
                  Vectors.NONE,
                  List.of(new Multipliers.OfLimit(step, index, 1, Vectors.NONE))),
              steps,
              budget));
    }
    int m = stages.inputs();
    Limit limit = stages.at(step).limits()[index];
    double[] row = new double[steps * m];
    budget.spend(row.length);
    if (limit.state().length > 0) {
      Side[] both = sides.computeIfAbsent(limit, this::sides);
      double[] past = both[0].entries(step);
      for (int i = 0; i < m; i++) {
        for (int k = 0; k < Math.min(step, steps); k++) {
          row[k * m + i] = past[(step - 1 - k) * m + i];
        }
      }
      if (step < steps) {
        System.arraycopy(both[1].entries(steps - step), 0, row, step * m, (steps - step) * m);
      }
    }
    for (int i = 0; i < limit.input().length; i++) {
      if (step < steps) {
        row[step * m + i] += limit.input()[i];
      }
      if (limit.limitsChange() && step > 0 && step <= steps) {
        row[(step - 1) * m + i] -= stages.alpha() * limit.input()[i];
      }
    }
    return row;
  }

  private Side[] sides(Limit limit) {
    Transition step = stages.at(0).step();
    double alpha = stages.alpha();
    double[] row = step.from().row(limit.state());
    double[] ofGrowing = Vectors.scaled(-1, Arrays.copyOf(row, stages.growing()));
    Arrays.fill(row, 0, ofGrowing.length, 0);
    return new Side[] {
      new Side(row, Matrices.scaled(alpha, step.a()), Matrices.scaled(alpha, step.b())),
      new Side(ofGrowing, Matrices.scaled(1 / alpha, step.back()), step.backDrive())
    };
  }
}
