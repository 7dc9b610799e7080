package io.handsoff.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;

/** The kinds of file that a {@link Figure} can become. */
public enum ImageFormat {
  PNG,
  SVG;

  /** Pixels per unit of the layout: sharp on a dense screen and in print. */
  private static final int PNG_SCALE = 2;

  /** The format that a file's extension names. */
  public static Optional<ImageFormat> of(Path file) {
    String name = file.toString().toUpperCase(Locale.ROOT);
    return Arrays.stream(values()).filter(format -> name.endsWith("." + format)).findFirst();
  }

  /** Whether this Java can lay out text. Minimal installations lack the fonts or the libraries. */
  public static boolean canDraw() {
    System.setProperty("java.awt.headless", "true");
    try {
      Graphics2D graphics =
          GraphicsEnvironment.getLocalGraphicsEnvironment()
              .createGraphics(new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB));
      return graphics.getFontMetrics().stringWidth("x") > 0;
    } catch (RuntimeException | LinkageError | InternalError missing) {
      return false;
    }
  }

  /** Writes the figure, and leaves the stream open. Ask {@link #canDraw} first. */
  public void write(Figure figure, OutputStream out) throws IOException {
    Page page = new Page(figure);
    if (this == PNG) {
      writePng(page, out);
    } else {
      writeSvg(page, out);
    }
  }

  private static void writePng(Page page, OutputStream out) throws IOException {
    BufferedImage image =
        new BufferedImage(
            PNG_SCALE * page.size().width,
            PNG_SCALE * page.size().height,
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PNG_SCALE, PNG_SCALE);
    page.draw(graphics);
    ImageIO.setUseCache(false);
    ImageIO.write(image, "png", out);
  }

  private static void writeSvg(Page page, OutputStream out) throws IOException {
    SVGGeneratorContext context;
    try {
      context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
    } catch (ParserConfigurationException e) {
      throw new IOException(e);
    }
    context.setComment(null);
    context.setPrecision(2);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    graphics.setSVGCanvasSize(page.size());
    page.draw(graphics);
    Element root = graphics.getRoot();
    root.setAttribute("font-family", "sans-serif");
    root.setAttribute("viewBox", "0 0 " + page.size().width + " " + page.size().height);
    OutputStreamWriter writer = new OutputStreamWriter(out, UTF_8);
    graphics.stream(root, writer, false, false);
    writer.flush();
  }
}
