package io.handsoff.client;

import io.handsoff.v1.AnalyzeRequest;

/** What an {@link Analysis} is to cover, beside the problem itself. */
public final class Query extends Value {
  private final AnalyzeRequest wire;

  private Query(AnalyzeRequest.Builder wire) {
    this.wire = wire.build();
  }

  /** No state, one, or the vertices of a region of states, at step 0. */
  public static Query of(double[]... states) {
    return new Query(AnalyzeRequest.newBuilder().addAllStates(Vectors.rows(states)));
  }

  /** A copy at this step of the problem's clock. */
  public Query atStep(long step) {
    return new Query(wire.toBuilder().setStep(Require.notNegative("step", step)));
  }

  /** A copy in the coordinates of a given T, as in {@link Options#withTransform}. */
  public Query withTransform(double[][] transform) {
    return new Query(wire.toBuilder().clearTransform().addAllTransform(Vectors.rows(transform)));
  }

  /** A copy that asks for the discrete plant of this many steps, from its own step on. */
  public Query withPlantSteps(int count) {
    return new Query(wire.toBuilder().setPlantSteps(Require.notNegative("plant_steps", count)));
  }

  @Override
  AnalyzeRequest wire() {
    return wire;
  }
}
