package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Matrices;
import java.util.Arrays;

/**
 * Coordinates (z, s) = rows x of one step. The first part, z, grows, so it is summed backward from
 * the end of a plan, and s runs forward from its start. Rounding then grows in neither.
 *
 * @param columns the inverse of the rows
 * @param growing the size of z
 * @param plain whether these are the plant's own coordinates
 */
public record Frame(double[][] rows, double[][] columns, int growing, boolean plain) {

  /** The plant's own coordinates, all of which run forward. */
  public static Frame plain(int states) {
    double[][] identity = Matrices.identity(states);
    return new Frame(identity, identity, 0, true);
  }

  /** The frame of orthonormal rows in balanced units. */
  static Frame of(double[][] orthonormal, Balancing units, int growing) {
    Balancing original = units.inverse();
    return new Frame(
        original.rows(orthonormal),
        original.columns(Matrices.transpose(orthonormal)),
        growing,
        false);
  }

  /** The coordinates of a state. The caller must not change them. */
  public double[] of(double[] state) {
    return plain ? state : Matrices.times(rows, state);
  }

  /** The state at some coordinates. The caller must not change it. */
  public double[] state(double[] coordinates) {
    return plain ? coordinates : Matrices.times(columns, coordinates);
  }

  /** A row over the states, as one over the coordinates. An empty row is zeros. */
  public double[] row(double[] overStates) {
    return plain || overStates.length == 0
        ? Arrays.copyOf(overStates, rows.length)
        : Matrices.times(overStates, columns);
  }
}
