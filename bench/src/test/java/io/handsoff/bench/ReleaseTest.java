package io.handsoff.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseTest {
  @Test
  void aCopyWithoutHistoryHasNoRelease(@TempDir Path root) throws Exception {
    Path list = Files.createDirectory(root.resolve("compatibility")).resolve("releases");
    Files.writeString(list, "# Released.\n" + "1".repeat(40) + "\n");
    assertThat(Release.build(root)).isEmpty();
  }

  @Test
  void theGuardTellsSlowerFromNoise() {
    assertThat(Release.guard("", 105, 100, " s").measured()).startsWith("holds: 1.05×");
    assertThat(Release.guard("", 120, 100, " s").measured()).startsWith("SLOWER: 1.2×");
  }
}
