package io.handsoff.cli.plot;

import io.handsoff.cli.plot.Figure.Panel;
import io.handsoff.cli.plot.Figure.Span;
import io.handsoff.cli.plot.Mark.Style;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.DefaultXYDataset;
import org.jspecify.annotations.Nullable;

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
  private static final Stroke WIDE =
      new BasicStroke(10, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  private static final Stroke DASHED =
      new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

  private static final Shape DOT = new Ellipse2D.Double(-2.5, -2.5, 5, 5);
  private static final Shape DISC = new Ellipse2D.Double(-4.5, -4.5, 9, 9);
  private static final Shape RING = new Ellipse2D.Double(-7, -7, 14, 14);
  private static final Shape DIAMOND = ShapeUtils.createDiamond(5.5f);
  private static final Shape CROSS = ShapeUtils.createDiagonalCross(2.5f, 0.4f);

  /** Lets the grid show through. */
  private static final float SPAN_OPACITY = 0.75f;

  private static final int TICKS_ACROSS = 10;
  private static final int TICKS_UP = 6;
  private static final int LONGEST_LEGEND_NAME = 40;

  private PanelChart() {}

  static JFreeChart of(Figure figure, Panel panel) {
    DefaultXYDataset data = new DefaultXYDataset();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    ValueAxis up = Axes.of(panel.up(), figure.panels().size() == 1 ? TICKS_ACROSS : TICKS_UP);
    up.setLabel(panel.up().label());
    XYPlot plot = new XYPlot(data, Axes.of(figure.across(), TICKS_ACROSS), up, renderer);
    for (Mark mark : panel.marks()) {
      switch (mark.style()) {
        case SHADE -> renderer.addAnnotation(shade(mark), Layer.BACKGROUND);
        case TEXT -> plot.addAnnotation(text(mark));
        default -> addSeries(mark, data, renderer);
      }
    }
    for (Span span : figure.spans()) {
      IntervalMarker marker = new IntervalMarker(span.from(), span.to(), colour(swatch(span)));
      marker.setOutlinePaint(null);
      marker.setAlpha(SPAN_OPACITY);
      plot.addDomainMarker(marker, Layer.BACKGROUND);
    }
    List<Mark> named = new ArrayList<>(panel.marks());
    if (panel.equals(figure.panels().get(0))) {
      figure.spans().forEach(span -> named.add(swatch(span)));
    }
    plot.setFixedLegendItems(legend(named));
    return styled(plot);
  }

  private static Mark swatch(Span span) {
    return Mark.point(span.name(), Style.SHADE, span.colour(), span.from(), 0);
  }

  private static void addSeries(Mark mark, DefaultXYDataset data, XYLineAndShapeRenderer renderer) {
    int index = data.getSeriesCount();
    data.addSeries(index, new double[][] {mark.x(), mark.y()});
    renderer.setSeriesPaint(index, colour(mark));
    renderer.setSeriesStroke(index, stroke(mark));
    Shape symbol = symbol(mark);
    if (symbol != null) {
      renderer.setSeriesLinesVisible(index, false);
      renderer.setSeriesShapesVisible(index, true);
      renderer.setSeriesShapesFilled(index, mark.style() != Style.RINGS);
      renderer.setSeriesShape(index, symbol);
    }
  }

  private static XYPolygonAnnotation shade(Mark mark) {
    double[] corners = new double[2 * mark.x().length];
    Arrays.setAll(corners, i -> (i % 2 == 0 ? mark.x() : mark.y())[i / 2]);
    return new XYPolygonAnnotation(corners, null, null, colour(mark));
  }

  private static XYTextAnnotation text(Mark mark) {
    XYTextAnnotation text = new XYTextAnnotation("  " + mark.name(), mark.x()[0], mark.y()[0]);
    text.setFont(FONT.deriveFont(11f));
    text.setPaint(colour(mark));
    text.setTextAnchor(TextAnchor.BOTTOM_LEFT);
    return text;
  }

  private static LegendItemCollection legend(List<Mark> marks) {
    // Once colours repeat, a legend of them would mislead.
    boolean repeats =
        marks.stream()
            .anyMatch(mark -> mark.style() == Style.LINE && mark.colour() >= PALETTE.length);
    Set<String> named = new HashSet<>(Set.of(""));
    LegendItemCollection items = new LegendItemCollection();
    for (Mark mark : marks) {
      if (mark.style() != Style.TEXT && (!repeats || mark.colour() < 0) && named.add(mark.name())) {
        items.add(item(mark));
      }
    }
    return items;
  }

  private static LegendItem item(Mark mark) {
    String name = mark.name();
    String label =
        name.codePointCount(0, name.length()) <= LONGEST_LEGEND_NAME
            ? name
            : name.substring(0, name.offsetByCodePoints(0, LONGEST_LEGEND_NAME)) + "...";
    Shape symbol = mark.style() == Style.SHADE ? new Rectangle(-9, -5, 18, 10) : symbol(mark);
    if (symbol == null) {
      Shape line = new Line2D.Double(-9, 0, 9, 0);
      return new LegendItem(label, null, null, null, line, stroke(mark), colour(mark));
    }
    Color fill = mark.style() == Style.RINGS ? Color.WHITE : colour(mark);
    return new LegendItem(label, null, null, null, symbol, fill, THIN, colour(mark));
  }

  private static JFreeChart styled(XYPlot plot) {
    // The first mark is on top.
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

  private static Stroke stroke(Mark mark) {
    return switch (mark.style()) {
      case MUTED -> BROAD;
      case HIGHLIGHT -> WIDE;
      case DASHED, BOUND -> DASHED;
      default -> SOLID;
    };
  }

  private static @Nullable Shape symbol(Mark mark) {
    return switch (mark.style()) {
      case DOTS -> DOT;
      case DISCS -> DISC;
      case RINGS -> RING;
      case DIAMONDS -> DIAMOND;
      case CROSSES -> CROSS;
      default -> null;
    };
  }

  private static Color colour(Mark mark) {
    Color full =
        switch (mark.colour()) {
          case Mark.BLACK -> INK;
          case Mark.GREY -> LIMIT;
          default -> new Color(PALETTE[mark.colour() % PALETTE.length]);
        };
    return switch (mark.style()) {
      case MUTED, HIGHLIGHT -> pale(full, 35);
      case SHADE -> pale(full, 18);
      default -> full;
    };
  }

  private static Color pale(Color full, int percent) {
    return new Color(
        255 - (255 - full.getRed()) * percent / 100,
        255 - (255 - full.getGreen()) * percent / 100,
        255 - (255 - full.getBlue()) * percent / 100);
  }
}
