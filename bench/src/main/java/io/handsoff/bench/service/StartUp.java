package io.handsoff.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.handsoff.bench.Release;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/** How soon a new server is fast, and how soon the command line answers. */
public final class StartUp {
  private static final int SERVERS = 2;
  private static final int FIRST_STEPS = 100;
  private static final int STEADY_STEPS = 2_000;
  private static final int COMMANDS = 7;

  /** What the summary of a right plan shows. */
  private static final String OBJECTIVE = "37.5058958";

  private static final String METHOD =
      """
      The server starts %d times. An undisturbed stream opens from a warm client as soon as health \
      says SERVING, and is set against itself after a warm-up, both at the fixed rate. The command's \
      time is the median of %d runs, with the launcher's check that the build is up to date.\
      """;

  private StartUp() {}

  /** Measures what the launcher in the project's root starts. */
  public static Section run(Path launcher, Optional<Release> release)
      throws IOException, InterruptedException {
    Latencies first = new Latencies();
    Latencies steady = new Latencies();
    // The first server only warms the client.
    fly(launcher, new Latencies(), new Latencies());
    double[] seconds = new double[SERVERS];
    double[] released = new double[SERVERS];
    for (int n = 0; n < SERVERS; n++) {
      seconds[n] = fly(launcher, first, steady);
      if (release.isPresent()) {
        released[n] = untilServing(release.get().launcher());
      }
    }
    return new Section(
        List.of(
            Row.of("`handsoff serve`, until SERVING", median(seconds), " s"),
            first.against(steady, 50, "The first 100 steps after SERVING, over steady: median"),
            solve(launcher)),
        METHOD.formatted(SERVERS, COMMANDS),
        release.isPresent()
            ? List.of(
                Release.guard("Starting, until SERVING", median(seconds), median(released), " s"))
            : List.of());
  }

  private static double untilServing(Path launcher) throws IOException, InterruptedException {
    long start = System.nanoTime();
    ServerProcess server = ServerProcess.real(launcher);
    double seconds = (System.nanoTime() - start) / 1e9;
    server.close();
    return seconds;
  }

  /** Returns the seconds that the server took to come to serve. */
  private static double fly(Path launcher, Latencies first, Latencies steady)
      throws IOException, InterruptedException {
    Flight flight = Flight.nominal();
    long start = System.nanoTime();
    try (ServerProcess server = ServerProcess.real(launcher)) {
      double seconds = (System.nanoTime() - start) / 1e9;
      StreamCaller stream = new StreamCaller(server.connect(), flight);
      first.atFixedRate(stream, FIRST_STEPS);
      Latencies.warmUp(stream);
      steady.atFixedRate(stream, STEADY_STEPS);
      return seconds;
    }
  }

  private static Row solve(Path launcher) throws IOException, InterruptedException {
    String example = launcher.resolveSibling("examples/rendezvous.yaml").toString();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    double[] solve = new double[COMMANDS];
    double[] bare = new double[COMMANDS];
    for (int n = 0; n < COMMANDS; n++) {
      solve[n] = millis(OBJECTIVE, launcher.toString(), "solve", example);
      bare[n] = millis("version", java, "-version");
    }
    return Row.of("`./handsoff solve examples/rendezvous.yaml`", median(solve), " ms")
        .from("`java -version`: %s ms", median(bare));
  }

  private static double millis(String expected, String... command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int code = process.waitFor();
    long nanos = System.nanoTime() - start;
    if (code != 0 || !output.contains(expected)) {
      throw new IllegalStateException(String.join(" ", command) + " said: " + output);
    }
    return nanos / 1e6;
  }

  private static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
