package io.handsoff.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads every snippet of docs/problem-file.md. */
class ProblemFilePageTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static List<String> find(String regex) throws IOException {
    String page = Files.readString(Folder.ROOT.resolve("docs/problem-file.md")).replace("\r", "");
    return Pattern.compile(regex).matcher(page).results().map(match -> match.group(1)).toList();
  }

  private static List<String> blocks(String language) throws IOException {
    return find("(?s)```(?:" + language + ")\n(.*?)```");
  }

  static List<String> problems() throws IOException {
    return blocks("yaml|json");
  }

  static List<String> forms() throws IOException {
    return find("\\| `a: (.*)` \\|");
  }

  @Test
  void hasNoBlockThatIsNotReadHere() throws IOException {
    assertThat(find("(?s)```(\\w*)\n.*?```"))
        .containsExactly("yaml", "yaml", "yaml", "csv", "text", "json");
  }

  @ParameterizedTest
  @MethodSource("problems")
  void everyProblemIsReadAndFitsTheSchema(String text) throws Exception {
    assertThat(folder.read(text).problem().plant().inputCount()).isEqualTo(1);
    assertThat(SchemaTest.faults(text)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameMatrix(String form) throws Exception {
    folder.put("a.csv", blocks("csv").get(0)).copy("a.npy", "a.npy");
    folder.copy("octave-v7.mat", "model.mat").copy("plain.npz", "model.npz");
    folder.copy("pandas.xlsx", "model.xlsx");
    folder.put("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n-2\n1\n0.5\n");

    assertThat(folder.a(form)).isDeepEqualTo(Folder.A);
  }

  @Test
  void theErrorIsTheOneThatIsGiven() throws IOException {
    String mistake = find("With `(b: .*?)`").get(0);

    assertThat(folder.refusal(problems().get(0).replace("b: [0, 1]", mistake)))
        .isEqualTo(blocks("text").get(0).strip());
  }

  @Test
  void listsEveryKey() throws IOException {
    Set<String> listed = new TreeSet<>();
    for (String cell : find("(?m)^\\| (`[a-z][\\w.]*`[^|]*) \\|")) {
      // A key that starts with a dot is in the section of the one before it.
      String section = "";
      for (String key : cell.replace("`", "").split(", ")) {
        String whole = key.startsWith(".") ? section + key : key;
        section = whole.contains(".") ? whole.substring(0, whole.indexOf('.')) : "";
        listed.add(whole);
      }
    }
    Set<String> keys = new TreeSet<>();
    Keys.BY_SECTION.forEach(
        (section, names) ->
            names.stream()
                .filter(name -> !Keys.BY_SECTION.containsKey(name) && !name.startsWith("$"))
                .forEach(name -> keys.add(section.isEmpty() ? name : section + "." + name)));

    assertThat(listed).isEqualTo(keys);
  }
}
