package io.handsoff.bench.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.handsoff.bench.plants.Formation;
import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.bench.report.Row;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.problem.EngineKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AnswerChecksTest {
  private static final Duration AMPLE = Duration.ofMinutes(5);

  private static Case spacecraft(double objective) {
    return new Case("paper", Spacecraft.PROBLEM, Spacecraft.start(), objective, Spacecraft.STEPS);
  }

  private static OwnEngine ours(Case given) {
    return new OwnEngine(given, given.judge(), EngineKind.DUAL_SIMPLEX);
  }

  static Stream<Rival> rivals() {
    return Stream.concat(Rival.PEERS.stream(), Stream.of(Rival.WHOLE_TABLEAU));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("rivals")
  void aRivalIsRightInEverySettingAndWrongAgainstAnotherOptimum(Rival rival) {
    for (double factor : new double[] {1, 1.00001}) {
      LinearProgramme programme =
          new Whitened(spacecraft(factor * Spacecraft.OBJECTIVE))
              .programme(Spacecraft.STEPS)
              .posed();
      assertThat(rival.settings(programme))
          .extracting(contender -> contender.attempt(AMPLE).verdict())
          .containsOnly(factor == 1 ? Verdict.RIGHT : Verdict.WRONG);
    }
  }

  @Test
  void aWrongAnswerOfOursEndsTheRun() {
    assertThat(ours(spacecraft(Spacecraft.OBJECTIVE)).attempt(AMPLE).right()).isTrue();
    assertThatIllegalStateException()
        .isThrownBy(() -> ours(spacecraft(1.00001 * Spacecraft.OBJECTIVE)))
        .withMessageContaining("not the optimal plan");
  }

  @Test
  void theRightCostIsNotEnough() {
    WhitenedProgramme programme =
        new WhitenedProgramme(
            new double[][] {{1, 1, 0}}, new double[] {1}, new double[] {0.5, 1, 1}, 1);
    assertThat(programme.accepts(new double[] {0.5, 0.5, 0})).isTrue();
    assertThat(programme.accepts(new double[] {1, 0, 0})).as("out of bounds").isFalse();
    assertThat(programme.accepts(new double[] {0.5, 0, 0.5})).as("demand unmet").isFalse();
    assertThat(programme.accepts(new double[] {0.5, 0.5, Double.NaN})).isFalse();
  }

  @Test
  void oneWrongAnswerPutsAContenderOut() {
    Iterator<Verdict> verdicts = List.of(Verdict.RIGHT, Verdict.WRONG, Verdict.RIGHT).iterator();
    Contender fickle = limit -> new Attempt(1, verdicts.next());
    assertThat(new Race(3, AMPLE).run(List.of(fickle)))
        .extracting(Attempt::verdict)
        .containsExactly(Verdict.WRONG);
  }

  private static Standing standing(String name, double ours, long peerMicros, String... ran) {
    Map<Rival, Attempt> rivals =
        Map.of(
            Rival.GLOP, new Attempt(1_000, Verdict.WRONG),
            Rival.CLP, new Attempt(1_000 * peerMicros, Verdict.RIGHT),
            Rival.HIGHS, new Attempt(2_000 * peerMicros, Verdict.RIGHT),
            Rival.OJALGO, Attempt.NO_ANSWER,
            Rival.WHOLE_TABLEAU, new Attempt(1_000, Verdict.RIGHT));
    return new Standing(name, ours, 10, List.of("dual-simplex"), List.of(ran), Double.NaN, rivals);
  }

  @Test
  void aWrongPeerIsCountedAndSetsNoMark() {
    List<Row> rows = new Standings(List.of(standing("only", 2, 40, "commons-math")), 1).rows();
    assertThat(rows.get(0).measured()).isEqualTo("20× (2 against 40 µs)");
    assertThat(rows)
        .extracting(Row::measured)
        .contains(
            "50% (1 of 2; 0 in closed form, 1 declined)",
            "n/a (best peer on 0, wrong on 1, no answer on 0)");
  }

  @Test
  void simplexSolverIsCreditedOnlyWhereItWorkedAlone() {
    List<Standing> all =
        List.of(
            standing("alone", 1, 30, "commons-math"),
            standing("formula", 1, 900, "closed-form"),
            standing("helped", 1, 900, "commons-math", "dual-simplex"),
            standing("handed over", 1, 900, "interior-point"));
    assertThat(new Standings(all, 0).rows())
        .extracting(Row::measured)
        .containsSequence("25% (1 of 4; 1 in closed form, 0 declined)", "3× (10 against 30 µs)");
  }

  @Test
  void theWorstCaseIsNotAmongTheBriefest() {
    List<Standing> all =
        List.of(standing("brief", 90, 9), standing("worst", 22, 11), standing("best", 1, 50));
    assertThat(new Standings(all, 0).rows().get(1).measured())
        .isEqualTo("0.5× (`worst`, 22 against 11 µs; slower on 1 of 2)");
  }

  @Test
  void theHeatsKeepTheRightSettingsThatAreCloseToTheBest() {
    Contender wrong = limit -> new Attempt(1, Verdict.WRONG);
    Contender slow = limit -> new Attempt(900, Verdict.RIGHT);
    Contender best = limit -> new Attempt(100, Verdict.RIGHT);
    Contender close = limit -> new Attempt(140, Verdict.RIGHT);
    assertThat(Heats.forEachSolver().finalists(List.of(List.of(wrong, slow), List.of(best, close))))
        .containsExactly(best, close);
    assertThat(Heats.forEachSolver().finalists(List.of(List.of(wrong))))
        .extracting(standIn -> standIn.attempt(AMPLE).verdict())
        .containsExactly(Verdict.WRONG);
  }

  @Test
  void theKnownOptimaAreThoseThatTheSolverFinds() throws IOException {
    Formation three = Formation.of(12, 1);
    assertThat(ours(LongHorizons.saddle(300)).length()).isEqualTo(300);
    assertThat(Suites.read(Path.of(System.getProperty("handsoff.root"), "bench", "suites")))
        .allMatch(given -> ours(given).attempt(AMPLE).right());
    Case formation = new Case("three", three.problem(), three.state(), three.objective(), 0);
    assertThat(ours(formation).attempt(AMPLE).right()).isTrue();
  }

  @Test
  void aSuiteMayNameAPlantFile(@TempDir Path folder) throws IOException {
    Path suites = Files.createDirectory(folder.resolve("suites"));
    Path plants = Files.createDirectory(folder.resolve("plants"));
    Files.writeString(plants.resolve("doubling.json"), "{\"a\": [[2]], \"b\": [[1]]}");
    Files.writeString(
        suites.resolve("one.json"),
        """
        {"problem": {"plant": {"file": "doubling", "time": "discrete"}, "inputMax": ["Infinity"]},
         "cases": [{"name": "rest", "state": [0], "objective": 0, "settles": 0},
                   {"name": "off", "state": [3], "objective": 6, "settles": 1}]}
        """);
    assertThat(Suites.read(suites))
        .singleElement()
        .matches(given -> given.name().equals("one/off") && ours(given).attempt(AMPLE).right());
  }
}
