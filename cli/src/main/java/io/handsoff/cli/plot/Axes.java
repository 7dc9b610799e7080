package io.handsoff.cli.plot;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;

/** Axes with round ticks at any scale. The library's own choice gives up on tiny units. */
final class Axes {
  private static final int TIME_TICKS = 10;
  private static final int VALUE_TICKS = 6;

  /** Free space above and below the curves, as a share of their range. */
  private static final double MARGIN = 0.08;

  /** A range below this share of the values is rounding, and drawn as a constant. */
  private static final double FLAT = 1e-9;

  /** Values are cut off here, so that the width of a diverging loop's axis stays finite. */
  private static final double LARGEST = 1e300;

  private Axes() {}

  static NumberAxis time(double end) {
    return axis(0, end, TIME_TICKS);
  }

  static NumberAxis values(String label, double least, double greatest) {
    double low = Math.max(-LARGEST, Math.min(least, LARGEST));
    double high = Math.max(-LARGEST, Math.min(greatest, LARGEST));
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin = MARGIN * (high - low > FLAT * size ? high - low : size);
    if (margin < Double.MIN_NORMAL) {
      margin = 1;
    }
    NumberAxis axis = axis(low - margin, high + margin, VALUE_TICKS);
    axis.setLabel(label);
    return axis;
  }

  private static NumberAxis axis(double low, double high, int mostTicks) {
    NumberAxis axis = new NumberAxis();
    axis.setRange(low, high);
    axis.setTickUnit(new Tick((high - low) / mostTicks));
    axis.setLabelFont(PanelChart.FONT);
    axis.setLabelPaint(PanelChart.INK);
    axis.setTickLabelFont(PanelChart.FONT.deriveFont(11f));
    axis.setTickLabelPaint(PanelChart.INK);
    axis.setAxisLineVisible(false);
    axis.setTickMarksVisible(false);
    return axis;
  }

  /** One, two or five times a power of ten. */
  private static final class Tick extends NumberTickUnit {
    private static final long serialVersionUID = 1;

    Tick(double atLeast) {
      super(roundUp(atLeast));
    }

    private static double roundUp(double size) {
      double power = Math.pow(10, Math.floor(Math.log10(size)));
      double digit = size / power;
      return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
    }

    @Override
    public String valueToString(double value) {
      double size = Math.abs(value);
      if (size < getSize() / 2) {
        return "0";
      }
      String pattern = size < 1e-4 || size >= 1e6 ? "0.##########E0" : "0.############";
      return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT))
          .format(value)
          .replace('E', 'e');
    }
  }
}
