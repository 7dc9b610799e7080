package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.handsoff.cli.files.numbers.Literal;
import io.handsoff.cli.files.numbers.Parameters;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArithmeticTest {
  private static final String PARAMETERS = "parameters: {n: 2, a: 4, N: 10, e: 0.5, ω: n + 1}\n";

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @ParameterizedTest
  @CsvSource({
    "3*n^2, 12",
    "-n^2, -4",
    "(-n)^2, 4",
    "n**-1, 0.5",
    "2^-n*a, 1",
    "1 - n - a, -5",
    "a / n / n, 1",
    "1 + n * a, 9",
    "n/a, 0.5",
    "N - -n, 12",
    "\u2212ω \u2212 1, -4",
    "2e-1*e, 0.1",
    "2*e-1, 0",
    "n*1.e3, 2000",
    "sqrt( a ) + cos(pi) + exp(0) + log(1) + sin(0) + tan(0), 2"
  })
  void computesAnEntryInEveryKindOfList(String entry, double value) throws Exception {
    for (String list :
        new String[] {
          "[%s, 7]", "[%s 7]", "\"[%s; 7]'\"", "[\"%s\", 7]", "[%s, \"7\"]", "\n- %s\n- 7"
        }) {
      ProblemFile file = folder.read(with(PARAMETERS + "states: " + list.formatted(entry)));
      assertThat(file.states()).as(list).isDeepEqualTo(new double[][] {{value, 7}});
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[0 1; -n 1/n]",
        "[n - 2 +1; -n (a -3) / n]",
        "[n- 2 a /a; - n n ^ -1]",
        "[[0, n - 1], [-n, 1 / n]]",
        "[[\"0\", \"n - 1\"], [\"-n\", \"1 / n\"]]",
        "\n- 0 1\n- -n e",
        "|\nA = [0 n - ...\n 1 % one\n -n e];",
        "np.array([[0, 1], [-n, n**-1]])",
        "a.m"
      })
  void splitsRowsAsMatlabDoes(String a) throws Exception {
    folder.put("a.m", "A = [n-2 1\n-n e];\n");

    assertThat(folder.read(problem(a, "[0, 1]", PARAMETERS)).problem().plant().a())
        .isDeepEqualTo(Folder.A);
  }

  @Test
  void everyKeyTakesArithmeticAndAParameterMayComeFromAFile() throws Exception {
    folder.copy("scipy.mat", "m.mat");
    String text =
        """
        parameters:
          h: m.mat#h
          k: 1 -h
          most: inf
        plant: {time: continuous, samplePeriod: h / 2, a: k, b: [[h, -h]]}
        alpha: 1 + h
        inputMax: [most, 2 * k]
        inputMin: -most
        inputWeights: sqrt(h)
        state: -k
        """;
    ProblemFile file = folder.read(text);

    Plant plant = Plant.continuous(new double[][] {{0.75}}, new double[][] {{0.25, -0.25}}, 0.125);
    assertThat(file.problem())
        .isEqualTo(
            Problem.builder(plant)
                .alpha(1.25)
                .inputMax(Double.POSITIVE_INFINITY, 1.5)
                .inputMin(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY)
                .inputWeights(0.5, 0.5)
                .build());
    assertThat(file.state()).containsExactly(-0.75);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1 -2]", "1 -2", "[1,-2]", "\"[+1 -2]\"", "n-a.csv", "n/a.csv", "1-2.e"})
  void plainNumbersAndFileNamesAreNoArithmetic(String state) throws Exception {
    folder.put("n-a.csv", "1 -2").put("n/a.csv", "1 -2").put("1-2.e", "1 -2");

    assertThat(folder.read(with(PARAMETERS + "state: " + state)).state()).containsExactly(1, -2);
  }

  static Stream<Arguments> mistakes() {
    String many =
        IntStream.rangeClosed(0, Parameters.MAX_COUNT)
            .mapToObj(i -> "p" + i + ": 1")
            .collect(Collectors.joining(", ", "parameters: {", "}"));
    return Stream.of(
        arguments("inputMin: -1/0", "divides by zero"),
        arguments("inputMin: -10^400", "too large"),
        arguments("inputMin: log(0)", "too large"),
        arguments("inputMin: inf - inf", "no real value"),
        arguments("alpha: sqrt(-1)", "no real value"),
        arguments("alpha: 2^3^2", "add ( )"),
        arguments("alpha: 2pi", "write a product as 2*n"),
        arguments("alpha: (1 + 2", "closing )"),
        arguments("alpha: 1 +", "ends in place of a number"),
        arguments("alpha: 1,5*2", "decimal commas"),
        arguments("alpha: 2*05", "leading zeros"),
        arguments("alpha: system(1)", "the functions are sqrt"),
        arguments("state: [sqrt (2), 1]", "no space before it"),
        arguments("inputMin: -pi -1", "one number or several"),
        arguments("state: \"- 1\\n- 2\"", "a minus or start a list"),
        arguments("alpha: 1/Mass\nparameters: {mass: 1}", "did you mean mass?"),
        arguments("parameters: {a: 2*b, b: 1}", "parameters.a: \"2*b\" uses the unknown name b"),
        arguments("parameters: {a: a}", "before it is used"),
        arguments("parameters: {a: \"1,5\"}", "has a comma"),
        arguments("parameters: {a: 1, a: 2}", "stands twice"),
        arguments("parameters: {a: }", "missing"),
        arguments("parameters: {a: [1, 2]}", "one number"),
        arguments("parameters: {a-b: 1}", "is no name"),
        arguments("parameters: {pi: 3}", "meaning of its own"),
        arguments("parameters: {Inf: 3}", "meaning of its own"),
        arguments("parameters: [1]", "name: value"),
        arguments(many, "more than 1000 parameters"),
        arguments("alpha: " + "(".repeat(33) + "1" + ")".repeat(33), "more than 32 deep"),
        arguments("alpha: 1" + " + 1".repeat(100_000), "longer than 1000"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mistakes")
  void refusesWithTheLineAndTheRemedy(String text, String remedy) {
    assertThat(folder.refusal(with(text))).startsWith("problem.yaml:6").contains(remedy);
  }

  @Test
  void aTableIsNotEvaluated() throws Exception {
    assertThat(folder.put("x.csv", "1/3,2\n").refusal(with("state: x.csv")))
        .contains("in a table is not evaluated");
  }

  /** Text with no more parentheses than precedence asks for, and what it is worth. */
  private record Term(String text, int precedence, double value) {
    String within(int least) {
      return precedence < least ? "(" + text + ")" : text;
    }
  }

  @Test
  void aRandomRowOfArithmeticIsReadExactly() throws Exception {
    Random random = new Random(4);
    Parameters parameters = new Parameters();
    parameters.define("e", -1.5, Place.of("text"));
    for (int round = 0; round < 2000; round++) {
      Term first = term(random, 4);
      Term second = term(random, 4);
      String text = "[" + first.text() + (random.nextBoolean() ? " " : ", ") + second.text() + "]";

      assertThat(Literal.parse(text, Place.of("text"), Shape.number(), parameters).vector())
          .as(text)
          .containsExactly(first.value(), second.value());
    }
  }

  private static Term term(Random random, int depth) {
    if (depth == 0) {
      double value = (1 + random.nextInt(40)) / 8.0;
      return random.nextInt(4) == 0 ? new Term("e", 4, -1.5) : new Term("" + value, 4, value);
    }
    Term x = term(random, random.nextInt(depth));
    Term y = term(random, random.nextInt(depth));
    String gap = random.nextBoolean() ? "%s" : random.nextBoolean() ? " %s " : "%s ";
    Term term =
        switch (random.nextInt(7)) {
          case 0 -> new Term(x.within(0) + gap.formatted("+") + y.within(1), 0, x.value + y.value);
          case 1 -> new Term(x.within(0) + gap.formatted("-") + y.within(1), 0, x.value - y.value);
          case 2 -> new Term(x.within(1) + gap.formatted("*") + y.within(2), 1, x.value * y.value);
          case 3 -> new Term(x.within(1) + gap.formatted("/") + y.within(2), 1, x.value / y.value);
          case 4 -> new Term("-" + x.within(2), 2, -x.value);
          case 5 -> new Term("sin(" + x.text + ")", 4, StrictMath.sin(x.value));
          default ->
              new Term(
                  x.within(4) + gap.formatted("^") + y.within(4),
                  3,
                  StrictMath.pow(x.value, y.value));
        };
    return Double.isFinite(term.value) ? term : x;
  }
}
