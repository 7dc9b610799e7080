package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Loops.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream with one pointed engine that must plan again starts from its last plan. */
class WarmConeTest {

  /** A mass in a plane, which arrives at a step, or whenever it is best if that is zero. */
  private static Problem puck(int arrival) {
    Problem free =
        problem(
            discrete(
                rows(of(1, 0, 1, 0), of(0, 1, 0, 1), of(0, 0, 1, 0), of(0, 0, 0, 1)),
                rows(of(0.5, 0), of(0, 0.5), of(1, 0), of(0, 1))),
            1.03);
    Draft draft =
        new Draft(free)
            .bounds(NONE, of(0.1, 0.1))
            .target(arrival == 0 ? null : Draft.at(arrival, 0, 0, 0, 0));
    return with(draft.problem(), List.of(), 0, new int[] {0, 1});
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 60})
  void aNudgedStepCostsWhatAColdSolveDoesInFewerIterations(int arrival) {
    Options options = Options.of(EngineKind.DUAL_SIMPLEX);
    PreparedProblem prepared = prepare(puck(arrival));
    Controller loop = prepared.open(options, new LoopSettings(NONE, 0), FREE);
    double[] state = of(20, -10, 0.3, 0.6);
    double[][] path =
        prepared.solve(0, state, NONE, options, new Extras(10, false), FREE).plan().states();
    loop.step(new Measurement(0, state, NO_ROWS), FREE);
    int warm = 0;
    int cold = 0;
    for (int k = 1; k < 10; k++) {
      double[] nudged = Vectors.plus(path[k], k % 2 == 0 ? 1e-4 : -1e-4, of(1, 2, 1, -1));
      Command command = loop.step(new Measurement(k, nudged, NO_ROWS), FREE);
      Solution fresh = prepared.solve(k, nudged, NONE, options, Extras.NONE, FREE);
      assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(command.replanned()).isTrue();
      assertThat(command.costToGo().orElseThrow())
          .isCloseTo(fresh.plan().objective(), withinPercentage(1e-5));
      warm += command.stats().iterations();
      cold += fresh.stats().iterations();
    }
    assertThat(warm).isLessThan(cold * 4 / 5);
  }
}
