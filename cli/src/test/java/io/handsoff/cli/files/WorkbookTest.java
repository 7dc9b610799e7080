package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static io.handsoff.cli.files.Folder.withA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.files.source.ProblemFileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The workbooks come from pandas, openpyxl, XlsxWriter and LibreOffice: see make-fixtures.sh. */
class WorkbookTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) throws IOException {
    folder = new Folder(path);
    for (String name : List.of("pandas.xlsx", "written.xlsx", "calculated.xlsx", "one.xlsx")) {
      folder.copy(name, name);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "one.xlsx",
        "one.xlsx#Sheet",
        "one.xlsx#A1:B2",
        "one.xlsx#b2:a1",
        "pandas.xlsx#A",
        "pandas.xlsx#moved",
        "pandas.xlsx#A!B2:C3",
        "written.xlsx#A",
        "written.xlsx#A!B6:D8",
        "written.xlsx#text",
        "\"written.xlsx#Rig's run #2!B2:C3\"",
        "\"written.xlsx#'Rig''s run #2'!$B$2:$C$3\"",
        "calculated.xlsx#A",
        "calculated.xlsx#formula"
      })
  void readsASheetOrARange(String reference) throws Exception {
    assertThat(folder.a(reference)).isDeepEqualTo(Folder.A);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pandas.xlsx#B", "written.xlsx#inputs", "calculated.xlsx#inputs"})
  void readsASheetOrANamedRange(String reference) throws Exception {
    assertThat(folder.b(reference)).isDeepEqualTo(Folder.B);
  }

  @Test
  void aSheetOfNotesNeedNotBeToldApart() throws Exception {
    String note = "<sheetData><row><c t='inlineStr'><is><t>Rig 2</t></is></c></row></sheetData>";
    folder.put(
        "noted.xlsx",
        edited("one.xlsx", xml -> xml.replaceAll("<sheetData(?: ?/>|></sheetData>)", note)));

    assertThat(folder.a("noted.xlsx")).isDeepEqualTo(Folder.A);
    assertThat(folder.refusal(withA("noted.xlsx#Sheet2"))).contains("holds no numbers");
  }

  @Test
  void aCellIsAParameter() throws Exception {
    String text = with("parameters:\n  m: \"written.xlsx#Rig's run #2!C5\"\nstate: [m, 2*m]");

    assertThat(folder.read(text).state()).containsExactly(0.25, 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "pandas.xlsx#formula @ pandas.xlsx#formula:2 @ formula in A2 has not been calculated",
        "written.xlsx#formula @ written.xlsx#formula:2 @ formula in A2 has not been calculated",
        "calculated.xlsx#error @ calculated.xlsx#error:2 @ marks a missing value",
        "written.xlsx#gap @ written.xlsx#gap:6 @ column 2 is empty",
        "written.xlsx#date @ written.xlsx#date:2 @ \"2024-05-01\" is a date",
        "calculated.xlsx#date @ calculated.xlsx#date:2 @ \"2024-05-01\" is a date",
        "written.xlsx#swapped @ written.xlsx#swapped:2 @ sort it to p, q",
        "written.xlsx#entries @ written.xlsx#entries:1 @ announces a format",
        "one.xlsx#Sheet2 @ one.xlsx#Sheet2 @ holds no numbers",
        "one.xlsx#K1:L2 @ one.xlsx#Sheet @ holds no numbers",
        "pandas.xlsx @ problem.yaml:3 @ holds A, B, moved, formula; name one",
        "pandas.xlsx#B2:C3 @ problem.yaml:3 @ holds A, B",
        "pandas.xlsx#a @ problem.yaml:3 @ did you mean A?",
        "written.xlsx#input @ problem.yaml:3 @ did you mean inputs?",
        "written.xlsx#scattered @ problem.yaml:3 @ not one block",
        "pandas.xlsx#A!B:C @ problem.yaml:3 @ as in #Sheet1!B2:C3"
      })
  void refusesWithTheSheetTheRowAndTheRemedy(String reference, String place, String remedy) {
    assertThat(folder.refusal(withA(reference))).startsWith(place + ": plant.a: ").contains(remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "<row><c r='ZZZZZZ3'><v>1</v></c></row> @ 1 @ damaged",
        "<row><c t='s'><v>2000000000</v></c></row> @ 1 @ damaged",
        "<row><c r='XFD3'/></row> @ 5000 @ too large",
        "<row><c r='XFD3'><v>1</v></c></row> @ 200 @ more than",
        "<row><c><f t='array' ref='Z1:Z2'>1</f></c></row> @ 20000 @ too large",
        "<row/> @ 12000000 @ too large"
      })
  void refusesWhatWouldExpandWithoutEnd(String row, int count, String remedy) throws Exception {
    folder.put("big.xlsx", withRows(row.repeat(count)));

    assertThat(folder.refusal(withA("big.xlsx#Sheet"))).contains(remedy);
  }

  @Test
  void aPartIsNotUnpackedBeyondItsStatedSize() throws Exception {
    ByteBuffer zip = ByteBuffer.wrap(withRows(" ".repeat(1 << 20))).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(folder.put("honest.xlsx", zip.array()).a("honest.xlsx")).isDeepEqualTo(Folder.A);
    // The size stands 24 bytes into an entry of the central directory.
    for (int at = 0; at < zip.limit() - 28; at++) {
      if (zip.getInt(at) == 0x02014B50 && zip.getInt(at + 24) > 1 << 20) {
        zip.putInt(at + 24, 1000);
      }
    }

    assertThat(folder.put("false.xlsx", zip.array()).refusal(withA("false.xlsx")))
        .contains("damaged");
  }

  @Test
  void anEntityIsNotExpanded() throws Exception {
    String declared = "<!DOCTYPE worksheet [<!ENTITY half '0.5'>]><worksheet";
    folder.put(
        "entity.xlsx",
        edited(
            "one.xlsx", xml -> xml.replace("<worksheet", declared).replace(">0.5<", ">&half;<")));

    assertThat(folder.refusal(withA("entity.xlsx"))).contains("damaged");
  }

  @Test
  void aFlippedBitIsNeverMisread() throws Exception {
    byte[] whole = Files.readAllBytes(Folder.FIXTURES.resolve("one.xlsx"));
    Random random = new Random(4);
    int refused = 0;
    for (int round = 0; round < 200; round++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(folder.put("bit.xlsx", bytes).a("bit.xlsx")).isDeepEqualTo(Folder.A);
      } catch (ProblemFileException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  @Test
  void aSpoiledSheetInASoundArchiveIsReadOrRefusedInOneLine() throws Exception {
    Random random = new Random(5);
    int refused = 0;
    for (int round = 0; round < FuzzTest.ROUNDS; round++) {
      UnaryOperator<String> spoil =
          xml ->
              xml.contains("<sheetData>") && xml.contains("r=\"D8\"")
                  ? new String(FuzzTest.spoil(xml.getBytes(UTF_8), random), UTF_8)
                  : xml;
      try {
        assertThat(folder.put("x.xlsx", edited("written.xlsx", spoil)).a("x.xlsx#A"))
            .hasDimensions(2, 2);
      } catch (ProblemFileException e) {
        assertThat(e.getMessage()).startsWith(folder.path().toString()).doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, FuzzTest.ROUNDS - 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(?<=<c) r=\"\\w+\"", "(?<=<row) r=\"\\d+\"", " r=\"(?:[AB]6|A5|B5|6)\""})
  void aRangeStaysWhereRowsOrCellsLackAnAddress(String addresses) throws Exception {
    UnaryOperator<String> lowered =
        xml -> xml.replaceAll("( r=\"[AB]?)1\"", "$15\"").replaceAll("( r=\"[AB]?)2\"", "$16\"");
    folder.put(
        "bare.xlsx", edited("one.xlsx", xml -> lowered.apply(xml).replaceAll(addresses, "")));

    assertThat(folder.a("bare.xlsx#Sheet!A5:B6")).isDeepEqualTo(Folder.A);
    assertThat(folder.refusal(withA("bare.xlsx#Sheet!A1:B2"))).contains("holds no numbers");
  }

  private static byte[] withRows(String rows) throws IOException {
    String last = "<v>0.5</v></c></row>";
    return edited("one.xlsx", xml -> xml.replace(last, last + rows));
  }

  private static byte[] edited(String fixture, UnaryOperator<String> edit) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(Folder.FIXTURES.resolve(fixture).toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry : Collections.list(in.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        String xml = new String(in.getInputStream(entry).readAllBytes(), UTF_8);
        out.write(edit.apply(xml).getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
