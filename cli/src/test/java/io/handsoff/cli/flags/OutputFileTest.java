package io.handsoff.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir private Path folder;

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("plan.csv"), "old");
    OutputFile.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };

    assertThatThrownBy(() -> new OutputFile("--csv", path).write(failing))
        .hasMessageContainingAll("--csv", "No space left");
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("plan.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void anInputIsRecognisedUnderAnotherName() throws IOException {
    Path input = Files.writeString(folder.resolve("a.csv"), "1");

    for (Path alias :
        List.of(
            Files.createSymbolicLink(folder.resolve("soft.csv"), input),
            Files.createLink(folder.resolve("hard.csv"), input))) {
      assertThatThrownBy(() -> new OutputFile("--csv", alias).check(List.of(input)))
          .hasMessageContaining("also uses that file");
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkAndItsTargetsPermissionsSurvive() throws IOException {
    Path target = Files.writeString(folder.resolve("private.csv"), "old");
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("latest.csv"), target);

    new OutputFile("--csv", link).write(out -> out.write('x'));

    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("x");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-------");
  }
}
