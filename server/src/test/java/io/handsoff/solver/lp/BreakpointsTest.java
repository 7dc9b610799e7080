package io.handsoff.solver.lp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The selection of the long-step ratio test, against sorting. */
class BreakpointsTest {
  @Test
  void selectsWhatSortingWould() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      // Few distinct distances, so that there are many ties.
      int[] distances = random.ints(1 + random.nextInt(60), 0, 1 + random.nextInt(40)).toArray();
      Breakpoints breakpoints = new Breakpoints();
      for (int j = 0; j < distances.length; j++) {
        breakpoints.add(j, 1, distances[j], 1);
      }
      int passed = random.nextInt(distances.length);
      assertThat(breakpoints.select(passed + 0.5)).isEqualTo(passed);
      int stop = Arrays.stream(distances).sorted().toArray()[passed];
      for (int i = 0; i < distances.length; i++) {
        assertThat(distances[breakpoints.column(i)])
            .isBetween(i < passed ? 0 : stop, i > passed ? 40 : stop);
      }
    }
  }
}
