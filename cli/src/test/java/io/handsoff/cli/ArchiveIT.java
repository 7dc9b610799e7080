package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked away from the checkout. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  private static final String SOLVE = "bin/handsoff solve examples/rendezvous.yaml";

  private static Path home;
  private static Shell shell;

  @BeforeAll
  static void unpack(@TempDir Path folder) {
    home = new Shell(folder).unpackArchive();
    shell = new Shell(home);
  }

  @Test
  void solvesThroughALinkAndPrintsNothingElse() {
    Run run =
        shell.run(
            "cd examples && ln -s ../bin/handsoff link && ./link solve rendezvous.yaml --json");

    assertThat(run.err()).isEmpty();
    assertThat(run.number("objective")).isCloseTo(37.5058958, within(1e-7));
  }

  @Test
  void theCommandOfTheReadmeAndEveryLinkOfTheManualWork() throws IOException {
    assertThat(shell.run("./handsoff solve examples/saddle.yaml").out()).contains("OPTIMAL");
    Pattern link = Pattern.compile("(?:]\\(|src=\")([^)\"#:]+)[)\"#]");
    try (Stream<Path> docs = Files.list(home.resolve("docs"))) {
      for (Path page : Stream.concat(Stream.of(home.resolve("README.md")), docs).toList()) {
        if (page.toString().endsWith(".md")) {
          assertThat(link.matcher(Files.readString(page)).results())
              .allSatisfy(found -> assertThat(page.resolveSibling(found.group(1))).exists());
        }
      }
    }
  }

  @Test
  void aSolveSharesItsClassesAndLoadsNoneForPlotsOrDataFiles() throws IOException {
    Run run = shell.run("JAVA_OPTS=-Xlog:class+load:file=classes.txt " + SOLVE);

    assertThat(run.exit()).isZero();
    String classes = Files.readString(home.resolve("classes.txt"));
    assertThat(classes.lines())
        .noneMatch(line -> line.matches(".*(java.awt|jfree|batik|jhdf|fastexcel|aalto|hebi).*"));
    assumeTrue(System.getProperty("java.vm.info").contains("sharing"), "this JVM cannot share");
    assumeTrue(home.toString().matches("[\\w/.-]+"), "Java 17 cannot share from this path");
    assertThat(classes.lines().filter(line -> line.contains("solve.SolveCommand ")))
        .singleElement()
        .asString()
        .endsWith("shared objects file");
  }

  @Test
  void everyLibraryHasItsNotice() throws IOException {
    Path folder = home.resolve("third-party");
    String notices = Files.readString(folder.resolve("NOTICES.txt"));
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      assertThat(jars.map(jar -> jar.getFileName().toString()))
          .filteredOn(name -> !name.startsWith("handsoff-"))
          .isNotEmpty()
          .allSatisfy(
              name ->
                  assertThat(notices)
                      .contains(name.replaceFirst("(.*?)-(\\d.*?)(-linux.*)?\\.jar", ":$1:$2")));
    }
    assertThat(notices).doesNotContain("junit", "io.handsoff");
    // The notice names one library with a copyleft licence. Another would need words of its own.
    assertThat(notices.split("\\R\\R"))
        .filteredOn(
            entry -> entry.matches("(?s)\\S+:\\S+\\R.*(GPL|General Public|Mozilla|Eclipse).*"))
        .singleElement()
        .asString()
        .startsWith("org.jfree:jfreechart:");
    assertThat(folder.resolve("texts/lgpl_v2_1.txt")).content().contains("GNU LESSER GENERAL");
    assertThat(folder.resolve("texts/apache_v2.txt")).content().contains("Version 2.0");
    assertThat(shell.run("cat third-party/libraries/commons-math3*/META-INF/NOTICE.txt").out())
        .contains("Apache Commons Math");
    assertThat(shell.run("cat third-party/libraries/protobuf-java-*/google/protobuf/*").out())
        .contains("Redistributions in binary form");
  }

  @Test
  void aSpaceInThePathADamagedCacheAndAnotherCollectorDoNoHarm() {
    Run run =
        shell.run(
            """
            set -e
            mkdir 'my tools' && cp -R bin lib handsoff.jar examples 'my tools' && cd 'my tools'
            bin/handsoff --version >/dev/null
            for file in cache/*.jsa; do rm -f "$file"; echo damaged >"$file"; done
            JAVA_OPTS=-XX:+UseParallelGC bin/handsoff solve examples/saddle.yaml --json
            """);

    assertThat(run.err()).isEmpty();
    assertThat(run.json().get("outcome").getAsString()).isEqualTo("OPTIMAL");
  }

  @Test
  void withoutGraphicsAPlotIsRefusedAndASolveStillWorks() {
    String bare =
        "JAVA_OPTS=--limit-modules=java.base,java.logging,java.naming,java.management,jdk.unsupported ";

    Run plot = shell.run(bare + SOLVE + " --plot plan.png");

    assertThat(plot.exit()).isEqualTo(70);
    assertThat(plot.err()).contains("cannot draw text").hasLineCount(1);
    assertThat(home.resolve("plan.png")).doesNotExist();
    assertThat(shell.run(bare + SOLVE).out()).contains("OPTIMAL");
  }

  @Test
  void aReaderThatLeavesEarlyIsNoFault() {
    // Far more than a pipe holds, so that a write is sure to fail.
    Run run = shell.run("{ " + SOLVE + " --predict 20000; echo $? >&2; } | head -n 1");

    assertThat(run.out()).contains("OPTIMAL").hasLineCount(1);
    assertThat(run.err()).isEqualTo("0\n");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAFault() {
    Run run = shell.run(SOLVE + " >/dev/full");

    assertThat(run.exit()).isEqualTo(70);
    assertThat(run.err()).contains("the result is incomplete");
  }

  @Test
  void aMissingJavaIsNamed() {
    Run run = shell.run("JAVA_HOME=absent " + SOLVE);

    assertThat(run.exit()).isEqualTo(70);
    assertThat(run.err()).contains("no Java found");
  }

  @Test
  void theZipHasWhatWindowsNeeds() throws IOException {
    String top = home.getFileName() + "/";
    try (ZipFile zip = new ZipFile(System.getProperty("handsoff.archive") + ".zip")) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .contains(
              top + "handsoff.jar",
              top + "examples/saddle.yaml",
              top + "schema/problem.schema.json")
          .noneMatch(name -> name.contains("junit"));
      assertThat(zip.getInputStream(zip.getEntry(top + "bin/handsoff.cmd")).readAllBytes())
          .asString()
          .startsWith("@echo off\r\n");
    }
  }
}
