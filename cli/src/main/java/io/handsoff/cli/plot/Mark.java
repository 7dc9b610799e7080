package io.handsoff.cli.plot;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Something drawn through the points (x, y).
 *
 * @param name for the legend, which shows each name once and no empty one
 * @param colour an index into the palette, which repeats; or {@link #GREY} or {@link #BLACK}
 */
public record Mark(String name, Style style, int colour, double[] x, double[] y) {
  public static final int GREY = -1;
  public static final int BLACK = -2;

  /** How the points are drawn. */
  public enum Style {
    LINE,
    /** A broad, pale line, for comparison. */
    MUTED,
    DASHED,
    /** A dashed line across the panel, at the one y. */
    LEVEL,
    /** The polygon that the points enclose, in a pale colour. */
    SHADE,
    DOTS,
    /** Larger dots, which still show around a dot in the same place. */
    DISCS,
    RINGS,
    CROSSES,
    /** The name, written beside the one point. */
    TEXT
  }

  /**
   * One value per step, from time zero on.
   *
   * @param stairs whether a value holds until the next step
   */
  public static Mark sampled(
      String name, Style style, int colour, double[] values, double period, boolean stairs) {
    double[][] corners = Polyline.of(values, period, stairs);
    return new Mark(name, style, colour, corners[0], corners[1]);
  }

  /** One quantity against another, step by step. */
  public static Mark path(String name, Style style, int colour, double[] x, double[] y) {
    int[] kept =
        IntStream.concat(Arrays.stream(Polyline.kept(x)), Arrays.stream(Polyline.kept(y)))
            .sorted()
            .distinct()
            .toArray();
    return new Mark(
        name,
        style,
        colour,
        Arrays.stream(kept).mapToDouble(k -> x[k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> y[k]).toArray());
  }

  /** The area between two lines. */
  public static Mark between(String name, Mark lower, Mark upper) {
    return new Mark(
        name,
        Style.SHADE,
        lower.colour,
        outAndBack(lower.x, upper.x),
        outAndBack(lower.y, upper.y));
  }

  public static Mark level(String name, int colour, double y) {
    return point(name, Style.LEVEL, colour, 0, y);
  }

  public static Mark point(String name, Style style, int colour, double x, double y) {
    return new Mark(name, style, colour, new double[] {x}, new double[] {y});
  }

  private static double[] outAndBack(double[] out, double[] back) {
    return DoubleStream.concat(
            Arrays.stream(out),
            IntStream.range(0, back.length).mapToDouble(i -> back[back.length - 1 - i]))
        .toArray();
  }
}
