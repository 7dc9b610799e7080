package io.handsoff.solver.formulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class AttemptsTest {
  private static Attempts attempts() {
    ColumnTable table = ColumnTable.of(new double[][] {{1, 0, 0.5}, {0, 1, 0.6}}, 1, 1);
    Programme programme =
        new Programme(
            table, 3, new Bounds(new double[] {-9}, new double[] {9}), new double[] {1, 1});
    return new Attempts(
        EngineKind.COMMONS_MATH, DualPoint.origin(programme, Budget.UNLIMITED), Budget.UNLIMITED);
  }

  @Test
  void anAnswerThatIsTurnedDownComesFromTheFallbackAndSaysSo() {
    Attempts attempts = attempts();
    AtomicInteger asked = new AtomicInteger();
    Engine.Result result = attempts.solve(candidate -> asked.incrementAndGet() > 1);
    assertThat(((Engine.Result.Solved) result).candidate().cost())
        .isCloseTo(11.0 / 6, within(1e-12));
    assertThat(attempts.stats().engine()).isEqualTo(EngineKind.DUAL_SIMPLEX);
  }

  @Test
  void noAnswerLeavesWithoutPassingTheGate() {
    assertThat(attempts().solve(candidate -> false)).isInstanceOf(Engine.Result.Stalled.class);
  }
}
