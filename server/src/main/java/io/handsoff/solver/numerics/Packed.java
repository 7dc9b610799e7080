package io.handsoff.solver.numerics;

/**
 * A small matrix in one array, by rows that are padded with zeros to a multiple of four. Products
 * keep four sums in registers, which is over twice as quick as a loop for each row. Immutable.
 */
public final class Packed {
  /** An array that a product is added to needs this many entries after its last. */
  public static final int SPARE = 3;

  private final double[] entries;
  private final int rows;
  private final int stride;

  private Packed(int rows, int width) {
    this.rows = rows;
    stride = padded(width);
    entries = new double[rows * stride];
  }

  /** The matrix with the given rows, which may be shorter than its width. */
  public Packed(double[][] matrix, int width) {
    this(matrix.length, width);
    for (int r = 0; r < rows; r++) {
      System.arraycopy(matrix[r], 0, entries, r * stride, Math.min(width, matrix[r].length));
    }
  }

  /** The transpose of such a matrix. */
  public static Packed transposed(double[][] matrix, int width) {
    Packed made = new Packed(width, matrix.length);
    for (int r = 0; r < matrix.length; r++) {
      for (int c = Math.min(width, matrix[r].length) - 1; c >= 0; c--) {
        made.entries[c * made.stride + r] = matrix[r][c];
      }
    }
    return made;
  }

  /** The least multiple of four that holds a width. */
  public static int padded(int width) {
    return (width + SPARE) & ~SPARE;
  }

  /** Adds x' times this matrix to a sum. Both begin at an offset. */
  public void addTo(double[] sum, int at, double[] x, int from) {
    addTo(sum, at, x, from, entries, 0, rows, stride, stride);
  }

  /** The same for the rows from one on, whose factors begin at the offset. */
  public void addTo(double[] sum, int at, double[] x, int from, int first) {
    addTo(sum, at, x, from, entries, first * stride, rows - first, stride, stride);
  }

  /** The same for part of any such array, which begins at a corner. */
  public static void addTo(
      double[] sum,
      int at,
      double[] x,
      int from,
      double[] entries,
      int corner,
      int rows,
      int width,
      int stride) {
    for (int column = 0; column < width; column += 4) {
      double a = sum[at + column];
      double b = sum[at + column + 1];
      double c = sum[at + column + 2];
      double d = sum[at + column + 3];
      for (int r = 0, p = corner + column; r < rows; r++, p += stride) {
        double factor = x[from + r];
        a += factor * entries[p];
        b += factor * entries[p + 1];
        c += factor * entries[p + 2];
        d += factor * entries[p + 3];
      }
      sum[at + column] = a;
      sum[at + column + 1] = b;
      sum[at + column + 2] = c;
      sum[at + column + 3] = d;
    }
  }

  public long bytes() {
    return 48 + 8L * entries.length;
  }
}
