package io.handsoff.cli.plot;

import java.util.Arrays;
import java.util.List;

/** Panels above one another, on a shared horizontal axis. A lone panel is drawn taller. */
public record Figure(String title, String subtitle, Range across, List<Panel> panels) {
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
    /** A level this many times further out than anything else would flatten it all. */
    private static final double OFF_SCALE = 20;

    /** A panel that is scaled to its marks, less the levels that are far off and any shading. */
    public static Panel of(String label, List<Mark> marks) {
      var drawn =
          marks.stream()
              .filter(mark -> mark.style() != Mark.Style.LEVEL && mark.style() != Mark.Style.SHADE)
              .flatMapToDouble(mark -> Arrays.stream(mark.y()))
              .summaryStatistics();
      double peak = Math.max(Math.abs(drawn.getMin()), Math.abs(drawn.getMax()));
      List<Mark> kept =
          marks.stream()
              .filter(
                  mark ->
                      mark.style() != Mark.Style.LEVEL
                          || (Double.isFinite(mark.y()[0])
                              && (peak == 0 || Math.abs(mark.y()[0]) <= OFF_SCALE * peak)))
              .toList();
      kept.stream()
          .filter(mark -> mark.style() == Mark.Style.LEVEL)
          .forEach(level -> drawn.accept(level.y()[0]));
      return new Panel(Range.around(label, drawn.getMin(), drawn.getMax()), kept);
    }
  }
}
