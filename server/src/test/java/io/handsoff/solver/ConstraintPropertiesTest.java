package io.handsoff.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import org.junit.jupiter.api.Test;

/** Random plants under random constraints and change limits, over the infinite horizon. */
class ConstraintPropertiesTest {
  private final Trials trials = new Trials();

  @Test
  void thePlainProgrammeFindsNothingBetter() {
    Trials.forSeeds(Trials.seeds(24), seed -> trials.againstThePlainProgramme(Scenario.hold(seed)));
    assertThat(trials.confirmed).isGreaterThan(trials.runs * 3 / 4);
    assertThat(trials.outcomes)
        .containsKeys(Outcome.OPTIMAL, Outcome.CONSTRAINTS_BROKEN, Outcome.INFEASIBLE);
  }

  @Test
  void bothEnginesGivePlansThatKeepWhatTheyClaim() {
    Trials.forSeeds(Trials.seeds(120), seed -> trials.onBothEngines(Scenario.hold(1000 + seed)));
    assertThat(trials.declined).isLessThan(trials.runs / 10);
    assertThat(trials.touching).isGreaterThan(trials.runs / 4);
    assertThat(trials.unaided).isGreaterThan(trials.touching * 7 / 10);
  }

  @Test
  void unitsAndRepeatedScaledOrIdleRowsChangeNothing() {
    Trials.forSeeds(
        Trials.seeds(60),
        seed -> {
          Scenario scenario = Scenario.hold(seed);
          Solution disguised = Trials.attempt(scenario.disguised(seed), EngineKind.DUAL_SIMPLEX);
          Verdict.requireSame(Trials.attempt(scenario, EngineKind.DUAL_SIMPLEX), disguised);
          trials.confirmed += disguised.outcome() == Outcome.OPTIMAL ? 1 : 0;
        });
    assertThat(trials.confirmed).isGreaterThan(30);
  }
}
