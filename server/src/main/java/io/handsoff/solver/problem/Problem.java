package io.handsoff.solver.problem;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A control problem as the user gave it, not yet checked. An empty array means "not given". */
public record Problem(
    Plant plant,
    OptionalDouble alpha,
    double[] inputMin,
    double[] inputMax,
    double[] inputWeights,
    @Nullable Target target,
    List<Constraint> constraints,
    double[] inputChangeMax,
    OptionalDouble timeScale) {
  /** The paper's problem: no constraints but the bounds of the inputs. */
  public Problem(
      Plant plant,
      OptionalDouble alpha,
      double[] inputMin,
      double[] inputMax,
      double[] inputWeights,
      @Nullable Target target) {
    this(
        plant,
        alpha,
        inputMin,
        inputMax,
        inputWeights,
        target,
        List.of(),
        new double[0],
        OptionalDouble.empty());
  }
}
