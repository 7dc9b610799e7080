package io.handsoff.bench.solver;

import static java.util.stream.Collectors.joining;

import io.handsoff.bench.Release;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.problem.Stats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The results on all cases, as the rows of a table.
 *
 * @param declined the further cases that our solver refused, with leave
 */
record Standings(List<Standing> all, int declined) {
  /** The worst case is sought among those that take the best peer longer than this. */
  private static final int BRIEF_MICROS = 10;

  /** The rows that every comparison has. */
  List<Row> rows() {
    Standings contested = where(s -> !Double.isNaN(s.bestPeer()));
    List<Row> rows = new ArrayList<>();
    rows.add(contested.overBestPeer("`dual-simplex`: speed", Standing::dual));
    rows.add(where(s -> s.bestPeer() > BRIEF_MICROS).worstCase());
    rows.add(contested.overBestPeer("`commons-math`: speed", Standing::commons));
    int chosen = count(Standing::bySimplexSolver);
    int plans = all.size() + declined;
    rows.add(
        Row.of("… cases on which `SimplexSolver` chose every step", 100.0 * chosen / plans, "%")
            .from(
                "%d of %d; %d in closed form, %d declined",
                chosen,
                plans,
                count(s -> s.commonsRan().equals(List.of(Stats.CLOSED_FORM))),
                declined));
    rows.add(
        contested
            .where(Standing::bySimplexSolver)
            .overBestPeer("… speed on just those", Standing::commons));
    all.get(0).rivals().keySet().stream()
        .filter(Rival::isPeer)
        .forEach(peer -> rows.add(overPeer(peer)));
    rows.add(new Row("Cases that no peer got right", "" + (all.size() - contested.all.size())));
    return rows;
  }

  Row overWholeTableau() {
    return Row.of(
            "`commons-math`: speed over `SimplexSolver`'s on the whole programme",
            mean(s -> s.attempt(Rival.WHOLE_TABLEAU).micros() / s.commons()),
            "×")
        .from("on the %d that it solves", count(s -> s.attempt(Rival.WHOLE_TABLEAU).right()));
  }

  Row overRelease() {
    Standings both = where(s -> s.released() > 0);
    return Release.guard(
            "Unconstrained problems on `dual-simplex` stay as fast",
            both.mean(Standing::dual),
            both.mean(Standing::released),
            " µs")
        .from("slower on %d of %d", count(s -> s.released() < s.dual()), both.all.size());
  }

  /** A header, and the microseconds of each case, separated by tabs. */
  List<String> lines() {
    String header =
        all.get(0).rivals().keySet().stream()
            .map(Rival::label)
            .collect(
                joining(
                    "\t",
                    "case\t",
                    "\treleased\tdual-simplex\tcommons-math\tdual-simplex ran\tcommons-math ran"));
    return Stream.concat(Stream.of(header), all.stream().map(Standings::line)).toList();
  }

  private static String line(Standing s) {
    String rivals = s.rivals().values().stream().map(a -> "" + a.micros()).collect(joining("\t"));
    return Stream.of(
            s.name(), rivals, s.released(), s.dual(), s.commons(), s.dualRan(), s.commonsRan())
        .map(String::valueOf)
        .collect(joining("\t"));
  }

  private Row overBestPeer(String what, ToDoubleFunction<Standing> micros) {
    double own = mean(micros);
    double peer = mean(Standing::bestPeer);
    return Row.of(what + " over the best peer's", peer / own, "×")
        .from("%s against %s µs", own, peer);
  }

  private Row worstCase() {
    String what = "The same on its worst case, of those that take the best peer over 10 µs";
    return all.stream()
        .min(Comparator.comparingDouble(s -> s.bestPeer() / s.dual()))
        .map(
            worst ->
                Row.of(what, worst.bestPeer() / worst.dual(), "×")
                    .from(
                        "`%s`, %s against %s µs; slower on %d of %d",
                        worst.name(),
                        worst.dual(),
                        worst.bestPeer(),
                        count(s -> s.dual() > s.bestPeer()),
                        all.size()))
        .orElse(new Row(what, "there is none"));
  }

  private Row overPeer(Rival peer) {
    double lead = mean(s -> s.attempt(peer).micros() / s.dual());
    return Row.of("`dual-simplex`: speed over " + peer.label() + "'s", lead, "×")
        .from(
            "best peer on %d, wrong on %d, no answer on %d",
            count(s -> s.attempt(peer).micros() <= s.bestPeer()),
            count(s -> s.attempt(peer).verdict() == Verdict.WRONG),
            count(s -> s.attempt(peer).verdict() == Verdict.NO_ANSWER));
  }

  /** The geometric mean over the cases that have the figure. */
  private double mean(ToDoubleFunction<Standing> figure) {
    return Math.exp(
        all.stream()
            .mapToDouble(figure)
            .filter(value -> !Double.isNaN(value))
            .map(Math::log)
            .average()
            .orElse(Double.NaN));
  }

  private Standings where(Predicate<Standing> test) {
    return new Standings(all.stream().filter(test).toList(), 0);
  }

  private int count(Predicate<Standing> test) {
    return where(test).all.size();
  }
}
