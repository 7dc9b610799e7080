package io.handsoff.bench.solver;

import static java.util.stream.Collectors.joining;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.problem.EngineKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Our two engines against other solvers, on every case of a folder of suites. */
public final class Comparison {
  private static final Race TIMED = new Race(5, Duration.ofMillis(2));
  private static final Duration WARM_UP = Duration.ofSeconds(8);

  /** The other Java solvers warm up on programmes up to this size: larger ones add only time. */
  private static final int WARM_UP_VARIABLES = 200;

  private static final String METHOD =
      """
      Over the %d cases of %d plants in %s that need some input. Our time runs from a prepared \
      plant and a state to a certified plan, with the search for the horizon. Only the plant's \
      column table outlives a solve. The others get the whitened programme, scaled to a demand of \
      length 1, at the shortest sufficient horizon, with two bounded variables for each input and \
      step. Each solve has a fresh model, and only the solve call is timed: for ojAlgo, not even \
      the filling of its tableau. GLOP and CLP run in six settings (primal or dual; bare, scaled, \
      or scaled and presolved) and ojAlgo in three, and on each case the fastest that is right \
      counts. After a warm-up all take turns, and each time is a median. An answer is right if it \
      meets the demand, the bounds and the known optimum to 1e-6. A solver that is wrong, gives up \
      or takes over %d s is left out of that case. Means are geometric.\
      """;

  private Comparison() {}

  /** Runs the comparison, and writes the microseconds of every case to a tab-separated file. */
  public static Section run(Path suites, Path details) throws IOException {
    List<Case> all = Suites.read(suites);
    List<Case> cases = all.stream().filter(given -> !given.declined()).toList();
    warmUp(cases);
    List<Standing> standings = cases.stream().map(given -> Standing.of(given, TIMED)).toList();
    Files.write(details, lines(standings));
    Path folder = suites.toRealPath();
    return new Section(
        rows(standings, all.size() - cases.size()),
        METHOD.formatted(
            all.size(),
            all.stream().map(Case::problem).distinct().count(),
            "`"
                + folder.subpath(Math.max(0, folder.getNameCount() - 2), folder.getNameCount())
                + "`",
            Rival.TIME_LIMIT.toSeconds()));
  }

  private static void warmUp(List<Case> cases) {
    List<Contender> inJava = new ArrayList<>();
    for (Case given : cases) {
      Whitened judge = new Whitened(given);
      for (EngineKind engine : EngineKind.values()) {
        inJava.add(new OwnEngine(given, judge, engine));
      }
      LinearProgramme programme = judge.programme(given.settles());
      if (programme.variables() <= WARM_UP_VARIABLES) {
        inJava.addAll(Rival.OJALGO.settings(programme, Rival.TIME_LIMIT));
        inJava.addAll(Rival.WHOLE_TABLEAU.settings(programme, Rival.TIME_LIMIT));
      }
    }
    Race brief = new Race(1, Duration.ofMillis(1));
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP.toNanos(); ) {
      brief.run(inJava);
    }
  }

  static List<Row> rows(List<Standing> all, int declined) {
    List<Standing> contested = all.stream().filter(s -> !Double.isNaN(s.bestPeer())).toList();
    ToDoubleFunction<Standing> lead = s -> s.bestPeer() / s.dual();
    Standing worst = contested.stream().min(Comparator.comparingDouble(lead)).orElseThrow();
    long unaided = count(all, s -> !s.fellBack());
    int plans = all.size() + declined;
    List<Row> rows = new ArrayList<>();
    rows.add(
        Row.atLeast("`dual-simplex`: speed over the best peer's", 15, mean(all, lead), "×")
            .from(
                "%s against %s µs",
                mean(contested, Standing::dual), mean(contested, Standing::bestPeer)));
    rows.add(
        Row.atLeast("The same on its worst case", 1, lead.applyAsDouble(worst), "×")
            .from(
                "`%s`, %s against %s µs; slower on %d",
                worst.name(),
                worst.dual(),
                worst.bestPeer(),
                count(contested, s -> s.dual() > s.bestPeer())));
    rows.add(
        Row.atLeast(
                "`commons-math`: speed over the best peer's",
                1,
                mean(all, s -> s.bestPeer() / s.commons()),
                "×")
            .from("%s µs", mean(contested, Standing::commons)));
    rows.add(
        Row.atLeast(
                "`commons-math`: speed over `SimplexSolver`'s on the whole programme",
                10,
                mean(all, s -> s.attempt(Rival.WHOLE_TABLEAU).micros() / s.commons()),
                "×")
            .from(
                "on the %d that it solves",
                count(all, s -> s.attempt(Rival.WHOLE_TABLEAU).right())));
    rows.add(
        Row.atLeast("`commons-math` without the fallback", 97, 100.0 * unaided / plans, "%")
            .from("%d of %d; %d declined as ill-conditioned", unaided, plans, declined));
    rows.add(
        Row.of(
            "`dual-simplex`: speed over the better of GLOP's and CLP's",
            Row.number(mean(all, s -> s.best(List.of(Rival.GLOP, Rival.CLP)) / s.dual())) + "×"));
    Rival.PEERS.forEach(peer -> rows.add(peerRow(all, peer)));
    return rows;
  }

  private static Row peerRow(List<Standing> all, Rival peer) {
    double lead = mean(all, s -> s.attempt(peer).micros() / s.dual());
    return Row.of("`dual-simplex`: speed over " + peer.label() + "'s", Row.number(lead) + "×")
        .from(
            "best peer on %d, wrong on %d, no answer on %d",
            count(all, s -> s.attempt(peer).micros() <= s.bestPeer()),
            count(all, s -> s.attempt(peer).verdict() == Verdict.WRONG),
            count(all, s -> s.attempt(peer).verdict() == Verdict.NO_ANSWER));
  }

  /** The geometric mean over the cases that have the figure. */
  private static double mean(List<Standing> all, ToDoubleFunction<Standing> figure) {
    return Math.exp(
        all.stream()
            .mapToDouble(figure)
            .filter(value -> !Double.isNaN(value))
            .map(Math::log)
            .average()
            .orElse(Double.NaN));
  }

  private static long count(List<Standing> all, Predicate<Standing> test) {
    return all.stream().filter(test).count();
  }

  private static List<String> lines(List<Standing> all) {
    List<String> lines = new ArrayList<>();
    lines.add(
        Arrays.stream(Rival.values())
            .map(Rival::label)
            .collect(joining("\t", "case\t", "\tdual-simplex\tcommons-math\tfallback")));
    for (Standing s : all) {
      lines.add(
          String.join(
              "\t",
              s.name(),
              s.rivals().values().stream().map(a -> "" + a.micros()).collect(joining("\t")),
              "" + s.dual(),
              "" + s.commons(),
              "" + s.fellBack()));
    }
    return lines;
  }
}
