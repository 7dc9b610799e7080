package io.handsoff.cli.flags;

import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.format.Csv;
import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.plot.ImageFormat;
import io.handsoff.cli.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask for a table or a picture in a file. */
public final class OutputFlags {
  @Option(
      names = "--csv",
      paramLabel = "OUT",
      description = "Writes the inputs and states, a row per step, for a spreadsheet.")
  private @Nullable Path csv;

  @Option(names = "--plot", paramLabel = "OUT", description = "Draws them, as OUT.png or OUT.svg.")
  private @Nullable Path plot;

  public boolean any() {
    return csv != null || plot != null;
  }

  /** Refuses what could not be written, before any work is spent on it. */
  public void check(Scenario scenario, ServerFlags server) {
    List<Path> taken = new ArrayList<>(scenario.files());
    taken.addAll(server.files());
    if (csv != null) {
      new OutputFile("--csv", csv).check(taken);
      taken.add(csv);
    }
    if (plot != null) {
      new OutputFile("--plot", plot).check(taken);
      if (!canDraw(plot)) {
        throw new Failure(
            Exit.FAULT,
            "--plot: this Java cannot draw text. Install fontconfig and a font (Debian: fontconfig,"
                + " libharfbuzz0b and fonts-dejavu-core) or a full JRE, or use --csv.");
      }
    }
  }

  public void write(Supplier<Csv> table, Supplier<Figure> picture) {
    if (csv != null) {
      new OutputFile("--csv", csv).write(table.get()::writeTo);
    }
    if (plot != null) {
      ImageFormat format = format(plot);
      Figure figure = picture.get();
      new OutputFile("--plot", plot).write(out -> format.write(figure, out));
    }
  }

  private static boolean canDraw(Path plot) {
    try {
      format(plot);
      return ImageFormat.canDraw();
    } catch (NoClassDefFoundError noDesktopModule) {
      return false;
    }
  }

  private static ImageFormat format(Path plot) {
    return ImageFormat.of(plot)
        .orElseThrow(() -> Failure.badInput("--plot " + plot + ": end the name in .png or .svg."));
  }
}
