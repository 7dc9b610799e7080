package io.handsoff.bench;

import io.handsoff.bench.report.Machine;
import io.handsoff.bench.report.Page;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.bench.service.Isolation;
import io.handsoff.bench.service.ManyStreams;
import io.handsoff.bench.service.RoundTrips;
import io.handsoff.bench.service.StartUp;
import io.handsoff.bench.solver.Comparison;
import io.handsoff.bench.solver.ConicPeers;
import io.handsoff.bench.solver.LongHorizons;
import io.handsoff.bench.solver.Preparation;
import io.handsoff.bench.solver.StageComparison;
import io.handsoff.bench.solver.StagedSuites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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
      "A wrong answer of ours ends the run with exit code 1."
    })
final class Bench implements Callable<Integer> {
  /** Each has a block of that name in the page. */
  enum Part {
    PEERS,
    CONSTRAINTS,
    STAGES,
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
      description = {
        "The cases for peers, constraints or stages, whichever they suit. Give it once for each.",
        "Default: bench/suites, bench/constrained and bench/stages."
      })
  private List<Path> suites = new ArrayList<>();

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
      Map<Part, Path> folders = folders(chosen);
      Optional<Release> release =
          Collections.disjoint(chosen, List.of(Part.PEERS, Part.PREPARATION, Part.START))
              ? Optional.empty()
              : Release.build(root);
      List<Row> guard = new ArrayList<>();
      for (Part part : chosen) {
        long start = System.nanoTime();
        System.out.println("## " + part + "\n");
        Section section = measure(part, folders, release);
        guard.addAll(section.guard());
        String block = section.markdown(Machine.describe());
        System.out.println(block);
        System.err.printf("%s took %.0f s.%n%n", part, (System.nanoTime() - start) / 1e9);
        if (!dryRun) {
          page.write(part.toString(), block);
        }
      }
      if (release.isPresent()) {
        System.out.printf(
            "## guard: time over that of the release %s%n%n%s",
            release.get().folder().getFileName(), Section.table(guard));
      }
      return 0;
    } catch (IOException e) {
      System.err.println("bench/run: " + e.getMessage());
      return 2;
    }
  }

  /** Hands each folder of suites to the part that its problems are for. */
  private Map<Part, Path> folders(List<Part> chosen) throws IOException {
    Map<Part, Path> folders = new EnumMap<>(Part.class);
    for (Path folder : suites) {
      Part part =
          StagedSuites.areIn(folder)
              ? Part.STAGES
              : Comparison.isConstrained(folder) ? Part.CONSTRAINTS : Part.PEERS;
      if (!chosen.contains(part)) {
        throw new IOException(folder + " holds suites for the part " + part + ": name that part");
      }
      if (folders.put(part, folder) != null) {
        throw new IOException("--suites names two folders for the part " + part + ": give one");
      }
    }
    return folders;
  }

  private Section measure(Part part, Map<Part, Path> folders, Optional<Release> release)
      throws Exception {
    Path launcher = root.resolve("handsoff");
    Path details = root.resolve("bench/target/" + part + ".tsv");
    return switch (part) {
      case PEERS ->
          Comparison.peers(
              folders.getOrDefault(part, root.resolve("bench/suites")), details, release);
      case CONSTRAINTS, STAGES -> {
        Optional<ConicPeers> conic = ConicPeers.start(root);
        try {
          yield part == Part.STAGES
              ? StageComparison.run(
                  folders.getOrDefault(part, root.resolve("bench/stages")), details, conic)
              : Comparison.constraints(
                  folders.getOrDefault(part, root.resolve("bench/constrained")), details, conic);
        } finally {
          conic.ifPresent(ConicPeers::close);
        }
      }
      case HORIZON -> LongHorizons.run();
      case PREPARATION -> Preparation.run(release);
      case LATENCY -> RoundTrips.run(launcher);
      case STREAMS -> ManyStreams.run(launcher);
      case ISOLATION -> Isolation.run(launcher);
      case START -> StartUp.run(launcher, release);
    };
  }
}
