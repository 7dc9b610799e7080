package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.withA;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only MATLAB writes objects, so these files are put together here as it lays them out. */
class MatWorkspaceTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  /** An enumeration of several values, as far as its header goes: no reader gets further. */
  private static byte[] object(String name, int size) {
    return element(
        14,
        element(6, integers(17, 0)),
        text(name),
        text("MCOS"),
        text("Mode"),
        element(14, new byte[size]));
  }

  private static byte[] matrix(String name) {
    ByteBuffer values = ByteBuffer.allocate(32).order(LITTLE_ENDIAN);
    values.putDouble(0).putDouble(-2).putDouble(1).putDouble(0.5);
    return element(
        14,
        element(6, integers(6, 0)),
        element(5, integers(2, 2)),
        text(name),
        element(9, values.array()));
  }

  private static byte[] struct(String name, byte[] mode, byte[] a) {
    return element(
        14,
        element(6, integers(2, 0)),
        element(5, integers(1, 1)),
        text(name),
        element(5, integers(5)),
        text("mode\0A\0\0\0\0"),
        mode,
        a);
  }

  private static byte[] text(String text) {
    return element(1, text.getBytes(ISO_8859_1));
  }

  private static byte[] integers(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(LITTLE_ENDIAN);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }

  private static byte[] element(int type, byte[]... parts) {
    byte[] body = joined(parts);
    return joined(integers(type, body.length), body, new byte[type == 15 ? 0 : -body.length & 7]);
  }

  private static byte[] packed(byte[] variable) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new DeflaterOutputStream(bytes)) {
      out.write(variable);
    }
    return element(15, bytes.toByteArray());
  }

  private static byte[] joined(byte[]... parts) {
    var bytes = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }

  private static byte[] header(int subsystem) {
    String title = "%-116s".formatted("MATLAB 5.0 MAT-file");
    return joined(
        title.getBytes(ISO_8859_1), integers(subsystem, 0), "\0\1IM".getBytes(ISO_8859_1));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, Size.MAX_BYTES + 8})
  void whatNobodyAskedForIsNotRead(int size) throws Exception {
    byte[] plain = object("mode", 8);
    byte[] sys = packed(struct("sys", object("", size), matrix("")));
    folder.put("w.mat", joined(header(0), plain, packed(object("log", size)), sys, matrix("A")));

    assertThat(folder.a("w.mat#A")).isDeepEqualTo(Folder.A);
    assertThat(folder.a("w.mat#sys.A")).isDeepEqualTo(Folder.A);
    assertThat(folder.refusal(withA("w.mat#sys.mode"))).contains("of the class \"Mode\"");
  }

  @Test
  void theDataBehindObjectsIsNoVariable() throws Exception {
    byte[] a = packed(matrix("A"));
    folder.put("w.mat", joined(header(128 + a.length), a, element(15, new byte[64])));

    assertThat(folder.a("w.mat")).isDeepEqualTo(Folder.A);
  }

  @Test
  void aFlippedBitInAPackedVariableIsNeverMisread() throws Exception {
    byte[] whole = joined(header(0), packed(struct("sys", object("", 8), matrix(""))));
    int refused = 0;
    for (int at = 128; at < whole.length; at++) {
      byte[] bytes = whole.clone();
      bytes[at] ^= 4;
      try {
        assertThat(folder.put("w.mat", bytes).a("w.mat#sys.A")).isDeepEqualTo(Folder.A);
      } catch (ProblemFileException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }
}
