package io.handsoff.solver.numerics;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;

import java.util.Arrays;

/** Arithmetic on vectors. */
public final class Vectors {
  /** The spacing of doubles at 1. */
  public static final double EPSILON = Math.ulp(1.0);

  /** The vector without entries, which mostly stands for zeros. */
  public static final double[] NONE = {};

  private static final int LONG = 16;

  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    if (x.length >= LONG) {
      return longDot(x, y);
    }
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** Each addition waits for the one before, and the JIT may not reorder them: four sums do. */
  private static double longDot(double[] x, double[] y) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  /** The sum of |x_i y_i|: the size on which the rounding of a dot product depends. */
  public static double absoluteDot(double[] x, double[] y) {
    double a = 0;
    double b = 0;
    int i = 0;
    for (; i < x.length - 1; i += 2) {
      a += Math.abs(x[i] * y[i]);
      b += Math.abs(x[i + 1] * y[i + 1]);
    }
    return a + b + (i < x.length ? Math.abs(x[i] * y[i]) : 0);
  }

  /** The 2-norm, even where the squares overflow or underflow. */
  public static double norm(double[] x) {
    double squares = dot(x, x);
    if (isSafeSquare(squares)) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(x);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double value : x) {
      sum += (value / largest) * (value / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** Whether a sum of squares has lost nothing to overflow or underflow. */
  public static boolean isSafeSquare(double squares) {
    return squares > 1 / LARGEST_TERM && squares < LARGEST_TERM;
  }

  public static double sumAbs(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** The largest magnitude, or NaN if there is one. */
  public static double maxAbs(double[] x) {
    double largest = 0;
    for (double value : x) {
      if (!(Math.abs(value) <= largest)) {
        if (Double.isNaN(value)) {
          return value;
        }
        largest = Math.abs(value);
      }
    }
    return largest;
  }

  public static boolean isFinite(double[] x) {
    return Double.isFinite(maxAbs(x));
  }

  /** Adds factor x to y, in place. */
  public static void addTo(double[] y, double factor, double[] x) {
    if (y.length >= LONG) {
      addLong(y, factor, x);
      return;
    }
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** The JIT vectorises a loop that it has seen to be long, which makes a short run of it dear. */
  private static void addLong(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** Returns x + factor y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = new double[x.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = x[i] + factor * y[i];
    }
    return sum;
  }

  public static double[] scaled(double factor, double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = factor * x[i];
    }
    return result;
  }

  /** A vector of length 1 along x, which must not be zero. */
  public static double[] unit(double[] x) {
    return divided(x, norm(x));
  }

  /** A vector along x whose largest magnitude is 1, even if the length of x overflows. */
  public static double[] unitMax(double[] x) {
    return divided(x, maxAbs(x));
  }

  private static double[] divided(double[] x, double length) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] / length;
    }
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** The entries of x, then those of y. */
  public static double[] joined(double[] x, double[] y) {
    double[] both = Arrays.copyOf(x, x.length + y.length);
    System.arraycopy(y, 0, both, x.length, y.length);
    return both;
  }

  public static double[] absolute(double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Math.abs(x[i]);
    }
    return result;
  }

  /** Raises each peak, in place, to the magnitude of x there. */
  public static void raise(double[] peaks, double[] x) {
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]);
      peaks[i] = size > peaks[i] ? size : peaks[i];
    }
  }

  /** The entries of x at the first {@code count} of some indices, then zeros up to a length. */
  public static double[] select(double[] x, int[] indices, int count, int length) {
    double[] chosen = new double[length];
    for (int n = 0; n < count; n++) {
      chosen[n] = x[indices[n]];
    }
    return chosen;
  }

  /** The products of the entries. */
  public static double[] times(double[] x, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] * y[i];
    }
    return result;
  }

  /** The vector of that length with a 1 at one index, and zeros elsewhere. */
  public static double[] axis(int length, int index) {
    double[] axis = new double[length];
    axis[index] = 1;
    return axis;
  }

  /** A number from 0 to 1 that depends on the index alone, and follows no pattern (SplitMix64). */
  public static double scatter(long index) {
    long mixed = (index + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return (mixed >>> 11) * 0x1p-53;
  }

  /** Writes factor x + y. */
  public static void combine(double[] out, double factor, double[] x, double[] y) {
    for (int i = 0; i < out.length; i++) {
      out[i] = factor * x[i] + y[i];
    }
  }

  /** Writes the quotients of the entries. */
  public static void divide(double[] out, double[] x, double[] y) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] / y[i];
    }
  }

  /** Writes factor x. */
  public static void scale(double[] out, double factor, double[] x) {
    for (int i = 0; i < out.length; i++) {
      out[i] = factor * x[i];
    }
  }

  /** The product of x with the entries of y from an offset on. */
  public static double dot(double[] x, double[] y, int from) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[from + i];
    }
    return sum;
  }
}
