package io.handsoff.solver.formulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;

class AttemptsTest {
  private static Attempts attempts(BiPredicate<Programme, Candidate> gate) {
    ColumnTable table = ColumnTable.of(new double[][] {{1, 0, 0.5}, {0, 1, 0.6}}, 1, 1);
    Programme programme =
        new Programme(
            table, 3, new Bounds(new double[] {-9}, new double[] {9}), new double[] {1, 1});
    return new Attempts(
        EngineKind.COMMONS_MATH,
        DualPoint.origin(programme, Budget.UNLIMITED),
        gate,
        Budget.UNLIMITED);
  }

  @Test
  void anAnswerThatIsTurnedDownComesFromTheFallbackAndSaysSo() {
    AtomicInteger asked = new AtomicInteger();
    Attempts attempts = attempts((programme, candidate) -> asked.incrementAndGet() > 1);
    Engine.Result result = attempts.solve();
    assertThat(((Engine.Result.Solved) result).candidate().cost())
        .isCloseTo(11.0 / 6, within(1e-12));
    assertThat(attempts.stats().engine()).isEqualTo(EngineKind.DUAL_SIMPLEX);
  }

  @Test
  void noAnswerLeavesWithoutPassingTheGate() {
    assertThat(attempts((programme, candidate) -> false).solve())
        .isInstanceOf(Engine.Result.Stalled.class);
  }
}
