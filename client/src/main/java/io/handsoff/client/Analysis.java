package io.handsoff.client;

import io.handsoff.v1.AnalyzeResponse;
import java.util.List;
import java.util.Optional;

/** Design-time facts of a problem: its modes, what can be reached, and a sufficient horizon. */
public final class Analysis extends Value {
  /**
   * An eigenvalue of the discrete A, or for a periodic plant of its product over one period.
   *
   * @param real its real part
   * @param imaginary its imaginary part
   * @param antiStable whether it is outside the unit circle once multiplied by alpha for each step,
   *     so that inputs must cancel it
   */
  public record Mode(double real, double imaginary, boolean antiStable) {}

  /**
   * The step from which the optimal input is idle, for every state in the convex hull of those
   * given.
   *
   * @param steps K, the sum of k0 and k1
   * @param k0 the first term of Theorem 1
   * @param k1 the second term of Theorem 1
   * @param feasibleHorizon the length of the longest optimal plan from the given states
   * @param costBound the largest objective from the given states
   */
  public record ZeroInputTime(
      long steps, long k0, long k1, int feasibleHorizon, double costBound) {}

  private final AnalyzeResponse wire;

  Analysis(AnalyzeResponse wire) {
    this.wire = wire;
  }

  /** The discrete plant that is solved, at the step of {@link Query#atStep}. */
  public Plant plant() {
    return new Plant(wire.getPlant());
  }

  /** The discrete plant of each step that {@link Query#withPlantSteps} asked for. */
  public List<Plant> plants() {
    return wire.getPlantsList().stream().map(Plant::new).toList();
  }

  /** The alpha that was used, whether given or chosen. */
  public double alpha() {
    return wire.getAlpha();
  }

  /**
   * The seconds that alpha implies, as in {@link Problem.Builder#timeScale}. Infinity for an alpha
   * of 1, and 0 without a sample period.
   */
  public double timeScale() {
    return wire.getTimeScale();
  }

  /** The eigenvalues of the discrete A; for a periodic plant, its multipliers. */
  public List<Mode> modes() {
    return wire.getModesList().stream()
        .map(mode -> new Mode(mode.getReal(), mode.getImaginary(), mode.getAntiStable()))
        .toList();
  }

  /** T, by rows, which {@link Options#withTransform} accepts back. Empty if {@link #norm} is 0. */
  public double[][] transform() {
    return Vectors.matrix(wire.getTransformList());
  }

  /** The norm of the inverse of the anti-stable block under T, which is below 1. */
  public double contraction() {
    return wire.getContraction();
  }

  /**
   * Which norm {@link #contraction} is: 1 or 2. It is 0 where the plant is too ill-conditioned to
   * analyze.
   */
  public int norm() {
    return wire.getNorm();
  }

  /**
   * Per given state, how many times further from the target it could be and still be steered there.
   * Below 1 it cannot be; infinity where there is no limit, and NaN where it is unknown. Empty if
   * {@link #norm} is 0.
   */
  public double[] reach() {
    return Vectors.array(wire.getReachCount(), wire::getReach);
  }

  /** K for the given states; where it is empty, {@link #detail} says why. */
  public Optional<ZeroInputTime> zeroInputTime() {
    if (!wire.hasZeroInputTime()) {
      return Optional.empty();
    }
    var time = wire.getZeroInputTime();
    return Optional.of(
        new ZeroInputTime(
            time.getSteps(),
            time.getK0(),
            time.getK1(),
            time.getFeasibleHorizon(),
            time.getCostBound()));
  }

  /** For a person: why something is missing, and what is fragile about this problem. */
  public String detail() {
    return wire.getDetail();
  }

  @Override
  AnalyzeResponse wire() {
    return wire;
  }
}
