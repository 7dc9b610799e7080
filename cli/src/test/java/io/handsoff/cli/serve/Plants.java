package io.handsoff.cli.serve;

import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.TimeDomain;
import io.handsoff.v1.Vector;
import java.util.Collections;
import java.util.List;

/** Problems whose size is all that matters. */
final class Plants {
  private Plants() {}

  /** The first state grows by that factor, the others decay, and every input moves them all. */
  static Problem diagonal(int states, int inputs, double growth) {
    Plant.Builder plant = Plant.newBuilder().setTime(TimeDomain.TIME_DOMAIN_DISCRETE);
    for (int i = 0; i < states; i++) {
      Vector.Builder row = filled(states, 0).toBuilder();
      plant.addA(row.setValues(i, i == 0 ? growth : 0.5 * i / states)).addB(filled(inputs, 1));
    }
    return Problem.newBuilder()
        .setPlant(plant)
        .addAllInputMax(Collections.nCopies(inputs, 1.0))
        .build();
  }

  static Vector filled(int length, double value) {
    return Vector.newBuilder().addAllValues(Collections.nCopies(length, value)).build();
  }

  /** From that value in every state. */
  static SolveRequest.Builder solve(Problem problem, double state) {
    return SolveRequest.newBuilder()
        .setProblem(problem)
        .addAllState(Collections.nCopies(problem.getPlant().getACount(), state));
  }

  static ControlRequest open(Problem problem, int lookahead) {
    return ControlRequest.newBuilder()
        .setOpen(Open.newBuilder().setProblem(problem).setLookahead(lookahead))
        .build();
  }

  static ControlRequest measure(long step, Vector state, List<Vector> committed) {
    return ControlRequest.newBuilder()
        .setMeasurement(
            Measurement.newBuilder()
                .setStep(step)
                .addAllState(state.getValuesList())
                .addAllCommittedInputs(committed))
        .build();
  }
}
