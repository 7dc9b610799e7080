package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Stats;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The textbook problem of the paper's Example 1: the whole state is at the target after N steps.
 *
 * <p>The anti-stable rows look back to step 0 and the stable rows forward to step N, so no power
 * grows and A may be singular.
 */
final class Baseline {
  /** The share of each row's terms that the final state may keep. */
  private static final double MISS = 1e-8;

  private final PreparedPlant plant;
  private final int steps;
  private final double[][] stable;
  private final double[][] finalState;
  private final double[][] rows;
  private final double[][] combination;
  private final @Nullable ColumnTable table;

  Baseline(PlantColumns tables, int steps, Budget budget) {
    plant = tables.plant();
    this.steps = steps;
    int n = plant.checked().states();
    int inputs = plant.checked().inputs();
    Fields.requireAtMost(
        "options.horizon",
        steps,
        Columns.maxSteps(n, inputs, plant.alpha(), tables.limits()),
        "steps for the whole state");
    budget.reserve(8L * (2 * n + 2) * steps * inputs);
    AntiStablePart part = plant.part();
    Plant discrete = plant.checked().discrete();
    double[][] stableRows = plant.stableRows();
    stable =
        Matrices.scaled(
            plant.alpha(),
            Matrices.product(budget, stableRows, discrete.a(), plant.stableColumns()));
    finalState = Matrices.product(budget, Matrices.power(stable, steps, budget), stableRows);
    rows = new double[n][steps * inputs];
    double[][] early = part.drive();
    double[][] late = stableDrive(budget);
    for (int k = 0; k < steps; k++) {
      for (int r = 0; r < early.length; r++) {
        System.arraycopy(early[r], 0, rows[r], k * inputs, inputs);
      }
      for (int r = 0; r < late.length; r++) {
        System.arraycopy(late[r], 0, rows[early.length + r], (steps - 1 - k) * inputs, inputs);
      }
      early = Matrices.product(budget, part.inverseA(), early);
      late = Matrices.product(budget, stable, late);
    }
    RowBasis basis = RowBasis.of(rows, budget);
    combination = basis.combination();
    table = combination.length == 0 ? null : ColumnTable.of(basis.rows(), inputs, plant.alpha());
  }

  /** B_s, with zero for what is only rounding, which would otherwise pass for a hold on a mode. */
  private double[][] stableDrive(Budget budget) {
    double[][] b =
        Matrices.transpose(plant.checked().actuators().perFuel(plant.checked().discrete().b()));
    budget.spend((long) b.length * b[0].length * b[0].length);
    return Matrices.mapRows(
        stable.length,
        r ->
            Arrays.stream(b)
                .mapToDouble(
                    input -> {
                      double gain = Vectors.dot(plant.stableRows()[r], input);
                      return Math.abs(gain)
                              > 1e-13 * Vectors.absoluteDot(plant.stableRows()[r], input)
                          ? plant.alpha() * gain
                          : 0;
                    })
                .toArray());
  }

  Finding find(Steering steering, double[] deviation, EngineKind engine, Budget budget) {
    double[] wanted =
        DoubleStream.concat(
                Arrays.stream(plant.part().rhs(deviation)),
                Arrays.stream(Matrices.times(finalState, deviation)).map(x -> -x))
            .toArray();
    double[] rhs = Matrices.times(combination, wanted);
    Stats stats = new Stats(steps, null, 0);
    Candidate candidate = Candidate.idle(rhs.length);
    if (!Programme.isInRange(rhs)) {
      return noPlan(steering, deviation, new double[0], stats, budget);
    }
    if (table != null && Vectors.maxAbs(rhs) > 0) {
      Attempts attempts =
          new Attempts(
              engine,
              DualPoint.origin(new Programme(table, steps, steering.bounds(), rhs), budget),
              budget);
      Engine.Result result = attempts.solve();
      stats = attempts.stats();
      if (result instanceof Engine.Result.Unbounded ray) {
        return noPlan(steering, deviation, efforts(table, ray.direction(), rhs), stats, budget);
      }
      if (!(result instanceof Engine.Result.Solved solved)) {
        return Finding.Unplanned.illConditioned(
            "no engine's plan for the whole state passed the certificate", stats);
      }
      candidate = solved.candidate();
    }
    if (!meetsEveryRow(candidate, wanted, deviation)) {
      return noPlan(steering, deviation, new double[0], stats, budget);
    }
    boolean free = candidate.columns().length == 0;
    return new Finding.Planned(
        candidate,
        free,
        free
            ? ""
            : "These inputs bring the whole state to the target in "
                + steps
                + " steps. The default horizon rule lets the stable modes decay by themselves, which may cost less.",
        stats);
  }

  /** The programme leaves out rows that repeat others, whose right-hand side may still differ. */
  private boolean meetsEveryRow(Candidate candidate, double[] wanted, double[] deviation) {
    int antiStable = plant.part().size();
    for (int r = 0; r < rows.length; r++) {
      double left = wanted[r];
      double terms =
          r < antiStable
              ? Vectors.norm(Arrays.copyOf(wanted, antiStable))
              : Vectors.absoluteDot(plant.stableRows()[r - antiStable], deviation);
      for (int n = 0; n < candidate.columns().length; n++) {
        left -= rows[r][candidate.columns()[n]] * candidate.values()[n];
      }
      if (!(Math.abs(left)
          <= MISS * (terms + Vectors.norm(rows[r]) * Vectors.norm(candidate.values())))) {
        return false;
      }
    }
    return true;
  }

  /**
   * The anti-stable modes come first. Pushing for the stable ones, which would decay anyway, can
   * carry the others out of reach.
   */
  private double[] resisting(double[] deviation, double[] forWholeState) {
    double[] rhs = plant.part().rhs(Vectors.unitMax(deviation));
    return Vectors.maxAbs(rhs) > 0
        ? plant.effortAgainst(Vectors.unit(plant.part().direction(rhs)), deviation)
        : forWholeState;
  }

  private double[] efforts(ColumnTable table, double[] direction, double[] rhs) {
    double[] efforts = new double[table.inputs()];
    for (int i = 0; i < efforts.length; i++) {
      double gain = Vectors.dot(direction, table.column(i));
      if (Math.abs(gain) > 1e-11 * table.norm(i)) {
        efforts[i] =
            Vectors.dot(direction, rhs) / (gain * plant.checked().actuators().weights()[i]);
      }
    }
    return efforts;
  }

  private Finding noPlan(
      Steering steering, double[] deviation, double[] efforts, Stats stats, Budget budget) {
    Reach reach = Vectors.isFinite(deviation) ? steering.reach(deviation, budget) : Reach.UNLIMITED;
    return reach.isLost()
        ? steering.infeasible(reach, deviation, stats)
        : new Finding.Unplanned(
            Outcome.HORIZON_TOO_SHORT,
            "No plan brings the whole state to the target in "
                + steps
                + " steps: raise the horizon, or use the default rule, which lets the stable modes decay by themselves.",
            new double[0],
            resisting(deviation, efforts),
            stats);
  }

  /** The multipliers of the anti-stable rows, and so of z. */
  double[] antiStableMultipliers(double[] multipliers) {
    return Arrays.copyOf(Matrices.times(multipliers, combination), plant.part().size());
  }

  /** Adds the stable modes' share to the costates q(1) ... q(N). */
  void addStableCostates(double[] multipliers, double[][] costates, Budget budget) {
    if (table == null) {
      return;
    }
    double[] costate =
        Arrays.copyOfRange(
            Matrices.times(multipliers, combination), plant.part().size(), rows.length);
    for (int k = steps - 1; k >= 0; k--) {
      budget.spend(2L * rows.length * rows.length);
      Vectors.addTo(costates[k], -1, Matrices.times(costate, plant.stableRows()));
      costate = Matrices.times(costate, stable);
    }
  }

  long bytes() {
    return 2 * Matrices.bytes(rows, stable, finalState) + Matrices.bytes(combination);
  }
}
