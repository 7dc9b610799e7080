package io.handsoff.cli.flags;

import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.ImageFormat;
import java.nio.file.Path;
import java.util.List;

/** The file that {@code --plot} names. */
public record PlotFile(Path path) {
  /** Refuses a picture that could not be drawn or written, or would replace one of these files. */
  public void check(List<Path> taken) {
    new OutputFile("--plot", path).check(taken);
    if (!canDraw()) {
      throw new Failure(
          Exit.FAULT,
          "--plot: this Java cannot draw text. Install fontconfig and a font (Debian: fontconfig,"
              + " libharfbuzz0b and fonts-dejavu-core) or a full JRE, or use --csv.");
    }
  }

  public void write(Figure figure) {
    ImageFormat format = format();
    new OutputFile("--plot", path).write(out -> format.write(figure, out));
  }

  private boolean canDraw() {
    try {
      format();
      return ImageFormat.canDraw();
    } catch (NoClassDefFoundError noDesktopModule) {
      return false;
    }
  }

  private ImageFormat format() {
    return ImageFormat.of(path)
        .orElseThrow(() -> Failure.badInput("--plot " + path + ": end the name in .png or .svg."));
  }
}
