package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One field of a problem, and the values that phases give it instead. Equal values count as one.
 */
final class PhasedField {

  private record Content(double[][] rows) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Content content && Arrays.deepEquals(rows, content.rows);
    }

    @Override
    public int hashCode() {
      return Arrays.deepHashCode(rows);
    }
  }

  private final String name;
  private final String ownField;
  private final List<double[][]> values = new ArrayList<>();

  /** Per value, the first phase that gives it. */
  private final List<Integer> givers = new ArrayList<>();

  /** Per phase, its value. */
  private final int[] ids;

  final Coverage coverage;

  /**
   * The field of that name, whose own value is in the parent and gets the id 0. A vector is one
   * row.
   */
  PhasedField(
      String parent,
      String name,
      double[][] own,
      Problem problem,
      Function<Phase, double[][]> value,
      Budget budget) {
    this.name = name;
    ownField = parent + "." + name;
    values.add(own);
    givers.add(-1);
    ids = new int[problem.phases().size()];
    Map<Content, Integer> known = new HashMap<>();
    List<@Nullable Steps> steps = new ArrayList<>();
    for (int p = 0; p < ids.length; p++) {
      Phase phase = problem.phases().get(p);
      double[][] given = value.apply(phase);
      steps.add(given.length == 0 ? null : phase.steps());
      if (given.length > 0) {
        budget.spend(100 + Matrices.bytes(given));
        if (known.isEmpty()) {
          known.put(new Content(own), 0);
        }
        ids[p] = known.computeIfAbsent(new Content(given), content -> values.size());
        if (ids[p] == values.size()) {
          values.add(given);
          givers.add(p);
        }
      }
    }
    coverage = new Coverage(steps, (int) problem.period(), 1, budget);
  }

  static double[][] row(double[] vector) {
    return vector.length == 0 ? new double[0][] : new double[][] {vector};
  }

  int count() {
    return values.size();
  }

  /** The id of the value at a step. */
  int at(long step) {
    int[] phases = coverage.at(step);
    return phases.length == 0 ? 0 : ids[phases[0]];
  }

  double[][] matrix(int id) {
    return values.get(id);
  }

  double[] vector(int id) {
    return values.get(id).length == 0 ? Vectors.NONE : values.get(id)[0];
  }

  /** Where the request has that value. */
  private String field(int id) {
    return id == 0 ? ownField : "problem.phases[" + givers.get(id) + "]." + name;
  }

  Actuators.Given given(int id) {
    return new Actuators.Given(field(id), vector(id));
  }

  long bytes() {
    return coverage.bytes()
        + 4L * ids.length
        + values.stream().mapToLong(value -> 32 + Matrices.bytes(value)).sum();
  }
}
