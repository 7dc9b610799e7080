package io.handsoff.solver.loop.estimation;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.dynamics.Uncontrollable;
import io.handsoff.solver.dynamics.Unobservable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whether the outputs show every load, and every mode that does not decay. */
final class Observability {
  private Observability() {}

  /**
   * Refuses sensors that do not.
   *
   * @param unknown per input, whether its load has to be found
   */
  static void require(Timetable plant, double[][] c, IntPredicate unknown, Budget budget) {
    int n = plant.states();
    CheckedPlant[] cycle =
        plant.period() > 1 ? plant.cycle(budget) : new CheckedPlant[] {plant.steady()};
    // The load of a thruster that has failed does no harm.
    int[] loads =
        IntStream.range(0, plant.inputs())
            .filter(unknown.and(i -> Arrays.stream(cycle).anyMatch(step -> pushes(step, i))))
            .toArray();
    budget.reserve(96L * (n + loads.length) * (n + loads.length));
    Uncontrollable unseen = Unobservable.largest(withLoads(cycle[0], loads), c, budget);
    if (lasts(unseen) && cycle.length > 1) {
      unseen = overPeriod(cycle, c, loads, budget);
    }
    if (unseen != null && !unseen.decays()) {
      List<Integer> states =
          unseen.states().stream().map(i -> i < n ? i : n + loads[i - n]).toList();
      throw Fields.refusal(
          "sensors.c",
          "does not show a mode at %s that does not decay, in %s: add an output that sees it%s",
          Fields.show(unseen.mode()),
          new Uncontrollable(unseen.mode(), states).where(n),
          states.stream().anyMatch(i -> i >= n)
              ? ", or give one of those loads no drift and no variance"
              : "");
    }
  }

  private static boolean lasts(@Nullable Uncontrollable unseen) {
    return unseen != null && !unseen.decays();
  }

  private static boolean pushes(CheckedPlant step, int input) {
    return Arrays.stream(step.discrete().b()).anyMatch(row -> row[input] != 0);
  }

  /** What one step hides, the others may show: a period is one step, with all of their outputs. */
  private static @Nullable Uncontrollable overPeriod(
      CheckedPlant[] cycle, double[][] c, int[] loads, Budget budget) {
    int size = c[0].length + loads.length;
    double[][] padded = Matrices.mapRows(c.length, r -> Arrays.copyOf(c[r], size));
    double[][] product = Matrices.identity(size);
    double[][] seen = {};
    for (CheckedPlant step : cycle) {
      double[][] rows = Matrices.stacked(seen, Matrices.product(budget, padded, product));
      seen = Matrices.transpose(Decompositions.gramRoot(rows, budget));
      product = Matrices.product(budget, withLoads(step, loads), product);
    }
    return Unobservable.largest(product, seen, budget);
  }

  /** One step of the state and some loads together. */
  private static double[][] withLoads(CheckedPlant step, int[] loads) {
    int n = step.states();
    double[][] a = Matrices.identity(n + loads.length);
    for (int i = 0; i < n; i++) {
      a[i] =
          Vectors.joined(
              step.discrete().a()[i],
              Vectors.select(step.discrete().b()[i], loads, loads.length, loads.length));
    }
    return a;
  }
}
