package io.handsoff.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.problem.Outcome;
import org.junit.jupiter.api.Test;

/** Random timed transfers to states and to outputs, with and without constraints. */
class TransferPropertiesTest {
  private final Trials trials = new Trials();

  @Test
  void thePlainProgrammeFindsNothingBetterOrEarlier() {
    Trials.forSeeds(
        Trials.seeds(70), seed -> trials.againstThePlainProgramme(Scenario.transfer(seed)));
    assertThat(trials.confirmed).isGreaterThan(trials.runs * 3 / 4);
    assertThat(trials.outcomes)
        .containsKeys(
            Outcome.OPTIMAL,
            Outcome.CONSTRAINTS_BROKEN,
            Outcome.HORIZON_TOO_SHORT,
            Outcome.INFEASIBLE);
  }

  @Test
  void unitsAndRepeatedScaledOrIdleRowsChangeNothing() {
    Trials.forSeeds(
        Trials.seeds(60), seed -> trials.againstItsDisguise(Scenario.transfer(seed), seed));
    assertThat(trials.confirmed).isGreaterThan(30);
  }
}
