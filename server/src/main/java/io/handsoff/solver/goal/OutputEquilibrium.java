package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, among the equilibria that have given outputs and keep the constraints, one whose trim
 * costs least. That is a programme of one step, in which the states are inputs that cost next to
 * nothing.
 */
final class OutputEquilibrium {
  /** What a state costs beside an input that does as much. It only breaks ties, toward zero. */
  private static final double STATE_COST = 1e-9;

  private final CheckedPlant plant;
  private final Target target;
  private final Budget budget;
  private final double[] least;
  private final Actuators actuators;

  /** The equations, over the fuel and then the states. */
  private final double[][] equations;

  private final double[] wanted;

  /** The size of a unit of each column. */
  private final double[] units;

  private OutputEquilibrium(CheckedPlant plant, Target target, Budget budget) {
    this.plant = plant;
    this.target = target;
    this.budget = budget;
    int n = plant.states();
    int m = plant.inputs();
    actuators =
        target.trim().length == 0
            ? plant.actuators()
            : plant.actuators().within(target.trim(), target.trim());
    least = actuators.clamp(new double[m]);
    double[][] drift = new Balance(plant, new double[n], budget).drift();
    double[][] b = plant.given().b();
    double[] pull =
        Vectors.plus(Matrices.times(b, least), 1, Arrays.copyOf(plant.given().forcing(), n));
    wanted = Vectors.joined(Vectors.scaled(-1, pull), target.outputs());
    double push = Matrices.norm1(plant.actuators().perFuel(b));
    double[] pulls = Matrices.columnSums(drift);
    double usual = Vectors.maxAbs(pulls) > 0 ? Vectors.maxAbs(pulls) : 1;
    units =
        IntStream.range(0, m + n)
            .mapToDouble(
                j ->
                    j < m
                        ? 1 / actuators.weights()[j]
                        : (push > 0 ? push : 1) / (pulls[j - m] > 0 ? pulls[j - m] : usual))
            .toArray();
    equations =
        Matrices.mapRows(
            wanted.length,
            r -> r < n ? row(b[r], drift[r]) : row(new double[0], target.outputMatrix()[r - n]));
  }

  /** The equilibrium for a target whose outputs have been checked. */
  static Setpoint of(
      CheckedPlant plant, Target target, Constraints constraints, String field, Budget budget) {
    OutputEquilibrium search = new OutputEquilibrium(plant, target, budget);
    Setpoint found = search.cheapest(List.of());
    if (found == null) {
      throw Fields.refusal(
          field + ".outputs",
          "are %s, which no equilibrium has %s: choose others, widen the input bounds, or give an arrival_step to pass through them",
          Fields.show(target.outputs()),
          target.trim().length == 0 ? "within the input bounds" : "with this trim");
    }
    List<Inequality> kept = new ArrayList<>();
    for (Inequality broken; (broken = constraints.brokenBy(found, true)) != null; ) {
      boolean again = kept.contains(broken);
      kept.add(broken);
      found = again ? null : search.cheapest(kept);
      if (found == null) {
        throw Fields.refusal(
            field + ".outputs",
            "are %s, and no equilibrium with them keeps %s beside the other constraints: choose others, or loosen it",
            Fields.show(target.outputs()),
            constraints.describe(broken.constraint()));
      }
    }
    return found;
  }

  private double[] row(double[] input, double[] state) {
    double[] row =
        Vectors.joined(Arrays.copyOf(input, least.length), Arrays.copyOf(state, plant.states()));
    Arrays.setAll(row, j -> row[j] * units[j]);
    return row;
  }

  private @Nullable Setpoint cheapest(List<Inequality> kept) {
    Programme programme = programme(kept);
    if (!Programme.isInRange(programme.rhs())
        || !(Engine.of(EngineKind.DUAL_SIMPLEX).solve(DualPoint.origin(programme, budget), budget)
            instanceof Engine.Result.Solved solved)) {
      return null;
    }
    int m = least.length;
    double[] trim = least.clone();
    double[] state = new double[plant.states()];
    Candidate found = solved.candidate();
    for (int n = 0; n < found.before(units.length); n++) {
      int j = found.columns()[n];
      double value = found.values()[n] * units[j];
      if (j >= m) {
        state[j - m] = value;
      } else {
        trim[j] =
            actuators.clamp(
                j, found.atBound()[n] ? value * Double.POSITIVE_INFINITY : least[j] + value);
      }
    }
    return hasOutputs(state) && Equilibria.holds(plant, state, trim, budget)
        ? Setpoint.of(state, trim, plant.actuators())
        : null;
  }

  private Programme programme(List<Inequality> kept) {
    RowBasis basis = RowBasis.of(equations, budget);
    Bounds room = Bounds.around(least, actuators);
    double[] free = Vectors.filled(plant.states(), Double.POSITIVE_INFINITY);
    double[] costs =
        Vectors.joined(Vectors.filled(least.length, 1), Vectors.filled(free.length, STATE_COST));
    double[][] rows = new double[kept.size()][];
    double[] limits = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      double[] row = row(kept.get(r).input(), kept.get(r).state());
      rows[r] = Arrays.copyOf(Vectors.unit(row), row.length + rows.length);
      limits[r] =
          (kept.get(r).bound() - Vectors.dot(kept.get(r).input(), least)) / Vectors.norm(row);
    }
    return new Programme(
            basis.rows().length == 0
                ? ColumnTable.empty(1, units.length, 1)
                : ColumnTable.of(basis.rows(), units.length, 1),
            1,
            new Bounds(
                Vectors.joined(room.lower(), Vectors.scaled(-1, free)),
                Vectors.joined(room.upper(), free),
                costs,
                costs),
            Matrices.times(basis.combination(), wanted))
        .withRows(rows, limits, Vectors.filled(rows.length, Double.POSITIVE_INFINITY), budget);
  }

  /** The programme leaves out equations that repeat others, whose right-hand side may differ. */
  private boolean hasOutputs(double[] state) {
    return IntStream.range(0, target.outputs().length)
        .allMatch(
            r -> {
              double[] row = target.outputMatrix()[r];
              return Math.abs(Vectors.dot(row, state) - target.outputs()[r])
                  <= NINE_DIGITS * Vectors.absoluteDot(row, state)
                      + 64 * Vectors.EPSILON * Vectors.maxAbs(row) * Vectors.maxAbs(state);
            });
  }
}
