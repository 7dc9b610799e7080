package io.handsoff.cli.plot;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Panels above one another, on a shared horizontal axis. A lone panel is drawn taller.
 *
 * @param spans shaded in every panel, and named in the first one's legend
 */
public record Figure(
    String title, String subtitle, Range across, List<Panel> panels, List<Span> spans) {
  public Figure(String title, String subtitle, Range across, List<Panel> panels) {
    this(title, subtitle, across, panels, List.of());
  }

  /** A stretch of the horizontal axis, with a colour as a {@link Mark} has one. */
  public record Span(String name, int colour, double from, double to) {}

  /**
   * The stretch that an axis shows.
   *
   * @param logarithmic whether equal distances are equal ratios, which needs positive ends
   */
  public record Range(String label, double from, double to, boolean logarithmic) {
    /** Free space on either side, as a share of the range. */
    private static final double MARGIN = 0.08;

    /** A range below this share of the values is rounding, and drawn as a constant. */
    private static final double FLAT = 1e-9;

    /** Values are cut off here, so that the width of a diverging loop's axis stays finite. */
    private static final double LARGEST = 1e300;

    /** These values, with a margin. */
    public static Range around(String label, double least, double greatest) {
      if (least > greatest) {
        return around(label, 0, 0);
      }
      double low = Math.max(-LARGEST, Math.min(least, LARGEST));
      double high = Math.max(-LARGEST, Math.min(greatest, LARGEST));
      double size = Math.max(Math.abs(low), Math.abs(high));
      double margin = MARGIN * (high - low > FLAT * size ? high - low : size);
      if (margin < Double.MIN_NORMAL) {
        margin = 1;
      }
      return new Range(label, low - margin, high + margin, false);
    }

    /** These positive values, with a margin, by ratios if they span a factor of ten. */
    public static Range aroundRatios(String label, double least, double greatest) {
      if (!(least > 0 && greatest >= 10 * least)) {
        return around(label, least, greatest);
      }
      double margin = Math.pow(greatest / least, MARGIN);
      return new Range(label, least / margin, greatest * margin, true);
    }
  }

  /** Marks on one vertical scale. The first is drawn on top. */
  public record Panel(Range up, List<Mark> marks) {
    /** A bound this many times further out than anything else would flatten it all. */
    private static final double OFF_SCALE = 6;

    /** A panel that is scaled to its marks, less the bounds that are far off. */
    public static Panel of(String label, List<Mark> marks) {
      DoubleSummaryStatistics curves =
          heights(marks.stream().filter(mark -> mark.style() != Mark.Style.BOUND));
      double peak = Math.max(Math.abs(curves.getMin()), Math.abs(curves.getMax()));
      double furthest = peak == 0 ? Double.MAX_VALUE : OFF_SCALE * peak;
      List<Mark> kept =
          marks.stream()
              .filter(
                  mark ->
                      mark.style() != Mark.Style.BOUND
                          || Arrays.stream(mark.y()).anyMatch(y -> Math.abs(y) <= furthest))
              .toList();
      kept.stream()
          .flatMapToDouble(mark -> Arrays.stream(mark.y()))
          .filter(y -> Math.abs(y) <= furthest)
          .forEach(curves);
      return new Panel(Range.around(label, curves.getMin(), curves.getMax()), kept);
    }

    private static DoubleSummaryStatistics heights(Stream<Mark> marks) {
      return marks
          .flatMapToDouble(mark -> Arrays.stream(mark.y()))
          .filter(y -> !Double.isNaN(y))
          .summaryStatistics();
    }
  }
}
