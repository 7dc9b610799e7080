package io.handsoff.bench.solver;

import io.handsoff.bench.Release;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.problem.EngineKind;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Our two engines against other solvers, on every case of a folder of suites. */
public final class Comparison {
  private static final Race TIMED = new Race(5, Duration.ofMillis(2));

  /** For each of our engines, the released one, and the other Java solvers together. */
  private static final Duration WARM_UP = Duration.ofSeconds(3);

  /** A warm-up may last this many times its least. */
  private static final int MOST_WARM_UPS = 6;

  private static final Duration WARM_UP_TURN = Duration.ofMillis(1);

  /** The JIT is done once it works for less than this in a second. */
  private static final Duration QUIET_COMPILER = Duration.ofMillis(30);

  /** The other Java solvers warm up on programmes up to this size: larger ones add only time. */
  private static final int WARM_UP_VARIABLES = 200;

  private static final String PEERS =
      """
      Over %s that need some input. The peers get the whitened programme, scaled to a demand of \
      length 1, at the shortest sufficient horizon, with two bounded variables for each input and \
      step. An answer is right if it meets the demand, the bounds and the known optimum to 1e-6.\
      """;

  private static final String CONSTRAINTS =
      """
      Over %s that need some input and can keep their hard constraints. The peers get the shortest \
      sufficient horizon, and the constraints until its end or their last contact, scaled by the \
      optimal plan. They choose among three forms: sparse, with every state a variable; condensed; \
      and condensed with the anti-stable modes summed backward. Clarabel and ECOS get a denser form \
      only up to 10,000 entries. An answer is right if its inputs cancel the state, keep every \
      limit until the stable modes have died out, and cost the known optimum, all to 1e-6. %s\
      """;

  private Comparison() {}

  /** Compares on problems without constraints, and writes each case's times to a file. */
  public static Section peers(Path suites, Path details, Optional<Release> release)
      throws IOException {
    List<Case> cases = read(suites, false);
    Standings standings =
        race(
            cases,
            Stream.concat(Rival.PEERS.stream(), Stream.of(Rival.WHOLE_TABLEAU)).toList(),
            release.map(ReleasedSolver::new),
            details);
    List<Row> rows = new ArrayList<>(standings.rows());
    rows.add(standings.overWholeTableau());
    return new Section(
        rows,
        PEERS.formatted(describe(cases, suites)),
        release.isPresent() ? List.of(standings.overRelease()) : List.of());
  }

  /** The same for problems with constraints or change limits, and how our time grows with them. */
  public static Section constraints(Path suites, Path details, Optional<ConicPeers> conic)
      throws IOException {
    List<Case> cases = read(suites, true);
    List<Rival> rivals = new ArrayList<>(Rival.PEERS);
    conic.ifPresent(peers -> rivals.addAll(peers.rivals()));
    List<Row> rows = new ArrayList<>(race(cases, rivals, Optional.empty(), details).rows());
    if (conic.isEmpty()) {
      rows.add(ConicPeers.MISSING);
    }
    rows.addAll(ManyLimits.rows());
    return new Section(rows, CONSTRAINTS.formatted(describe(cases, suites), ManyLimits.METHOD));
  }

  /** Whether any case of a folder has constraints or change limits. */
  public static boolean isConstrained(Path suites) throws IOException {
    return Suites.read(suites).stream().anyMatch(Case::constrained);
  }

  private static List<Case> read(Path suites, boolean constrained) throws IOException {
    return Suites.read(suites).stream().filter(c -> c.constrained() == constrained).toList();
  }

  private static Standings race(
      List<Case> all, List<Rival> rivals, Optional<ReleasedSolver> release, Path details)
      throws IOException {
    List<Case> cases = all.stream().filter(given -> !given.declined()).toList();
    warmUp(cases, rivals, release);
    Standings standings =
        new Standings(
            cases.stream().map(given -> Standing.of(given, rivals, release, TIMED)).toList(),
            all.size() - cases.size());
    Files.write(details, standings.lines());
    return standings;
  }

  private static void warmUp(
      List<Case> cases, List<Rival> rivals, Optional<ReleasedSolver> release) {
    List<Contender> duals = new ArrayList<>();
    List<Contender> commons = new ArrayList<>();
    List<Contender> released = new ArrayList<>();
    List<Contender> others = new ArrayList<>();
    for (Case given : cases) {
      Judge judge = given.judge();
      OwnEngine dual = new OwnEngine(given, judge, EngineKind.DUAL_SIMPLEX);
      duals.add(dual);
      commons.add(new OwnEngine(given, judge, EngineKind.COMMONS_MATH));
      release.ifPresent(solver -> released.add(solver.contender(given, judge)));
      for (LinearProgramme form : judge.programmes(given.settles(), dual.plan())) {
        if (form.variables().size() <= WARM_UP_VARIABLES) {
          rivals.stream()
              .filter(rival -> rival.equals(Rival.OJALGO) || !rival.isPeer())
              .forEach(rival -> others.addAll(rival.settings(form)));
        }
      }
    }
    List.of(others, released, commons, duals).forEach(group -> warmUp(group, WARM_UP));
  }

  /**
   * Has the contenders solve in turn, untimed, until their code is compiled: for some time at
   * least, and then until the JIT has next to nothing to do. Each gets an equal share of that time.
   */
  static void warmUp(List<? extends Contender> group, Duration least) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long[] spent = new long[group.size()];
    long share = 0;
    for (int second = 0, quiet = 0;
        !group.isEmpty()
            && second < least.toSeconds() * MOST_WARM_UPS
            && (second < least.toSeconds() || quiet < 2);
        second++) {
      long compiling = compiler.getTotalCompilationTime();
      for (long end = System.nanoTime() + 1_000_000_000L; System.nanoTime() - end < 0; ) {
        share += WARM_UP_TURN.toNanos();
        for (int n = 0; n < spent.length; n++) {
          while (spent[n] < share) {
            long start = System.nanoTime();
            group.get(n).attempt(Contender.TIME_LIMIT);
            spent[n] += System.nanoTime() - start;
          }
        }
      }
      quiet =
          compiler.getTotalCompilationTime() - compiling < QUIET_COMPILER.toMillis()
              ? quiet + 1
              : 0;
    }
  }

  /** The last two names of a folder's path. */
  static String shortName(Path suites) throws IOException {
    Path folder = suites.toRealPath();
    int depth = folder.getNameCount();
    return folder.subpath(Math.max(0, depth - 2), depth).toString();
  }

  private static String describe(List<Case> cases, Path suites) throws IOException {
    return "the %d cases of %d problems in `%s`"
        .formatted(
            cases.size(), cases.stream().map(Case::problem).distinct().count(), shortName(suites));
  }
}
