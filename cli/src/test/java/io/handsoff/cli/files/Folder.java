package io.handsoff.cli.files;

import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import io.handsoff.cli.files.source.ProblemFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** A user's folder: a problem file and the files beside it. */
record Folder(Path path) {
  static final Path ROOT = Path.of(System.getProperty("handsoff.root", ".."));
  static final Path FIXTURES = ROOT.resolve("cli/src/test/resources/io/handsoff/cli/files");

  /** The matrices that the fixtures hold. Neither is symmetric, so a transposition shows. */
  static final double[][] A = {{0, 1}, {-2, 0.5}};

  static final double[][] B = {{1, 2, 3}, {4, 5, 6}};

  /** A problem with a on line 3, b on line 4, and the rest from line 6 on. */
  static String problem(String a, String b, String rest) {
    return "plant:\n  time: discrete\n  a: %s\n  b: %s\ninputMax: 1\n%s\n"
        .formatted(indented(a), indented(b), rest);
  }

  static String withA(String a) {
    return problem(a, "[0, 1]", "");
  }

  static String withB(String b) {
    return problem("[[0, 1], [1, 0]]", b, "");
  }

  static String with(String rest) {
    return problem("[[0, 1], [1, 0]]", "[0, 1]", rest);
  }

  /** As {@link #with}, in steps of 10 seconds, and with the rest from line 7 on. */
  static String sampled(String rest) {
    return with(rest).replace("discrete", "discrete\n  samplePeriod: 10");
  }

  private static String indented(String value) {
    return value.replace("\n", "\n    ");
  }

  /** All that a file says, as text to compare. */
  static String contents(ProblemFile file) {
    return Arrays.deepToString(
        new Object[] {
          file.problem(),
          file.states(),
          file.transform().orElse(null),
          file.stateNames(),
          file.inputNames(),
          file.step(),
          file.phaseNames()
        });
  }

  Folder put(String name, String text) throws IOException {
    return put(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Folder put(String name, byte[] bytes) throws IOException {
    Files.createDirectories(path.resolve(name).getParent());
    // Some file systems flush a file that is overwritten, which is slow.
    Files.deleteIfExists(path.resolve(name));
    Files.write(path.resolve(name), bytes);
    return this;
  }

  Folder copy(String fixture, String name) throws IOException {
    Path packed = FIXTURES.resolve(fixture + ".gz");
    try (InputStream in =
        Files.exists(packed)
            ? new GZIPInputStream(Files.newInputStream(packed))
            : Files.newInputStream(FIXTURES.resolve(fixture))) {
      return put(name, in.readAllBytes());
    }
  }

  ProblemFile read(String text) throws IOException, ProblemFileException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  ProblemFile read(byte[] bytes) throws IOException, ProblemFileException {
    put("problem.yaml", bytes);
    return ProblemFile.read(path.resolve("problem.yaml"));
  }

  double[][] a(String value) throws IOException, ProblemFileException {
    return read(withA(value)).problem().plant().a();
  }

  double[][] b(String value) throws IOException, ProblemFileException {
    return read(withB(value)).problem().plant().b();
  }

  String refusal(String text) {
    var refusal = catchThrowableOfType(ProblemFileException.class, () -> read(text));
    assertNotNull(refusal, "accepted");
    return relative(refusal.getMessage());
  }

  /** The line and the key to which a server's refusal of a field leads. */
  String trace(ProblemFile file, String field) {
    return relative(file.locate(file.keyOf(field))) + ": " + file.keyOf(field);
  }

  String relative(String message) {
    return message.replace(path + path.getFileSystem().getSeparator(), "");
  }
}
