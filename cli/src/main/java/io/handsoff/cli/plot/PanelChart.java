package io.handsoff.cli.plot;

import io.handsoff.cli.plot.Figure.Curve;
import io.handsoff.cli.plot.Figure.Panel;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Stroke;
import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYDataset;

/** Turns one panel into a chart. */
final class PanelChart {
  static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  static final Color INK = new Color(0x222222);

  /** The same for every panel, so that their time axes line up. */
  static final int LEFT_MARGIN = 84;

  /** Okabe and Ito's colours, which stay apart for colour-blind readers, without the yellow. */
  private static final int[] PALETTE = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9};

  private static final Color GRID = new Color(0xE8E8E8);
  private static final Color LIMIT = new Color(0x666666);
  private static final Stroke THIN = new BasicStroke(1);
  private static final Stroke SOLID =
      new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  private static final Stroke BROAD =
      new BasicStroke(3.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  private static final Stroke DASHED =
      new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

  /** A limit this many times further out than any curve would flatten them all. */
  private static final double OFF_SCALE = 20;

  private static final int LONGEST_LEGEND_NAME = 40;

  private PanelChart() {}

  static JFreeChart of(Figure figure, Panel panel) {
    DefaultXYDataset data = new DefaultXYDataset();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Curve curve : panel.curves()) {
      int index = data.getSeriesCount();
      data.addSeries(index, Polyline.of(curve, figure.period()));
      renderer.setSeriesPaint(index, colour(curve));
      renderer.setSeriesStroke(index, stroke(curve));
      Arrays.stream(curve.values()).forEach(range);
    }
    double peak = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    List<Double> limits =
        panel.limits().stream()
            .filter(limit -> Double.isFinite(limit))
            .filter(limit -> peak == 0 || Math.abs(limit) <= OFF_SCALE * peak)
            .distinct()
            .toList();
    limits.forEach(range::accept);

    XYPlot plot =
        new XYPlot(
            data,
            Axes.time(figure.steps() * figure.period()),
            Axes.values(panel.label(), range.getMin(), range.getMax()),
            renderer);
    for (double limit : limits) {
      ValueMarker marker = new ValueMarker(limit, LIMIT, DASHED);
      marker.setAlpha(1);
      plot.addRangeMarker(marker, Layer.BACKGROUND);
    }
    plot.setFixedLegendItems(legend(panel, !limits.isEmpty()));
    return styled(plot);
  }

  private static LegendItemCollection legend(Panel panel, boolean hasLimits) {
    LegendItemCollection items = new LegendItemCollection();
    // Once colours repeat, a legend would mislead.
    if (panel.curves().stream().filter(curve -> !curve.muted()).count() <= PALETTE.length) {
      panel.curves().forEach(curve -> items.add(item(curve.name(), stroke(curve), colour(curve))));
    }
    if (hasLimits) {
      items.add(item(panel.limitLabel(), DASHED, LIMIT));
    }
    return items;
  }

  private static LegendItem item(String name, Stroke stroke, Color colour) {
    String label =
        name.codePointCount(0, name.length()) <= LONGEST_LEGEND_NAME
            ? name
            : name.substring(0, name.offsetByCodePoints(0, LONGEST_LEGEND_NAME)) + "...";
    return new LegendItem(label, null, null, null, new Line2D.Double(-9, 0, 9, 0), stroke, colour);
  }

  private static JFreeChart styled(XYPlot plot) {
    // The first curve is on top; the muted ones, which come last, are behind.
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.REVERSE);
    plot.setBackgroundPaint(Color.WHITE);
    plot.setOutlinePaint(Color.LIGHT_GRAY);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(THIN);
    plot.setRangeGridlineStroke(THIN);
    plot.setInsets(new RectangleInsets(1, 0, 2, 28));
    AxisSpace space = new AxisSpace();
    space.setLeft(LEFT_MARGIN);
    plot.setFixedRangeAxisSpace(space);

    JFreeChart chart = new JFreeChart(null, FONT, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    LegendTitle legend = new LegendTitle(plot);
    legend.setPosition(RectangleEdge.TOP);
    legend.setHorizontalAlignment(HorizontalAlignment.LEFT);
    legend.setMargin(8, LEFT_MARGIN - 3, 0, 0);
    legend.setItemLabelPadding(new RectangleInsets(1, 3, 1, 14));
    legend.setItemFont(FONT);
    legend.setItemPaint(INK);
    chart.addLegend(legend);
    return chart;
  }

  private static Stroke stroke(Curve curve) {
    return curve.muted() ? BROAD : SOLID;
  }

  private static Color colour(Curve curve) {
    Color full = new Color(PALETTE[curve.colour() % PALETTE.length]);
    return curve.muted()
        ? new Color(pale(full.getRed()), pale(full.getGreen()), pale(full.getBlue()))
        : full;
  }

  private static int pale(int channel) {
    return 255 - (255 - channel) * 35 / 100;
  }
}
