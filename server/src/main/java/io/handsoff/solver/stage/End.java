package io.handsoff.solver.stage;

import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.numerics.Vectors;
import java.util.Arrays;

/**
 * What must hold after the last stage: rows x = values, for the deviation x.
 *
 * @param pinned whether z is zero there too. Otherwise it is part of a plan
 */
public record End(double[][] rows, double[] values, boolean pinned) {

  /** Anywhere will do. */
  public static final End FREE = new End(new double[0][], Vectors.NONE, false);

  /** The inputs cancel z, and s decays by itself. */
  static final End NEVER = new End(new double[0][], Vectors.NONE, true);

  /** The whole state is at the setpoint. Its rows are filled in once the last frame is known. */
  public static final End AT_SETPOINT = new End(new double[0][], Vectors.NONE, true);

  /** Some outputs have given values. */
  public static End outputs(double[][] matrix, double[] values) {
    return new End(matrix, values, false);
  }

  End in(Frame last) {
    int n = last.rows().length;
    return pinned
        ? new End(
            Arrays.copyOfRange(last.rows(), last.growing(), n),
            new double[n - last.growing()],
            true)
        : this;
  }
}
