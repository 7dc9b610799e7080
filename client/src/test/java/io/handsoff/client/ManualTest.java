package io.handsoff.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.TlsServerCredentials;
import io.handsoff.client.internal.Tls;
import io.handsoff.server.HandsoffServer;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles and runs every Java snippet of the manual's page, and checks what it says they print.
 */
@Timeout(300)
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;

  @Test
  void theControlStationIsTheExampleAndPrintsWhatIsShown() throws Exception {
    String station = blocks("java").get(0);
    assertThat(read("examples/java/src/main/java/ControlStation.java")).isEqualTo(station);

    try (HandsoffServer server = HandsoffServer.embedded()) {
      assertThat(run("ControlStation", station, "127.0.0.1:" + server.port()))
          .isEqualTo(blocks("text").get(0).lines().toList());
    }
  }

  @Test
  void theTutorialQuotesItsStation() throws IOException {
    assertThat(blocks("docs/tutorial.md", "java"))
        .isNotEmpty()
        .allSatisfy(
            assertThat(read("examples/java/src/main/java/ChaserStation.java"))
                ::containsIgnoringWhitespaces);
  }

  @Test
  void theDependencyIsTheExamples() throws IOException {
    assertThat(read("examples/java/pom.xml")).containsIgnoringWhitespaces(blocks("xml").get(0));
  }

  @Test
  void theSnippetsPrintWhatTheirCommentsSay() throws Exception {
    String snippets = blocks("java").stream().skip(1).collect(Collectors.joining());
    List<String> promised =
        Pattern.compile("; +// (.*)")
            .matcher(snippets)
            .results()
            .map(comment -> comment.group(1))
            .toList();

    try (HandsoffServer server = HandsoffServer.embedded();
        ScriptedServer secure = secureServer()) {
      String local =
          snippets
              .replace("localhost:50051", "127.0.0.1:" + server.port())
              .replaceAll("solver-\\d\\.example\\.com:50051", "localhost:" + secure.port());
      assertThat(local)
          .as("an address that is not the test's own")
          .doesNotContain(":50051", "example.");
      String program =
          """
          import io.handsoff.client.*;
          import java.nio.file.*;
          import java.time.*;
          import java.util.concurrent.*;
          class Snippets { public static void main(String[] args) throws Exception { %s } }
          """
              .formatted(local);

      assertThat(run("Snippets", program)).isNotEmpty().isEqualTo(promised);
      assertThat(secure.authorizations).containsExactly("Bearer secret");
    }
  }

  /** Also writes the files that the page names. */
  private ScriptedServer secureServer() throws Exception {
    Tls.Identity own = Certificates.selfSigned(folder, "ca", "dns:localhost");
    Tls.Identity station = Certificates.selfSigned(folder, "station", "dns:station");
    Files.writeString(folder.resolve("token"), "secret\n");
    ScriptedServer server =
        new ScriptedServer(
            0,
            TlsServerCredentials.newBuilder()
                .keyManager(own.certificate().toFile(), own.key().toFile())
                .trustManager(station.certificate().toFile())
                .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                .build());
    server.onSolve = call -> call.complete(Script.SOLVED);
    return server;
  }

  private List<String> run(String name, String source, String... arguments) throws Exception {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    var messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-Xlint:all,-path",
                "-Werror",
                "-proc:none",
                "-cp",
                CLASS_PATH,
                file.toString());
    assertThat(status).as("%s", messages).isZero();

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Duser.language=en",
            "-Duser.country=US",
            "-cp",
            folder + File.pathSeparator + CLASS_PATH,
            name));
    command.addAll(List.of(arguments));
    Path output = folder.resolve("output");
    Path errors = folder.resolve("errors");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(process.waitFor()).as("%s", Files.readString(errors)).isZero();
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(output);
  }

  private static List<String> blocks(String language) throws IOException {
    return blocks("docs/java-client.md", language);
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(read(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String read(String path) throws IOException {
    return Files.readString(ROOT.resolve(path)).replace("\r\n", "\n");
  }
}
