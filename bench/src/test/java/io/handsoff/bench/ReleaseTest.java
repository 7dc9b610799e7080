package io.handsoff.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseTest {
  @Test
  void aCopyWithoutHistoryHasNoRelease(@TempDir Path root) throws Exception {
    assertThat(Release.build(root)).isEmpty();
  }
}
