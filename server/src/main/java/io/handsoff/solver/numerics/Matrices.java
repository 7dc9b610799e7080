package io.handsoff.solver.numerics;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Arithmetic on matrices, held as arrays of rows. Arguments are never changed. */
public final class Matrices {
  /** This many numbers fit in the first cache of a processor. */
  private static final int CACHED_CELLS = 3400;

  private Matrices() {}

  /** The JIT allocates rows one by one much faster than it does a whole matrix. */
  public static double[][] zeros(int rows, int columns) {
    double[][] result = new double[rows][];
    for (int i = 0; i < rows; i++) {
      result[i] = new double[columns];
    }
    return result;
  }

  public static double[][] identity(int n) {
    double[][] result = zeros(n, n);
    for (int i = 0; i < n; i++) {
      result[i][i] = 1;
    }
    return result;
  }

  public static int width(double[][] a) {
    return a.length == 0 ? 0 : a[0].length;
  }

  public static double[][] transpose(double[][] a) {
    double[][] result = zeros(width(a), a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  public static double[][] scaled(double factor, double[][] a) {
    return mapRows(a.length, i -> Vectors.scaled(factor, a[i]));
  }

  /** Returns a + factor b. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    return mapRows(a.length, i -> Vectors.plus(a[i], factor, b[i]));
  }

  /** Returns a + shift I. */
  public static double[][] shifted(double[][] a, double shift) {
    return plus(a, shift, identity(a.length));
  }

  public static double[][] absolute(double[][] a) {
    return mapRows(a.length, i -> Vectors.absolute(a[i]));
  }

  /** The matrix with the given rows. */
  public static double[][] mapRows(int count, IntFunction<double[]> row) {
    double[][] result = new double[count][];
    Arrays.setAll(result, row);
    return result;
  }

  /** The entries in the given rows and columns. */
  public static double[][] select(double[][] a, int[] rows, int[] columns) {
    return mapRows(
        rows.length, i -> Arrays.stream(columns).mapToDouble(j -> a[rows[i]][j]).toArray());
  }

  /** The rows of a, then those of b. */
  public static double[][] stacked(double[][] a, double[][] b) {
    return mapRows(a.length + b.length, i -> i < a.length ? a[i] : b[i - a.length]);
  }

  /** Returns a x. */
  public static double[] times(double[][] a, double[] x) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = Vectors.dot(a[i], x);
    }
    return result;
  }

  /** Returns x' a. */
  public static double[] times(double[] x, double[][] a) {
    double[] result = new double[width(a)];
    addTimes(result, 1, x, a);
    return result;
  }

  /** The product of the factors, from the left. No inner dimension may be zero. */
  public static double[][] product(Budget budget, double[][] first, double[][]... others) {
    double[][] result = first;
    for (double[][] right : others) {
      double[][] left = result;
      result = zeros(left.length, width(right));
      // A band of the right factor stays in the cache while every row of the result takes from it.
      int band = Math.max(8, CACHED_CELLS / Math.max(1, width(right)) / 4 * 4);
      for (int from = 0; from < right.length; from += band) {
        int to = Math.min(right.length, from + band);
        budget.spend((long) left.length * (to - from) * width(right) / 2);
        for (int i = 0; i < left.length; i++) {
          addRows(result[i], 1, left[i], right, from, to);
        }
      }
    }
    return result;
  }

  /** Returns a to a power of at least 1. */
  public static double[][] power(double[][] a, long exponent, Budget budget) {
    if (exponent == 1) {
      return a;
    }
    double[][] half = power(a, exponent / 2, budget);
    return exponent % 2 == 0 ? product(budget, half, half) : product(budget, half, half, a);
  }

  /** The sum of the magnitudes in each column. */
  public static double[] columnSums(double[][] a) {
    return times(Vectors.filled(a.length, 1), absolute(a));
  }

  public static double norm1(double[][] a) {
    return Vectors.maxAbs(columnSums(a));
  }

  public static double frobenius(double[][] a) {
    return Vectors.norm(Arrays.stream(a).mapToDouble(Vectors::norm).toArray());
  }

  public static boolean isFinite(double[][] a) {
    return Arrays.stream(a).allMatch(Vectors::isFinite);
  }

  /** About the memory that the matrices take. */
  public static long bytes(double[][]... matrices) {
    long bytes = 0;
    for (double[][] a : matrices) {
      bytes += 16 + a.length * (24 + 8L * width(a));
    }
    return bytes;
  }

  /** Adds factor x' a to a sum, in place. Entries or rows that are missing are zero. */
  public static void addTimes(double[] sum, double factor, double[] x, double[][] a) {
    addRows(sum, factor, x, a, 0, Math.min(a.length, x.length));
  }

  /** Four rows at a time spare traffic through the sum. A row whose factor is zero is not read. */
  public static void addRows(
      double[] sum, double factor, double[] x, double[][] a, int from, int to) {
    for (int i = from; i < to; ) {
      if (i + 3 < to && x[i] != 0 && x[i + 1] != 0 && x[i + 2] != 0 && x[i + 3] != 0) {
        addFour(sum, factor, x, a, i);
        i += 4;
      } else {
        if (x[i] != 0) {
          Vectors.addTo(sum, factor * x[i], a[i]);
        }
        i++;
      }
    }
  }

  private static void addFour(double[] sum, double factor, double[] x, double[][] a, int first) {
    double x0 = factor * x[first];
    double x1 = factor * x[first + 1];
    double x2 = factor * x[first + 2];
    double x3 = factor * x[first + 3];
    double[] a0 = a[first];
    double[] a1 = a[first + 1];
    double[] a2 = a[first + 2];
    double[] a3 = a[first + 3];
    for (int j = 0; j < sum.length; j++) {
      sum[j] += x0 * a0[j] + x1 * a1[j] + x2 * a2[j] + x3 * a3[j];
    }
  }

  /**
   * Adds factor a x to a sum, for some rows of a small matrix. Both vectors begin at an offset. Two
   * rows at a time halve the loops, and an odd one is taken twice.
   */
  public static void addProduct(
      double[] sum, int at, double factor, double[][] a, int first, int end, double[] x, int from) {
    for (int r = first; r < end; r += 2) {
      int other = r + 1 < end ? r + 1 : r;
      double[] upper = a[r];
      double[] lower = a[other];
      double one = 0;
      double two = 0;
      for (int c = 0; c < upper.length; c++) {
        one += upper[c] * x[from + c];
        two += lower[c] * x[from + c];
      }
      double before = sum[at + other];
      sum[at + r] += factor * one;
      sum[at + other] = before + factor * two;
    }
  }

  /** Adds x' a to a sum in the same way, two columns at a time. Only the sum has an offset. */
  public static void addProduct(
      double[] sum, int at, double[] x, double[][] a, int first, int end) {
    int width = first < end ? a[first].length : 0;
    for (int c = 0; c < width; c += 2) {
      int other = c + 1 < width ? c + 1 : c;
      double one = sum[at + c];
      double two = sum[at + other];
      for (int r = first; r < end; r++) {
        one += x[r] * a[r][c];
        two += x[r] * a[r][other];
      }
      sum[at + c] = one;
      sum[at + other] = two;
    }
  }
}
