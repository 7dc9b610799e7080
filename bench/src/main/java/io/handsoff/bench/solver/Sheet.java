package io.handsoff.bench.solver;

import io.handsoff.bench.solver.LinearProgramme.Cone;
import io.handsoff.bench.solver.LinearProgramme.Range;
import io.handsoff.bench.solver.LinearProgramme.Variable;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sparse programme in the making, together with the point that one plan is in it. Each row and
 * cone is scaled so that its largest weight is 1.
 */
final class Sheet {
  private final List<Variable> variables = new ArrayList<>();
  private final List<Range> rows = new ArrayList<>();
  private final List<Cone> cones = new ArrayList<>();
  private double[] point = new double[64];

  /** A new variable. Its bounds, price and value in the plan are in the user's units. */
  Affine variable(double unit, double lower, double upper, double price, double value) {
    int index = variables.size();
    variables.add(new Variable(lower / unit, upper / unit, price * unit));
    point = index < point.length ? point : Arrays.copyOf(point, 2 * index);
    point[index] = value / unit;
    return Affine.of(index, unit);
  }

  /** What the plan makes of a sum. */
  double value(Affine sum) {
    return sum.at(point);
  }

  /** The plan's values of the variables. */
  double[] point() {
    return Arrays.copyOf(point, variables.size());
  }

  /** Adds a row, or a bound if it has only one variable. */
  void require(Affine sum, double lower, double upper) {
    double unit = Vectors.maxAbs(sum.weights());
    double least = (lower - sum.constant()) / unit;
    double most = (upper - sum.constant()) / unit;
    if (sum.variables().length > 1) {
      rows.add(new Range(sum.variables(), Vectors.scaled(1 / unit, sum.weights()), least, most));
    } else if (sum.variables().length == 1) {
      boolean up = sum.weights()[0] > 0;
      Variable old = variables.get(sum.variables()[0]);
      variables.set(
          sum.variables()[0],
          new Variable(
              Math.max(old.lower(), up ? least : -most),
              Math.min(old.upper(), up ? most : -least),
              old.cost()));
    }
  }

  /** Keeps the 2-norm of some terms within a bound. */
  void requireNorm(List<Affine> terms, Affine bound) {
    List<Affine> all = Stream.concat(Stream.of(bound), terms.stream()).toList();
    double unit = all.stream().mapToDouble(sum -> Vectors.maxAbs(sum.weights())).max().orElse(0);
    if (unit > 0) {
      cones.add(new Cone(all.stream().map(sum -> sum.over(unit)).toList()));
    }
  }

  /** The programme, with its costs scaled so that the variables of the plan cost 1 on average. */
  LinearProgramme programme(double optimum) {
    double used =
        IntStream.range(0, variables.size())
            .filter(j -> variables.get(j).cost() > 0)
            .mapToDouble(j -> point[j])
            .sum();
    List<Variable> scaled =
        variables.stream()
            .map(v -> new Variable(v.lower(), v.upper(), v.cost() * used / optimum))
            .toList();
    return new LinearProgramme(scaled, rows, cones, x -> accepts(x, optimum));
  }

  /** Whether x is feasible, and costs the optimum. NaN does neither. */
  boolean accepts(double[] x, double optimum) {
    double cost = 0;
    double breach = 0;
    for (int j = 0; j < x.length; j++) {
      Variable variable = variables.get(j);
      cost += variable.cost() * x[j];
      breach = Math.max(breach, Math.max(variable.lower() - x[j], x[j] - variable.upper()));
    }
    for (Range row : rows) {
      double value = new Affine(0, row.variables(), row.weights()).at(x);
      breach = Math.max(breach, Math.max(row.lower() - value, value - row.upper()));
    }
    for (Cone cone : cones) {
      double[] terms = cone.entries().stream().skip(1).mapToDouble(sum -> sum.at(x)).toArray();
      breach = Math.max(breach, Vectors.norm(terms) - cone.entries().get(0).at(x));
    }
    return breach <= Judge.TOLERANCE && Math.abs(cost - optimum) <= Judge.TOLERANCE * optimum;
  }
}
