package io.handsoff.bench.solver;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.handsoff.bench.report.Row;
import io.handsoff.bench.report.Section;
import io.handsoff.solver.problem.EngineKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Our dual-simplex engine, with whatever it hands over to, against all peers in stage form. */
public final class StageComparison {
  private static final Race TIMED = new Race(5, Duration.ofMillis(8));
  private static final Duration WARM_UP = Duration.ofSeconds(6);

  private static final String METHOD =
      """
      Over the %d cases in `%s` that have an optimal plan and need some input; `cones` are those \
      with a group or a norm. We run on `dual-simplex`, with whatever it hands over to. The peers \
      get the sparse form, scaled by the optimal plan, at the shortest sufficient horizon. Every \
      setting is tried, up to twice the best peer's time. A peer is right if it keeps each row of \
      that form, and costs the known optimum, to 1e-6. Our inputs are first flown from the start.\
      """;

  private StageComparison() {}

  private record Line(Case given, double ours, List<String> ran, Map<Rival, Attempt> rivals) {
    double peer() {
      return Field.bestPeer(rivals).getValue().micros();
    }

    String leader() {
      return Field.bestPeer(rivals).getKey().label();
    }

    String text() {
      String peers = rivals.values().stream().map(a -> "" + a.micros()).collect(joining("\t"));
      return String.join(
          "\t", given.name(), kind(given), peers, "" + ours, "" + peer() / ours, "" + ran);
    }
  }

  /** Compares on a folder of suites, and writes each case's microseconds to a file. */
  public static Section run(Path suites, Path details, Optional<ConicPeers> conic)
      throws IOException {
    List<Case> cases = StagedSuites.read(suites);
    List<Rival> rivals = new ArrayList<>(conic.map(ConicPeers::rivals).orElse(List.of()));
    rivals.addAll(Rival.PEERS);
    List<OwnEngine> ours =
        cases.stream().map(c -> new OwnEngine(c, c.judge(), EngineKind.DUAL_SIMPLEX)).toList();
    Comparison.warmUp(ours, WARM_UP);
    List<Line> lines = new ArrayList<>();
    for (int n = 0; n < cases.size(); n++) {
      lines.add(race(cases.get(n), ours.get(n), rivals));
    }
    String header =
        rivals.stream()
            .map(Rival::label)
            .collect(joining("\t", "case\tkind\t", "\tdual-simplex\tspeed\tran"));
    Files.write(details, Stream.concat(Stream.of(header), lines.stream().map(Line::text)).toList());
    List<Line> contested = lines.stream().filter(line -> line.peer() > 0).toList();
    List<Row> rows = new ArrayList<>(rows("linear", contested));
    rows.addAll(rows("cones", contested));
    rows.add(new Row("Cases that no peer got right", "" + (lines.size() - contested.size())));
    if (conic.isEmpty()) {
      rows.add(ConicPeers.MISSING);
    }
    return new Section(rows, METHOD.formatted(cases.size(), Comparison.shortName(suites)));
  }

  private static Line race(Case given, OwnEngine ours, List<Rival> rivals) {
    List<LinearProgramme> forms = given.judge().programmes(ours.length(), ours.plan());
    Field.Results results = new Field(rivals, forms, Heats.forTheLead()).race(List.of(ours), TIMED);
    if (!results.ours().get(0).right()) {
      throw new IllegalStateException(given.name() + ": a repeated solve gave a wrong answer");
    }
    return new Line(given, results.ours().get(0).micros(), ours.methods(), results.rivals());
  }

  private static String kind(Case given) {
    return given.conic() ? "cones" : "linear";
  }

  private static List<Row> rows(String kind, List<Line> all) {
    List<Line> lines = all.stream().filter(line -> kind(line.given).equals(kind)).toList();
    String what = "`" + kind + "`: speed over the best peer's";
    if (lines.isEmpty()) {
      return List.of(new Row(what, "not measured: no case has a peer's answer"));
    }
    double ours = StatUtils.geometricMean(lines.stream().mapToDouble(Line::ours).toArray());
    double peer = StatUtils.geometricMean(lines.stream().mapToDouble(Line::peer).toArray());
    Line worst = Collections.min(lines, Comparator.comparingDouble(l -> l.peer() / l.ours));
    return List.of(
        Row.of(what, peer / ours, "×")
            .from("%s against %s µs; best peer: %s", ours, peer, counts(lines, Line::leader)),
        Row.of("… on its worst case", worst.peer() / worst.ours, "×")
            .from(
                "`%s`; slower on %d of %d",
                worst.given.name(),
                lines.stream().filter(line -> line.ours > line.peer()).count(),
                lines.size()),
        new Row(
            "… our last method",
            counts(
                lines, l -> l.ran.isEmpty() ? "none" : "`" + l.ran.get(l.ran.size() - 1) + "`")));
  }

  private static String counts(List<Line> lines, Function<Line, String> name) {
    return lines.stream().collect(groupingBy(name, TreeMap::new, counting())).entrySet().stream()
        .map(entry -> entry.getKey() + " on " + entry.getValue())
        .collect(joining(", "));
  }
}
