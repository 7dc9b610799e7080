package io.handsoff.solver.method.condensed;

import static io.handsoff.solver.numerics.Tolerances.NEEDS_ROW;
import static io.handsoff.solver.numerics.Tolerances.NO_EXCESS;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses the few rows that pull a plan back inside its limits. */
final class Separation {

  /** Of a run of broken steps, the worst and about this many others get rows at once. */
  private static final int PER_RUN = 3;

  /** A run this short gets a row for every step. */
  private static final int SHORT_RUN = 8;

  /** A jump of an input, or a ride along a limit, gets rows for at most this many steps more. */
  private static final int LONGEST_RIDE = 32;

  /** Steps in a row that pass one side of a limit, and the worst of them as a share of its size. */
  private static final class Run {
    final Row first;
    int end;
    int worst;
    double share;
    double excess;

    Run(Row first) {
      this.first = first;
    }
  }

  private final Stages stages;
  private final Predicate<Row> known;
  private final Predicate<Row> binding;

  /** The choice beside the rows that there are, of which some have a multiplier. */
  Separation(Stages stages, Predicate<Row> known, Predicate<Row> binding) {
    this.stages = stages;
    this.known = known;
    this.binding = binding;
  }

  /** The rows to add, or null if a norm is passed, which no row can hold. */
  @Nullable List<Row> of(Trajectory path, Sizes sizes, Budget budget) {
    List<Run> runs = new ArrayList<>();
    Run[] open = {};

    double growth = 1;
    for (int k = 0; k <= path.steps(); k++, growth *= stages.alpha()) {
      Limit[] limits = stages.at(k).limits();
      budget.spend(limits.length * (stages.states() + stages.inputs() + 4L));
      open = open.length < limits.length ? Arrays.copyOf(open, limits.length) : open;
      for (int l = 0; l < limits.length; l++) {
        double value = path.value(limits[l], k);
        double excess = limits[l].excess(value);
        if (excess <= 0 || !stages.applies(limits[l], k)) {
          continue;
        }
        double share = excess / sizes.of(limits[l]);
        Row row = new Row(k, l, value > limits[l].max() ? 1 : -1);
        // The objective counts an excess alpha^k times.
        if (share <= 10 * NO_EXCESS || share * growth <= NEEDS_ROW || known.test(row)) {
          continue;
        }
        if (limits[l].isCone() || !Double.isFinite(share)) {
          return null;
        }
        Run run =
            open[l] != null && open[l].end == k && open[l].first.side() == row.side()
                ? open[l]
                : new Run(row);
        if (run != open[l]) {
          open[l] = run;
          runs.add(run);
        }
        run.end = k + 1;
        if (share > run.share) {
          run.share = share;
          run.excess = excess;
          run.worst = k;
        }
      }
    }
    return runs.isEmpty() ? List.of() : choose(runs, path.steps());
  }

  /**
   * The worst runs come first. Where many limits are passed at one step, a few of them do for all.
   */
  private List<Row> choose(List<Run> runs, int last) {
    runs.sort(Comparator.comparingDouble(run -> -run.share));
    List<Row> fresh = new ArrayList<>();
    int[] taken = new int[last + 1];
    for (Run run : runs) {
      if (taken[run.worst]++ > stages.inputs() || fresh.size() > 2 * LONGEST_RIDE) {
        continue;
      }
      Limit limit = stages.at(run.worst).limits()[run.first.limit()];
      int length = run.end - run.first.step();
      int stride = length <= SHORT_RUN ? 1 : (length + PER_RUN - 1) / PER_RUN;
      int ramp =
          limit.limitsChange() ? (int) Math.min(LONGEST_RIDE, run.excess / limit.max() / 2) : 0;
      // A plan that rides a limit and passes it next tends to go on doing so.
      int from = Math.max(0, run.first.step() - Math.max(ramp, riding(run.first.at(run.end), 1)));
      int to =
          Math.min(
              last + 1, run.end + Math.max(ramp, riding(run.first.at(run.first.step() - 1), -1)));
      for (int k = from; k < to; k++) {
        Limit[] limits = stages.at(k).limits();
        Row row = run.first.at(k);
        boolean same =
            row.limit() < limits.length
                && limits[row.limit()].constraint() == limit.constraint()
                && !limits[row.limit()].isCone();
        if ((k - run.worst) % stride == 0
            && same
            && stages.applies(limits[row.limit()], k)
            && !known.test(row)) {
          fresh.add(row);
        }
      }
    }
    return fresh;
  }

  /** For how many steps the plan stays on a limit, from one step on in a direction. */
  private int riding(Row from, int way) {
    int count = 0;
    while (count < LONGEST_RIDE && binding.test(from.at(from.step() + way * count))) {
      count++;
    }
    return count;
  }
}
