package io.handsoff.cli.plot;

import io.handsoff.cli.plot.Figure.Range;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** Axes with round ticks at any scale. The library's own choice gives up on tiny units. */
final class Axes {
  private Axes() {}

  static ValueAxis of(Range range, int mostTicks) {
    ValueAxis axis;
    if (range.logarithmic()) {
      axis = new RatioAxis(mostTicks);
    } else {
      NumberAxis linear = new NumberAxis();
      linear.setTickUnit(new Tick((range.to() - range.from()) / mostTicks));
      axis = linear;
    }
    axis.setRange(range.from(), range.to());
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
      return Math.abs(value) < getSize() / 2 ? "0" : text(value);
    }
  }

  /** Ticks at the powers of ten, and at two and five times them where there is room. */
  private static final class RatioAxis extends LogAxis {
    private static final long serialVersionUID = 1;
    private final int mostTicks;

    RatioAxis(int mostTicks) {
      this.mostTicks = mostTicks;
    }

    @Override
    public List<NumberTick> refreshTicks(
        Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
      double first = Math.log10(getLowerBound());
      double last = Math.log10(getUpperBound());
      int[] digits = 3 * (last - first) <= 1.5 * mostTicks ? new int[] {1, 2, 5} : new int[] {1};
      TextAnchor anchor =
          RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
      List<NumberTick> ticks = new ArrayList<>();
      for (int power = (int) Math.floor(first); power <= last; power++) {
        for (int digit : digits) {
          double value = digit * Math.pow(10, power);
          if (getRange().contains(value)) {
            ticks.add(new NumberTick(value, text(value), anchor, TextAnchor.CENTER, 0));
          }
        }
      }
      return ticks;
    }
  }

  private static String text(double value) {
    double size = Math.abs(value);
    String pattern = size < 1e-4 || size >= 1e6 ? "0.##########E0" : "0.############";
    return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(value)
        .replace('E', 'e');
  }
}
