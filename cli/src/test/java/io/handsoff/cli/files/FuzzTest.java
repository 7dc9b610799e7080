package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.problem;
import static io.handsoff.cli.files.Folder.withB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.handsoff.cli.files.numbers.Literal;
import io.handsoff.cli.files.numbers.Parameters;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Plant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded: spoiled files end in a problem or a refusal, and sound ones give back their numbers. */
class FuzzTest {
  static final int ROUNDS = Integer.getInteger("fuzz.rounds", 250);
  private static final String[] TOKENS = {
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ":",
    ": ",
    "- ",
    "\n",
    "\r",
    "\t",
    " ",
    "\"",
    "'",
    "#",
    "%",
    "|",
    ">",
    "&a ",
    "*a",
    "!",
    "? ",
    "\\",
    "\\U",
    "...",
    "---",
    ".",
    "e",
    "0",
    "-1",
    "99999999999",
    "inf",
    "null",
    "(",
    ")",
    "=",
    "^",
    "/",
    "\u2212",
    "\u2028",
    "\uFFFF",
    "\uD83D\uDE80",
    "sep=",
    "x",
    "\0"
  };

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  static Stream<Arguments> seeds() throws IOException {
    List<Arguments> seeds = new ArrayList<>();
    for (String example : List.of("levitation.yaml", "cart-pole.yaml")) {
      seeds.add(arguments("", Files.readAllBytes(Folder.ROOT.resolve("examples/" + example))));
    }
    String json = "{\"plant\":{\"time\":\"discrete\",\"a\":[[2]],\"b\":\"[1]\"},\"inputMax\":1}";
    seeds.add(arguments("", json.getBytes(UTF_8)));
    String parameters = "parameters:\n  m: 2\n  n: sqrt(m / 3^-2) - cos(pi)";
    String computed = problem("[0 -n; 3*n^2 (m + 1) / 2]", "[m - 1, exp(-n)]", parameters);
    seeds.add(arguments("", computed.getBytes(UTF_8)));
    String mission =
        """
        period: 2
        series: {a: [[[1, 0], [0, 1]], "[2 0; 0 2]"], inputMax: [1, 2], repeats: true}
        phases: [{from: 10, until: 30, inputMax: 0}, {steps: {first: 1}, forcing: [1, 2]}]
        constraints: [{cone: {axis: [1, 1], halfAngle: 1}}, {ball: {centre: [1, free], radius: 2}}]
        waypoints: [{time: 20, state: [free, 1]}]
        """;
    seeds.add(arguments("", Folder.sampled(mission).getBytes(UTF_8)));
    for (String text :
        List.of(
            "Title;;\n;p;q\np;0;1.234,5\nq;-2;0,5\n",
            ",0,1\n0,\"1\",2\n1,3,4\n",
            "0,5\n1,25\n",
            "%%MatrixMarket matrix coordinate real symmetric\n% B\n2 2 2\n1 1 1.25\n2 1 -3.5e-10\n",
            "# B\nu v\n0 1\n-2 0.5\n",
            "B = [0 ...\n 1; % c\n -2, 0.5]';",
            "array([[0., 1.],\n [-2., 0.5]], dtype=float32)")) {
      seeds.add(arguments("m.csv", text.getBytes(UTF_8)));
    }
    for (String reference :
        List.of(
            "b-fortran.npy",
            "plain.npz#B",
            "one.mat",
            "dense.mtx",
            "sparse.mtx",
            "octave-v4.mat#S",
            "scipy-v4.mat#i2",
            "v73-small.mat#B",
            "scipy.mat#sys.inner.B",
            "octave-v6.mat#S",
            "octave-v7.mat#B",
            "octave-text.mat#S",
            "octave-text.mat#i4")) {
      Path fixture = Folder.FIXTURES.resolve(reference.replaceFirst("#.*", ""));
      seeds.add(arguments(reference, Files.readAllBytes(fixture)));
    }
    return seeds.stream();
  }

  @ParameterizedTest(name = "{index} {0}")
  @MethodSource("seeds")
  void aSpoiledFileIsReadOrRefusedInOneLine(String reference, byte[] seed) throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = seed;
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        bytes = spoil(bytes, random);
      }
      try {
        ProblemFile file =
            reference.isEmpty()
                ? folder.read(bytes)
                : folder.put(reference.replaceFirst("#.*", ""), bytes).read(withB(reference));
        Plant plant = file.problem().plant();
        assertThat(plant.b()).hasDimensions(plant.stateCount(), plant.inputCount());
        assertThat(Arrays.stream(plant.b()).flatMapToDouble(Arrays::stream))
            .allMatch(Double::isFinite);
      } catch (ProblemFileException e) {
        assertThat(e.getMessage()).startsWith(folder.path().toString()).doesNotContain("\n");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError("round " + round + ": " + new String(bytes, UTF_8), e);
      }
    }
    assertThat(refused).isBetween(1, ROUNDS - 1);
  }

  static byte[] spoil(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length + 1);
    int kind = random.nextInt(3);
    byte[] insert =
        kind == 0
            ? TOKENS[random.nextInt(TOKENS.length)].getBytes(UTF_8)
            : new byte[] {(byte) random.nextInt(256)};
    int removed = Math.min(bytes.length - at, kind == 0 ? random.nextInt(4) : 1);
    int added = kind == 2 ? 0 : insert.length;
    byte[] result = Arrays.copyOf(bytes, bytes.length - removed + added);
    System.arraycopy(insert, 0, result, at, added);
    System.arraycopy(bytes, at + removed, result, at + added, bytes.length - at - removed);
    return result;
  }

  @Test
  void aRandomTableIsReadExactlyOrRefusedAsAmbiguous() throws Exception {
    Random random = new Random(2);
    int refused = 0;
    int rounds = 3 * ROUNDS;
    for (int round = 0; round < rounds; round++) {
      double[][] b = randomMatrix(random);
      String separator = List.of(",", ", ", ";", "\t", " ", "   ").get(random.nextInt(6));
      boolean decimalComma = !separator.contains(",") && random.nextBoolean();
      String table = random.nextBoolean() ? "" : "Input matrix\n\n";
      boolean labels = random.nextInt(4) == 0;
      for (int i = 0; i < b.length; i++) {
        String row = join(b[i], separator);
        table += (labels ? "s" + i + separator : "") + (decimalComma ? row.replace('.', ',') : row);
        table += "\r\n";
      }
      String a = "[" + ("0 ".repeat(b.length) + ";").repeat(b.length) + "]";
      try {
        ProblemFile file = folder.put("b.csv", table).read(problem(a, "b.csv", ""));
        assertThat(file.problem().plant().b()).as(table).isDeepEqualTo(b);
      } catch (ProblemFileException e) {
        assertThat(e.getMessage()).as(table).containsPattern("thousands|or one with|only number");
        refused++;
      }
    }
    assertThat(refused).isLessThan(rounds / 10);
  }

  @Test
  void aRandomLiteralIsReadExactly() throws Exception {
    Random random = new Random(3);
    for (int round = 0; round < ROUNDS; round++) {
      double[][] b = randomMatrix(random);
      String separator = List.of(" ", ",", ", ", "\t").get(random.nextInt(4));
      List<String> rows = Arrays.stream(b).map(row -> join(row, separator)).toList();
      String text =
          random.nextBoolean()
              ? "[" + String.join(random.nextBoolean() ? ";" : "\n", rows) + "]"
              : "[[" + String.join(random.nextBoolean() ? "], [" : "]\n [", rows) + "]]";
      Shape shape = Shape.rowPerState(b.length, Shape.ANY);

      assertThat(shape.fit(Literal.parse(text, Place.of("text"), shape, new Parameters())).matrix())
          .as(text)
          .isDeepEqualTo(b);
    }
  }

  private static double[][] randomMatrix(Random random) {
    double[][] matrix = new double[1 + random.nextInt(4)][1 + random.nextInt(3)];
    for (double[] row : matrix) {
      Arrays.setAll(
          row,
          j ->
              switch (random.nextInt(3)) {
                case 0 -> random.nextInt(12) - 2;
                case 1 -> (random.nextInt(4000) - 2000) / 1000.0;
                default -> random.nextGaussian() * Math.pow(10, random.nextInt(30) - 15);
              });
    }
    return matrix;
  }

  private static String join(double[] row, String separator) {
    return Arrays.stream(row)
        .mapToObj(value -> Double.toString(value).replaceFirst("\\.0$", ""))
        .collect(Collectors.joining(separator));
  }
}
