package io.handsoff.client;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;

/** What the Kalman filter believes of the state and the load, and how firmly. */
public final class Estimate extends Value {
  private final io.handsoff.v1.Estimate wire;

  Estimate(io.handsoff.v1.Estimate wire) {
    this.wire = wire;
  }

  /**
   * A first guess whose errors are independent, with a load of zero.
   *
   * @param state the guess
   * @param spread the standard deviation of each state's error
   * @param loadSpread that of each input's load, where the sensors have a load drift; else nothing
   */
  public static Estimate guess(double[] state, double[] spread, double... loadSpread) {
    double[] all = DoubleStream.concat(Arrays.stream(spread), Arrays.stream(loadSpread)).toArray();
    double[][] covariance = new double[all.length][all.length];
    for (int i = 0; i < all.length; i++) {
      if (all[i] < 0) {
        throw new InvalidRequestException(
            "estimate.covariance", "a spread is " + all[i] + ": give 0 or more");
      }
      covariance[i][i] = all[i] * all[i];
    }
    return of(state, new double[0], covariance);
  }

  /**
   * A first guess with any covariance.
   *
   * @param state the guess
   * @param load the guess of each input's load; empty for zeros
   * @param covariance of the state, and then of the load if the sensors have a load drift
   */
  public static Estimate of(double[] state, double[] load, double[][] covariance) {
    var wire = io.handsoff.v1.Estimate.newBuilder().addAllCovariance(Vectors.rows(covariance));
    Vectors.copy(state, wire::addState);
    Vectors.copy(load, wire::addLoad);
    return new Estimate(wire.build());
  }

  /** The last step whose outputs went into it; empty for a guess. */
  public OptionalLong step() {
    return wire.hasStep() ? OptionalLong.of(wire.getStep()) : OptionalLong.empty();
  }

  /** The estimated state. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The estimated load, in the units of each input; empty where there is none. */
  public double[] load() {
    return Vectors.array(wire.getLoadCount(), wire::getLoad);
  }

  /** The covariance of the state and then the load, by rows. */
  public double[][] covariance() {
    return Vectors.matrix(wire.getCovarianceList());
  }

  /** The standard deviation of each state and then of each load. */
  public double[] spread() {
    return Vectors.array(
        wire.getCovarianceCount(), i -> Math.sqrt(wire.getCovariance(i).getValues(i)));
  }

  @Override
  io.handsoff.v1.Estimate wire() {
    return wire;
  }
}
