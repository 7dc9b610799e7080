package io.handsoff.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.handsoff.bench.report.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The released commit, built from the clone's history in a folder of its own. */
public record Release(Path folder) {
  public static final String COMMIT = "99aeebe";

  /** What stands in a table in place of the comparisons that need the release. */
  public static final Row MISSING =
      new Row("Against the released commit", "not measured: the history lacks `" + COMMIT + "`");

  /** Builds it unless that has been done. It is empty, with a warning, if git does not have it. */
  static Optional<Release> build(Path root) throws IOException, InterruptedException {
    Release release = new Release(root.resolve("bench/target/released-" + COMMIT).toAbsolutePath());
    if (!Files.exists(release.launcher())) {
      Path archive = Files.createDirectories(release.folder).resolve("sources.tar");
      try {
        run(root, "git", "archive", "--output", archive.toString(), COMMIT);
      } catch (IOException e) {
        System.err.printf(
            "bench/run: nothing is compared with the released commit %s, which needs git and a"
                + " clone with its history (git fetch --unshallow). %s%n",
            COMMIT, e.getMessage());
        return Optional.empty();
      }
      run(release.folder, "tar", "-xf", archive.toString());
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
