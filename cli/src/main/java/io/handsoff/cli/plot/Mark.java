package io.handsoff.cli.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Something drawn through the points (x, y). A y that is NaN leaves a gap.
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
    /** A dashed line, which is left out where it is far off the scale of the others. */
    BOUND,
    /** A broad line in the colour of a {@link Figure.Span}. */
    HIGHLIGHT,
    /** The polygon that the points enclose, in a pale colour. */
    SHADE,
    DOTS,
    /** Larger dots, which still show around a dot in the same place. */
    DISCS,
    RINGS,
    DIAMONDS,
    CROSSES,
    /** The name, written beside the one point. */
    TEXT
  }

  /**
   * One value per step, from the given start on. Those that are not finite leave a gap.
   *
   * @param stairs whether a value holds until the next step
   */
  public static Mark sampled(
      String name,
      Style style,
      int colour,
      double[] values,
      double start,
      double period,
      boolean stairs) {
    double[] finite = Arrays.stream(values).map(y -> Double.isFinite(y) ? y : Double.NaN).toArray();
    double[][] corners = Polyline.of(finite, period, stairs);
    return new Mark(
        name, style, colour, Arrays.stream(corners[0]).map(t -> start + t).toArray(), corners[1]);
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

  /** The area between two lines that have the same gaps, as a mark for each unbroken stretch. */
  public static List<Mark> between(String name, Mark lower, Mark upper) {
    List<Mark> below = lower.unbroken();
    List<Mark> above = upper.unbroken();
    return IntStream.range(0, Math.min(below.size(), above.size()))
        .mapToObj(
            i ->
                new Mark(
                    name,
                    Style.SHADE,
                    lower.colour,
                    outAndBack(below.get(i).x, above.get(i).x),
                    outAndBack(below.get(i).y, above.get(i).y)))
        .toList();
  }

  private List<Mark> unbroken() {
    List<Mark> pieces = new ArrayList<>();
    for (int from = 0, to = 0; to <= y.length; to++) {
      if (to == y.length || Double.isNaN(y[to])) {
        if (to > from) {
          pieces.add(
              new Mark(
                  name,
                  style,
                  colour,
                  Arrays.copyOfRange(x, from, to),
                  Arrays.copyOfRange(y, from, to)));
        }
        from = to + 1;
      }
    }
    return pieces;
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
