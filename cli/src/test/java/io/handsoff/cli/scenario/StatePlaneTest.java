package io.handsoff.cli.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.plot.Figure.Range;
import io.handsoff.cli.plot.Mark;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatePlaneTest {
  private static final Range UNIT = new Range("", 0, 1, false);

  @Test
  void theShadeIsTheCornerBeyondTheBound() {
    List<Mark> marks = StatePlane.beyond(1, 1, 1.5, UNIT, UNIT);

    assertThat(marks.get(0).x()).containsExactly(1, 0.5);
    assertThat(marks.get(0).y()).containsExactly(0.5, 1);
    assertThat(marks.get(1).x()).containsExactly(1, 1, 0.5);
    assertThat(marks.get(1).y()).containsExactly(0.5, 1, 1);
  }

  @Test
  void aBoundOutOfViewShadesNothing() {
    assertThat(StatePlane.beyond(1, 1, 3, UNIT, UNIT)).isEmpty();
    assertThat(StatePlane.beyond(1, 1, Double.POSITIVE_INFINITY, UNIT, UNIT)).isEmpty();
  }
}
