package io.handsoff.bench;

import io.handsoff.bench.report.Machine;
import io.handsoff.bench.report.Page;
import io.handsoff.bench.report.Section;
import io.handsoff.bench.service.Isolation;
import io.handsoff.bench.service.ManyStreams;
import io.handsoff.bench.service.RoundTrips;
import io.handsoff.bench.service.StartUp;
import io.handsoff.bench.solver.Comparison;
import io.handsoff.bench.solver.LongHorizons;
import io.handsoff.bench.solver.Preparation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code bench/run} starts. It names the project's root in the property handsoff.root. */
@Command(
    name = "bench/run",
    description = {
      "Runs the benchmarks, prints their tables and writes them into docs/performance.md.",
      "A missed target is a result. A wrong answer of ours ends the run with exit code 1."
    })
final class Bench implements Callable<Integer> {
  /** Each has a block of that name in the page. */
  enum Part {
    PEERS,
    HORIZON,
    PREPARATION,
    LATENCY,
    STREAMS,
    ISOLATION,
    START;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Path root = Path.of(System.getProperty("handsoff.root", "."));

  @Parameters(paramLabel = "PART", description = "${COMPLETION-CANDIDATES}. Default: all.")
  private @Nullable List<Part> parts;

  @Option(
      names = "--suites",
      paramLabel = "FOLDER",
      description = "The cases for the peers. Default: bench/suites.")
  private Path suites = root.resolve("bench/suites");

  @Option(names = "--dry-run", description = "Measure and print, but leave the page as it is.")
  private boolean dryRun;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Bench() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    List<Part> chosen = parts == null ? List.of(Part.values()) : parts;
    Page page = new Page(root.resolve("docs/performance.md"));
    try {
      for (Part part : chosen) {
        page.requireBlock(part.toString());
      }
      for (Part part : chosen) {
        System.out.println("## " + part + "\n");
        String block = measure(part).markdown(Machine.describe());
        System.out.println(block);
        if (!dryRun) {
          page.write(part.toString(), block);
        }
      }
      return 0;
    } catch (IOException e) {
      System.err.println("bench/run: " + e.getMessage());
      return 2;
    }
  }

  private Section measure(Part part) throws Exception {
    Path launcher = root.resolve("handsoff");
    return switch (part) {
      case PEERS -> Comparison.run(suites, root.resolve("bench/target/peers.tsv"));
      case HORIZON -> LongHorizons.run();
      case PREPARATION -> Preparation.run();
      case LATENCY -> RoundTrips.run(launcher);
      case STREAMS -> ManyStreams.run(launcher);
      case ISOLATION -> Isolation.run(launcher);
      case START -> StartUp.run(launcher);
    };
  }
}
