package io.handsoff.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.handsoff.bench.report.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The last commit of compatibility/releases, built from the clone's history. */
public record Release(Path folder) {
  /** A second run repeats a ratio to about this factor. */
  private static final double NOISE = 1.1;

  /** One line of the guard: today's time over the release's, and whether that is as fast. */
  public static Row guard(String what, double today, double released, String unit) {
    String verdict = today <= NOISE * released ? "holds: " : "SLOWER: ";
    return new Row(what, verdict + Row.ratio(what, today, released, unit).measured());
  }

  /** Builds it unless that has been done. It is empty, with a warning, if git does not have it. */
  static Optional<Release> build(Path root) throws IOException, InterruptedException {
    String commit =
        Files.readAllLines(root.resolve("compatibility/releases")).stream()
            .map(line -> line.replaceFirst("#.*", "").strip())
            .filter(line -> line.length() == 40)
            .reduce((earlier, later) -> later)
            .orElseThrow(() -> new IOException("compatibility/releases names no commit in full"));
    Release release =
        new Release(root.resolve("target/releases/" + commit.substring(0, 7)).toAbsolutePath());
    if (!Files.exists(release.launcher())) {
      Path archive =
          Files.createDirectories(root.resolve("bench/target"))
              .resolve("release.tar")
              .toAbsolutePath();
      try {
        run(root, "git", "archive", "--output", archive.toString(), commit);
      } catch (IOException e) {
        System.err.printf(
            "bench/run: nothing is compared with the released commit %s, which needs git and a"
                + " clone with its history (git fetch --unshallow). %s%n",
            commit, e.getMessage());
        return Optional.empty();
      }
      run(Files.createDirectories(release.folder), "tar", "-xf", archive.toString());
    }
    run(release.folder, release.launcher().toString(), "--version");
    return Optional.of(release);
  }

  public Path launcher() {
    return folder.resolve("handsoff");
  }

  /** The jar whose class path holds the whole product. */
  public Path jar() {
    return folder.resolve("target/launcher/handsoff.jar");
  }

  private static void run(Path folder, String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " said: " + output.strip());
    }
  }
}
