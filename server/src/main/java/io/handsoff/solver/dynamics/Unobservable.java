package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the modes that no output shows. They are those that no input moves in the transposed plant.
 */
public final class Unobservable {
  private Unobservable() {}

  /**
   * The largest such mode, if there is one.
   *
   * @param a over the states and then any loads, which stay as they are
   * @param c over the states alone
   */
  public static @Nullable Uncontrollable largest(double[][] a, double[][] c, Budget budget) {
    int states = c[0].length;
    int[] own = IntStream.range(0, states).toArray();
    Balancing units = Balancing.of(Matrices.select(a, own, own), budget);
    double[] scales = Arrays.copyOf(units.scales(), a.length);
    double[][] columns = Matrices.transpose(a);
    for (int j = states; j < a.length; j++) {
      // A load is measured by what it does in one step.
      double push = units.length(columns[j]);
      scales[j] = push > 0 ? 1 / push : 1;
    }
    Balancing all = new Balancing(scales);
    try {
      return Uncontrollable.largest(
          Matrices.transpose(all.similar(a)),
          all.rows(Matrices.mapRows(c.length, r -> Arrays.copyOf(c[r], a.length))),
          budget);
    } catch (PrecisionException e) {
      throw Fields.refusal(
          "sensors.c",
          "could not be checked, since %s: choose units of more even sizes",
          e.reason());
    }
  }
}
