package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Limit;
import io.handsoff.cli.scenario.Limit.Affine;
import io.handsoff.cli.scenario.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The room that a problem's hard limits leave the state: bands between two bounds, and balls. A
 * limit that holds at times counts as holding always, as on a thermostat without a clock.
 */
record Box(List<Side> sides) {
  /** The states for which |rows . x - centre| is at most 1. */
  record Side(RealMatrix rows, double[] centre) {
    /** 0 in the middle, and 1 on the limit. */
    double share(double[] x) {
      double[] off = Trajectory.minus(rows.operate(x), centre);
      return Math.sqrt(Trajectory.dot(off, off));
    }
  }

  /** It has no sides where no limit has a middle. */
  static Box of(List<Limit> limits) {
    List<Side> sides = new ArrayList<>();
    Map<List<Double>, double[]> bands = new LinkedHashMap<>();
    for (Limit limit : limits) {
      double[] row = limit.linear().state();
      if (!limit.isHard() || limit.hasInput() || limit.isWaypoint()) {
        continue;
      }
      if (limit.norm().isEmpty()) {
        double lead = Arrays.stream(row).filter(weight -> weight != 0).findFirst().orElseThrow();
        double[] bounds =
            bands.computeIfAbsent(
                Arrays.stream(row).mapToObj(weight -> weight / lead + 0.0).toList(),
                any -> new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
        bounds[0] = Math.max(bounds[0], (lead > 0 ? limit.min() : limit.max()) / lead);
        bounds[1] = Math.min(bounds[1], (lead > 0 ? limit.max() : limit.min()) / lead);
      } else if (Trajectory.peak(row) == 0 && limit.max() > 0) {
        List<Affine> terms = limit.norm().stream().filter(term -> term.state().length > 0).toList();
        sides.add(
            side(
                terms.stream().map(Affine::state).toArray(double[][]::new),
                terms.stream().mapToDouble(term -> -term.offset()).toArray(),
                limit.max()));
      }
    }
    bands.forEach(
        (row, bounds) -> {
          double half = (bounds[1] - bounds[0]) / 2;
          if (half > 0 && Double.isFinite(half)) {
            double[][] rows = {row.stream().mapToDouble(weight -> weight).toArray()};
            sides.add(side(rows, new double[] {bounds[0] + half}, half));
          }
        });
    return new Box(sides);
  }

  private static Side side(double[][] rows, double[] centre, double radius) {
    return new Side(
        MatrixUtils.createRealMatrix(rows).scalarMultiply(1 / radius),
        Arrays.stream(centre).map(x -> x / radius).toArray());
  }

  /** Those of all its sides, above one another. */
  RealMatrix rows() {
    return MatrixUtils.createRealMatrix(
        sides.stream()
            .flatMap(side -> Arrays.stream(side.rows.getData()))
            .toArray(double[][]::new));
  }

  /** The LQR to the equilibrium nearest its middle, which prices each side by its share squared. */
  Lqr toTheMiddle(DiscretePlant plant, double[] inputScale) {
    int n = plant.a().length;
    int m = inputScale.length;
    RealMatrix rows = rows();
    // (A - I) x + B u = -forcing, and rows . x = centre.
    RealMatrix equations = MatrixUtils.createRealMatrix(n + rows.getRowDimension(), n + m);
    equations.setSubMatrix(plant.a(), 0, 0);
    IntStream.range(0, n).forEach(i -> equations.addToEntry(i, i, -1));
    equations.setSubMatrix(plant.b(), 0, n);
    equations.setSubMatrix(rows.getData(), n, 0);
    double[] right =
        DoubleStream.concat(
                Arrays.stream(plant.forcing()).map(f -> -f),
                sides.stream().flatMapToDouble(side -> Arrays.stream(side.centre)))
            .toArray();
    RealVector rest =
        new SingularValueDecomposition(equations)
            .getSolver()
            .solve(MatrixUtils.createRealVector(right));
    return new Lqr(
        Lqr.gain(plant, rows, inputScale),
        rest.getSubVector(0, n).toArray(),
        rest.getSubVector(n, m).toArray());
  }
}
