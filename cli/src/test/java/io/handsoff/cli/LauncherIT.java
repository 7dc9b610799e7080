package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When the checkout's launcher builds. Small scripts stand in for Maven and the program. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo noise from Maven
      echo build >>../builds
      [ ! -e ../broken ] || exit 1
      [ ! -e ../slow ] || sleep 2
      mkdir -p cli/target/quick/lib && touch cli/target/quick/handsoff.jar
      """;

  @TempDir private Path folder;

  @BeforeEach
  void layOutACheckout() throws IOException {
    Files.writeString(folder.resolve("mvn"), MAVEN);
    Files.copy(Run.ROOT.resolve("handsoff"), folder.resolve("launcher"));
    Run setUp =
        run(
            """
            set -e
            chmod +x mvn launcher
            mkdir -p 'a clone/cli/src/main/dist/bin' 'a clone/server/src/main'
            mv launcher 'a clone/handsoff'
            ln -s 'a clone/handsoff' link
            echo 'printf "%s\\n" "$@"; exit 3' >'a clone/cli/src/main/dist/bin/handsoff'
            echo one >'a clone/server/src/main/A.java'
            """);
    assertThat(setUp.exit()).isZero();
  }

  @Test
  void buildsOnceAndPassesOnOnlyTheProgramsOutput() {
    Run first = run("./link 'two words' '*'");
    Run second = run("./link again");

    assertThat(first.out()).isEqualTo("two words\n*\n");
    assertThat(first.err()).contains("noise from Maven");
    assertThat(first.exit()).isEqualTo(3);
    assertThat(second).isEqualTo(new Run(3, "again\n", ""));
  }

  @Test
  void buildsAfreshWhenASourceIsChangedOrDeleted() {
    String source = "'a clone/server/src/main/A.java'";
    run("./link; mkdir -p 'a clone/server/target/quick/classes'");

    run("echo two >" + source + "; touch -t 200001010000 " + source + "; ./link");
    assertThat(folder.resolve("builds")).content().hasLineCount(2);
    assertThat(folder.resolve("a clone/server/target/quick/classes")).doesNotExist();

    run("rm " + source + "; ./link");
    assertThat(folder.resolve("builds")).content().hasLineCount(3);
  }

  @Test
  void twoAtOnceShareOneBuild() {
    Run both = run("touch slow; ./link a & ./link b; wait");

    assertThat(both.out().lines()).containsExactlyInAnyOrder("a", "b");
    assertThat(folder.resolve("builds")).content().hasLineCount(1);
  }

  @Test
  void aFailedBuildRunsNothingStaleAndIsTriedAgain() {
    run("./link; echo two >'a clone/server/src/main/A.java'; touch broken");

    Run failed = run("./link stale");

    assertThat(failed.exit()).isEqualTo(70);
    assertThat(failed.out()).isEmpty();
    assertThat(run("rm broken; ./link fresh").out()).isEqualTo("fresh\n");
  }

  @Test
  void theLockOfAKilledBuildIsTakenOver() {
    Run run =
        run(
            "mkdir 'a clone/target'; ln -s $(sh -c 'echo $$') 'a clone/target/launcher.lock'; ./link x");

    assertThat(run.out()).isEqualTo("x\n");
  }

  private Run run(String script) {
    return new Shell(folder).run("PATH=$PWD:$PATH\n" + script);
  }
}
