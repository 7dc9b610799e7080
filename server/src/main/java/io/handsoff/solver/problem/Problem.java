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
    OptionalDouble timeScale,
    List<Phase> phases,
    long period,
    int[][] groups) {

  /** A problem that does not vary in time, and has no groups. */
  public Problem(
      Plant plant,
      OptionalDouble alpha,
      double[] inputMin,
      double[] inputMax,
      double[] inputWeights,
      @Nullable Target target,
      List<Constraint> constraints,
      double[] inputChangeMax,
      OptionalDouble timeScale) {
    this(
        plant,
        alpha,
        inputMin,
        inputMax,
        inputWeights,
        target,
        constraints,
        inputChangeMax,
        timeScale,
        List.of(),
        0,
        new int[0][]);
  }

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
