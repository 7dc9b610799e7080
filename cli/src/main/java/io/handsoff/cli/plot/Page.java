package io.handsoff.cli.plot;

import io.handsoff.cli.plot.Figure.Panel;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;

/** Lays out a figure: the heading, then one chart per panel. */
final class Page {
  private static final int WIDTH = 900;
  private static final int HEADING_HEIGHT = 54;
  private static final int PANEL_HEIGHT = 165;
  private static final int LONE_PANEL_HEIGHT = 520;
  private static final int AXIS_LABEL_HEIGHT = 26;

  private final Figure figure;
  private final int panelHeight;

  Page(Figure figure) {
    this.figure = figure;
    this.panelHeight = figure.panels().size() == 1 ? LONE_PANEL_HEIGHT : PANEL_HEIGHT;
  }

  Dimension size() {
    return new Dimension(
        WIDTH, HEADING_HEIGHT + figure.panels().size() * panelHeight + AXIS_LABEL_HEIGHT);
  }

  void draw(Graphics2D graphics) {
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fill(new Rectangle(size()));
    graphics.setColor(PanelChart.INK);
    graphics.setFont(PanelChart.FONT.deriveFont(Font.BOLD, 17));
    graphics.drawString(figure.title(), PanelChart.LEFT_MARGIN, 28);
    graphics.setFont(PanelChart.FONT);
    graphics.drawString(figure.subtitle(), PanelChart.LEFT_MARGIN, 48);

    int top = HEADING_HEIGHT;
    for (Panel panel : figure.panels()) {
      PanelChart.of(figure, panel).draw(graphics, new Rectangle(0, top, WIDTH, panelHeight));
      top += panelHeight;
    }
    graphics.setColor(PanelChart.INK);
    graphics.setFont(PanelChart.FONT);
    int labelWidth = graphics.getFontMetrics().stringWidth(figure.across().label());
    graphics.drawString(
        figure.across().label(), (WIDTH + PanelChart.LEFT_MARGIN - labelWidth) / 2, top + 12);
  }
}
