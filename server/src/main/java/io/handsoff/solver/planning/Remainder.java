package io.handsoff.solver.planning;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is left of an earlier plan that many steps after its start, from which a search can begin.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public record Remainder(Proof proof, long age) {

  /**
   * The inputs and the multipliers from that step on, as a guess at the plan of other stages. Null
   * if none is left.
   */
  @Nullable Candidate in(Stages stages, Budget budget) {
    Stages before = proof.stages();
    Multipliers all = proof.plan().multipliers();
    if (age >= Math.max(proof.horizon(), all.steps()) || before.isEndless() != stages.isEndless()) {
      return null;
    }
    int gone = (int) age;
    int m = stages.inputs();
    int steps = stages.isEndless() ? Math.max(0, proof.length() - gone) : stages.steps();
    double[] efforts =
        gone >= proof.horizon()
            ? new double[steps * m]
            : Arrays.copyOfRange(proof.plan().efforts(), gone * m, (gone + steps) * m);
    if (before.at(Math.max(gone, before.junction())).frame() != stages.at(stages.junction()).frame()
        || all.end().length > stages.end().rows().length) {
      return new Candidate(efforts, Vectors.NONE, Multipliers.NONE);
    }
    double[] y = growing(gone, budget);
    List<Multipliers.OfLimit> left = new ArrayList<>();
    for (Multipliers.OfLimit each : all.limits()) {
      Limit limit = before.at(each.step()).limits()[each.limit()];
      if (each.step() == gone && !limit.seesInput() && gone >= before.junction()) {
        // This state is now given, so its multiplier becomes part of what z is worth.
        double[] row = Vectors.scaled(each.value(), Arrays.copyOf(limit.state(), stages.states()));
        Matrices.addTimes(
            row,
            1,
            each.along(),
            Matrices.mapRows(
                each.along().length, j -> Arrays.copyOf(limit.norm()[j].state(), row.length)));
        Vectors.addTo(y, 1, before.at(gone).frame().row(row));
      } else if (each.step() >= gone
          && stages.applies(limit, each.step() - gone)
          && (stages.isEndless() || each.step() - gone <= stages.steps())) {
        left.add(
            new Multipliers.OfLimit(each.step() - gone, each.limit(), each.value(), each.along()));
      }
    }
    return new Candidate(efforts, proof.plan().last(), new Multipliers(y, all.end(), left));
  }

  /** What z is worth at a later step. */
  private double[] growing(int step, Budget budget) {
    Stages before = proof.stages();
    double[] y = Arrays.copyOf(proof.plan().multipliers().growing(), before.growing());
    if (step <= before.junction() || y.length == 0) {
      return y;
    }
    if (before.table() == null || !proof.plan().multipliers().limits().isEmpty()) {
      return Arrays.copyOf(proof.costates(step, budget).at(step), y.length);
    }
    budget.spend((long) step * (y.length * y.length + 20));
    for (int k = 0; k < step; k++) {
      y = Matrices.times(y, Objects.requireNonNull(before.table()).part().inverseA());
    }
    return y;
  }
}
