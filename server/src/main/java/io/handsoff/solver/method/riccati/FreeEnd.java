package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Finds the multipliers that make a growing mode worth nothing at a free end. Over a long window
 * they are far below the accuracy of the central path. Any limit with two sides can take them, at
 * next to no loss.
 */
final class FreeEnd {

  /** Each pass removes the rounding of the one before, until the least of numbers is reached. */
  private static final int PASSES = 24;

  private FreeEnd() {}

  /** The multipliers, with what is left of the costate of z put on the limits of the last steps. */
  static Multipliers settled(Stages stages, Multipliers given, Budget budget) {
    List<Multipliers.OfLimit> units =
        stages.end().pinned() || stages.growing() == 0 ? List.of() : lastLimits(stages);
    Multipliers settled = given;
    for (int pass = 0; pass < PASSES && !units.isEmpty(); pass++) {
      Costates costates = costates(stages, settled, budget);
      if (costates.ignoresTheEnd() || !Vectors.isFinite(costates.slip())) {
        break;
      }
      double[][] effects =
          units.stream()
              .map(
                  unit ->
                      costates(
                              stages,
                              new Multipliers(Vectors.NONE, Vectors.NONE, List.of(unit)),
                              budget)
                          .slip())
              .toArray(double[][]::new);
      double[] changes =
          new SingularValueDecomposition(new Array2DRowRealMatrix(effects, false).transpose())
              .getSolver()
              .solve(new ArrayRealVector(Vectors.scaled(-1, costates.slip()), false))
              .toArray();
      settled = changed(settled, units, changes);
    }
    return settled;
  }

  private static Costates costates(Stages stages, Multipliers multipliers, Budget budget) {
    return budget.briefly(() -> new Costates(stages, multipliers, stages.steps(), budget));
  }

  /** A unit multiplier for each limit of two sides, over as many steps as can see all of z. */
  private static List<Multipliers.OfLimit> lastLimits(Stages stages) {
    List<Multipliers.OfLimit> units = new ArrayList<>();
    for (int k = Math.max(1, stages.steps() - stages.growing() + 1); k <= stages.steps(); k++) {
      Limit[] limits = stages.at(k).limits();
      for (int l = 0; l < limits.length; l++) {
        if (limits[l].seesState()
            && stages.applies(limits[l], k)
            && Double.isFinite(limits[l].max() - limits[l].min())) {
          units.add(new Multipliers.OfLimit(k, l, 1, Vectors.NONE));
        }
      }
    }
    return units;
  }

  private static Multipliers changed(
      Multipliers given, List<Multipliers.OfLimit> units, double[] changes) {
    TreeSet<Multipliers.OfLimit> all = new TreeSet<>(Multipliers.IN_ORDER);
    all.addAll(given.limits());
    for (int j = 0; j < changes.length; j++) {
      Multipliers.OfLimit unit = units.get(j);
      Multipliers.OfLimit known = all.floor(unit);
      double before = known != null && all.remove(unit) ? known.value() : 0;
      all.add(
          new Multipliers.OfLimit(unit.step(), unit.limit(), before + changes[j], Vectors.NONE));
    }
    return new Multipliers(given.growing(), given.end(), List.copyOf(all));
  }
}
