package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.handsoff.cli.plot.ImageFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands in README.md and docs/*.md, with the archive's launcher as {@code handsoff} and
 * as {@code ./handsoff}. Each page gets a folder with a copy of the examples, and runs in order.
 *
 * <p>In a {@code console} block, a line that starts with {@code $ } is a command for {@code sh},
 * and the lines below it are what it prints, on either stream.
 *
 * <ul>
 *   <li>A line of {@code ...} stands for any lines, and {@code ...} within a line for any text
 *       there. Blank lines and the amount of white space do not count.
 *   <li>A command shown without output must succeed. {@code $ echo $?} shows the exit code of the
 *       one before.
 *   <li>{@code $ cat FILE} of a file that does not exist creates it, with the text shown.
 * </ul>
 *
 * <p>In an {@code sh} block, each command that starts with {@code handsoff} or {@code ./handsoff}
 * must succeed. Those that start or call a server, and those of other tools, are left to {@code
 * .ci/check-manual}.
 */
@DisabledOnOs(OS.WINDOWS)
class ManualIT {
  @TestFactory
  List<DynamicNode> everyCommandDoesWhatItsPageSays(@TempDir Path folder) throws IOException {
    Path home = new Shell(folder).unpackArchive();
    List<DynamicNode> pages = new ArrayList<>();
    for (Path page : pages()) {
      String name = page.getFileName().toString();
      Session session = new Session(home, Files.createDirectory(folder.resolve(name)));
      pages.add(
          dynamicContainer(
              name,
              ShownCommand.in(Files.readString(page)).stream()
                  .map(shown -> dynamicTest(shown.command(), () -> session.check(name, shown)))));
    }
    return pages;
  }

  @Test
  void theConventionTellsRightOutputFromWrong() {
    List<ShownCommand> shown =
        ShownCommand.in(
            """
            ```console
            $ handsoff a \\
                b
            fuel  35.7
            ...
            took ... ms
            ```
            ```sh
            ./handsoff c   # why
            handsoff serve
            mvn verify
            ```
            """);

    assertThat(shown)
        .extracting(ShownCommand::command)
        .containsExactly("handsoff a b", "./handsoff c   # why");
    assertThat(shown.get(0).matches("fuel 35.7\n\nmore\nand more\ntook 3 ms\n")).isTrue();
    assertThat(shown.get(0).matches("fuel 35.7\ntook 3 ms\n")).isTrue();
    assertThat(shown.get(0).matches("fuel 35.71\ntook 3 ms\n")).isFalse();
    assertThat(shown.get(0).matches("fuel 35.7\ntook 3 ms\nmore\n")).isFalse();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(Run.ROOT);
        Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
      return Stream.concat(top, docs).filter(p -> p.toString().endsWith(".md")).sorted().toList();
    }
  }

  /** One page's folder, and the exit code of its last command. */
  private static final class Session {
    private final Shell shell;
    private int lastExit;

    Session(Path home, Path folder) throws IOException {
      shell = new Shell(folder);
      Files.createSymbolicLink(folder.resolve("handsoff"), home.resolve("bin/handsoff"));
      assertThat(shell.run("cp -R '" + home.resolve("examples") + "' .").exit()).isZero();
    }

    void check(String page, ShownCommand shown) throws IOException {
      String command = shown.command();
      assumeTrue(!command.contains("--plot") || ImageFormat.canDraw(), "this JDK has no fonts");
      if (command.matches("cat [\\w.-]+")) {
        Path file = shell.folder().resolve(command.substring("cat ".length()));
        if (!Files.exists(file)) {
          Files.writeString(file, shown.output());
        }
      }
      Run run = shell.run("PATH=$PWD:$PATH; exec 2>&1; (exit " + lastExit + "); " + command);
      lastExit = run.exit();
      assertThat(shown.output().isBlank() ? run.exit() == 0 : shown.matches(run.out()))
          .withFailMessage(
              "%s: %s%nshows:%n%s%nbut exits with %s and prints:%n%s",
              page, command, shown.output(), run.exit(), run.out())
          .isTrue();
    }
  }
}
