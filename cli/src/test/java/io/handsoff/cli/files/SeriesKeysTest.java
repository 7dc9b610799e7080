package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.sampled;
import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Phase;
import io.handsoff.client.Problem;
import io.handsoff.client.Steps;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesKeysTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private double[] prices(String value) throws Exception {
    return folder.read(sampled("series: {inputWeights: " + value + "}")).problem().phases().stream()
        .mapToDouble(phase -> phase.inputWeights()[0])
        .toArray();
  }

  private static String wide(String rest) {
    return problem("[[0, 1], [1, 0]]", "[[1, 2, 3], [4, 5, 6]]", rest);
  }

  @Test
  void eachStepIsAPhaseAndTheListedOnesComeAfter() throws Exception {
    String rest =
        """
        series: {forcing: [[1, 2], [3, 4]], inputMax: [inf]}
        phases: [{name: off, steps: {first: 1}, inputMax: 0}]
        """;
    ProblemFile file = folder.read(wide(rest));
    double inf = Double.POSITIVE_INFINITY;

    assertThat(file.problem().phases())
        .containsExactly(
            Phase.during(Steps.at(0)).withForcing(1, 2).withInputMax(inf, inf, inf),
            Phase.during(Steps.at(1)).withForcing(3, 4),
            Phase.during(Steps.from(1)).withInputMax(0, 0, 0));
    assertThat(file.phaseNames()).containsExactly("", "", "off");
  }

  @Test
  void aSeriesThatRepeatsGivesThePeriodAndThePlant() throws Exception {
    Problem problem =
        folder
            .read(
                """
        plant: {time: discrete}
        inputMax: 1
        series: {a: ["[1 2; 3 4]", [[5, 6], [7, 8]]], b: [[0, 1], [0, 2]], repeats: true}
        """)
            .problem();

    assertThat(problem.period()).isEqualTo(2);
    assertThat(problem.plant().a()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    assertThat(problem.at(7).a()).isDeepEqualTo(new double[][] {{5, 6}, {7, 8}});
    assertThat(problem.at(7).b()).isDeepEqualTo(new double[][] {{0}, {2}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "series.npz#B",
        "series.npz#fortran",
        "series.npz#last",
        "series.mat#B",
        "series.mat#first",
        "series-v73.mat#B",
        "octave-workspace.mat#B"
      })
  void readsAnArrayWithTheStepFirstOrLast(String reference) throws Exception {
    String name = reference.replaceFirst("#.*", "");
    ProblemFile file = folder.copy(name, name).read(wide("series: {b: " + reference + "}"));

    assertThat(file.problem().phases()).hasSize(4);
    assertThat(file.problem().at(2).b())
        .isDeepEqualTo(new double[][] {{200, 201, 202}, {210, 211, 212}});
    assertThat(file.warning()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"series.npz, first", "series.mat, last"})
  void theFormatSettlesWhichIndexIsTheStepIfBothFit(String name, String index) throws Exception {
    ProblemFile file = folder.copy(name, name).read(with("series: {a: " + name + "#tie}"));

    assertThat(file.problem().at(1).a()).isDeepEqualTo(new double[][] {{100, 101}, {110, 111}});
    assertThat(file.warning().orElseThrow()).contains("the " + index + " index");
  }

  @Test
  void aTableGivesMatricesOfOneColumn() throws Exception {
    folder.put("b.csv", "step,x1,x2\n0,1,2\n1,3,4\n");

    assertThat(folder.read(with("series: {b: b.csv}")).problem().at(1).b())
        .isDeepEqualTo(new double[][] {{3}, {4}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5\n2\n0.25\n",
        "0.5 2 0.25\n",
        "price\n0,5\n2\n0,25\n",
        "0\n0.5\n2.0\n0.25\n",
        ",0\n0,0.5\n1,2.0\n2,0.25\n",
        "step,price\n1,0.5\n2,2\n3,0.25\n",
        "Time [s];price\n0;0,5\n10;2\n20;0,25\n",
        "t\tprice\n0.0\t0.5\n10.0\t2\n20.0\t0.25\n",
        "# time price\n0 0.5\n10 2\n20 0.25\n",
        "time,price\n[s],[EUR]\n0,0.5\n10,2\n20,0.25\n",
        "1 May 2024 7:00:00,0.5\n1 May 2024 7:00:10,2\n1 May 2024 7:00:20,0.25\n",
        "price\n\n0.5\n\n2\n\n0.25\n\n",
        "price\n0.5\n# peak\n2\n0.25\n",
        "time_min,price\n0,0.5\n0.1667,2\n0.3333,0.25\n",
        "2024-05-01 23:59:50,0.5\n2024-05-02 00:00:00,2\n2024-05-02 00:00:10,0.25\n",
        "when;price\n01.05.2024 7:00;0,5\n01.05.2024 7:00:10;2\n01.05.2024 7:00:20;0,25\n",
        "5/1/24 11:59:50 AM,0.5\n5/1/24 12:00:00 PM,2\n5/1/24 12:00:10 PM,0.25\n",
        ",price\n2024-03-31T01:59:50+01:00,0.5\n2024-03-31T03:00+02:00,2\n2024-03-31T01:00:10Z,0.25\n"
      })
  void readsATableWithOrWithoutItsTimes(String table) throws Exception {
    folder.put("p.csv", table);

    assertThat(prices("p.csv")).containsExactly(0.5, 2, 0.25);
  }

  @Test
  void readsTheTimesOfAWorkbook() throws Exception {
    folder.copy("series.xlsx", "p.xlsx");

    assertThat(prices("p.xlsx")).containsExactly(0.5, 2, 0.25);
  }

  @Test
  void aStateMayBeCalledT() throws Exception {
    folder.put("f.csv", "T,wall\n5,6\n");

    assertThat(folder.read(with("series: {forcing: f.csv}")).problem().at(0).forcing())
        .containsExactly(5, 6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hour,price/0,1/1,2        | 3 | at 3600 s, but step 1 is at 10 s
          time,price/10,1/20,2      | 2 | at 10 s, but step 0 is at 0 s
          time,price/0,1/20,2       | 3 | at 20 s, but step 1 is at 10 s
          step,price/0,1/2,2        | 3 | numbered 2 where 1 is due
          time,price/0,1/,2         | 3 | column 1 is empty
          7:00:10,1/7:00:00,2       | 2 | but step 1 is at 10 s
          7:00:00,1/7:00:00,2       | 2 | at 0 s
          7:00:00,/7:00:10,2        | 1 | column 2 is empty
          7:00:00,1/later,2         | 2 | is no time
          2024-05-01,1/2024-05-02,2 | 2 | at 86400 s
          time,price/0,1/10,NaN     | 3 | missing value
          hour/0/1                  | 2 | has only times
          price/1,5//2,5            | 3 | blank
          price/1//2                | 3 | blank
          0.0,1.5/10.0,2.5          | 1 | head a first column of times with time
          """)
  void aTableThatDisagreesWithTheStepsIsRefused(String table, int line, String remedy)
      throws Exception {
    folder.put("p.csv", table.replace('/', '\n') + "\n");

    assertThat(folder.refusal(sampled("series: {inputWeights: p.csv}")))
        .startsWith("p.csv:" + line + ": series.inputWeights: ")
        .contains(remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          target: {state: [0, 0], arrivalStep: 3} | runs to step 3
          target: {window: 4}                     | runs to step 4
          """)
  void aSeriesThatEndsBeforeThePlanIsRemarked(String target, String remark) throws Exception {
    String series = "series: {inputMax: [1, 2]%s}\n" + target;

    assertThat(folder.read(with(series.formatted(""))).warning().orElseThrow())
        .contains("has 2 steps", remark);
    assertThat(folder.read(with(series.formatted(", repeats: true"))).warning()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "about 0.5, taken for a heading",
    "?, taken for a heading",
    "'', blank row is skipped"
  })
  void aFirstValueThatPassesForAHeadingIsRemarked(String first, String remark) throws Exception {
    String text = sampled("series: {inputWeights: p.csv}");

    assertThat(
            folder.put("p.csv", "price\n" + first + "\n2\n3\n").read(text).warning().orElseThrow())
        .contains("p.csv:2", remark);
    assertThat(folder.put("p.csv", "u1 [1/s^2]\n2\n3\n").read(text).warning()).isEmpty();
  }

  @Test
  void timesWithoutAHeadingThatPassForValuesAreRemarked() throws Exception {
    folder.put("f.csv", "0.0,5.5\n10.0,6.5\n20.0,7.5\n");

    assertThat(folder.read(sampled("series: {forcing: f.csv}")).warning().orElseThrow())
        .contains("head it time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          series: {repeats: true}                                  | changes nothing
          series: {inputMax: [1, 2], inputMin: [0], repeats: true} | has 1 step, but repeats after 2
          series: {a: "[1 2; 3 4]"}                                | is one matrix
          series: {a: [[[1, 2], [3, 4]], [[1]]]}                   | series.a[1]: is 1 by 1
          series: {a: series.npz#B}                                | is 4 by 2 by 3
          series: {forcing: series.npz#B}                          | has 3 dimensions
          series: {forcing: [1, 2, 3]}                             | a row of 2 numbers
          series: {inputWeights: [1, inf]}                         | is infinite
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) throws Exception {
    folder.copy("series.npz", "series.npz");

    assertThat(folder.refusal(with(line))).startsWith("problem.yaml:6: ").contains(remedy);
  }
}
