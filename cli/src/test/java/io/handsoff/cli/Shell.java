package io.handsoff.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs scripts with {@code sh} in a folder, on the Java that runs the tests. */
record Shell(Path folder) {
  private static final long PATIENCE_MINUTES = 5;

  /** Unpacks the archive that the build made, and returns its top folder. */
  Path unpackArchive() {
    Path archive = Path.of(System.getProperty("handsoff.archive") + ".tar.gz");
    Run tar = run("tar -xzf '" + archive + "'");
    if (tar.exit() != 0) {
      throw new AssertionError(tar);
    }
    return folder.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
  }

  Run run(String script) {
    try {
      Path out = Files.createTempFile("handsoff", ".out");
      Path err = Files.createTempFile("handsoff", ".err");
      ProcessBuilder builder =
          new ProcessBuilder("sh", "-c", script)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      // Options from outside would change the runs, and make the JVM print a notice.
      builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPT(ION)?S"));
      builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
      Process process = builder.start();
      try {
        process.getOutputStream().close();
        if (!process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
          throw new AssertionError("did not end: " + script);
        }
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }
}
