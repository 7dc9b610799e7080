package io.handsoff.client;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;

/**
 * A plant, the bounds and prices of its inputs, its constraints, and where to steer it. The service
 * minimises the sum over all steps k and inputs i of alpha^k weight(i) |u(k, i) - trim(i)|.
 */
public final class Problem extends Value {
  private final io.handsoff.v1.Problem wire;

  Problem(io.handsoff.v1.Problem wire) {
    this.wire = wire;
  }

  /** Starts a problem. Only {@link Builder#inputMax} is required. */
  public static Builder builder(Plant plant) {
    return new Builder(io.handsoff.v1.Problem.newBuilder().setPlant(plant.wire()));
  }

  /** Starts a problem that differs from this one in what is set next. */
  public Builder toBuilder() {
    return new Builder(wire.toBuilder());
  }

  /** The plant. */
  public Plant plant() {
    return new Plant(wire.getPlant());
  }

  /** Alpha; empty when it follows from the time scale, or is left to the server. */
  public OptionalDouble alpha() {
    return wire.hasAlpha() ? OptionalDouble.of(wire.getAlpha()) : OptionalDouble.empty();
  }

  /** The time scale in seconds, if one was given. */
  public OptionalDouble timeScale() {
    return wire.hasTimeScale() ? OptionalDouble.of(wire.getTimeScale()) : OptionalDouble.empty();
  }

  /** The lower bound of each input: as given, or else the upper one negated. */
  public double[] inputMin() {
    return wire.getInputMinCount() == 0
        ? Vectors.array(wire.getInputMaxCount(), i -> -wire.getInputMax(i))
        : Vectors.array(wire.getInputMinCount(), wire::getInputMin);
  }

  /** The upper bound of each input. */
  public double[] inputMax() {
    return Vectors.array(wire.getInputMaxCount(), wire::getInputMax);
  }

  /** The price of each input: as given, or else 1. */
  public double[] inputWeights() {
    return wire.getInputWeightsCount() == 0
        ? Vectors.array(plant().inputCount(), i -> 1)
        : Vectors.array(wire.getInputWeightsCount(), wire::getInputWeights);
  }

  /** How far each input can change in a step: as given, or else infinity. */
  public double[] inputChangeMax() {
    return wire.getInputChangeMaxCount() == 0
        ? Vectors.array(plant().inputCount(), i -> Double.POSITIVE_INFINITY)
        : Vectors.array(wire.getInputChangeMaxCount(), wire::getInputChangeMax);
  }

  /** The constraints, in the order by which {@link Contact#constraint} counts them. */
  public List<Constraint> constraints() {
    return wire.getConstraintsList().stream().map(Constraint::new).toList();
  }

  /** The target; empty for the origin. */
  public Optional<Target> target() {
    return wire.hasTarget() ? Optional.of(new Target(wire.getTarget())) : Optional.empty();
  }

  @Override
  io.handsoff.v1.Problem wire() {
    return wire;
  }

  /** Builds a {@link Problem}. Where a value per input is due, one number stands for them all. */
  public static final class Builder {
    private final io.handsoff.v1.Problem.Builder wire;

    private Builder(io.handsoff.v1.Problem.Builder wire) {
      this.wire = wire;
    }

    /**
     * At least 1, in place of a time scale. Larger settles sooner and spends more. By default the
     * server chooses.
     */
    public Builder alpha(double alpha) {
      wire.clearTimeScale().setAlpha(alpha);
      return this;
    }

    /**
     * Seconds, in place of alpha: fuel spent this much later costs e times as much. A manoeuvre
     * that meets no bound takes one or two times as long, at any sample period.
     */
    public Builder timeScale(double seconds) {
      wire.clearAlpha().setTimeScale(seconds);
      return this;
    }

    /** Lower bounds: zero for a one-way actuator. By default the upper bounds negated. */
    public Builder inputMin(double... bounds) {
      return perInput(bounds, wire.clearInputMin()::addInputMin);
    }

    /** Upper bounds; infinity means none. Required, since no default is right in every unit. */
    public Builder inputMax(double... bounds) {
      return perInput(bounds, wire.clearInputMax()::addInputMax);
    }

    /** Positive prices. By default 1. */
    public Builder inputWeights(double... weights) {
      return perInput(weights, wire.clearInputWeights()::addInputWeights);
    }

    /** The most that an input can change from one step to the next. By default infinity. */
    public Builder inputChangeMax(double... limits) {
      return perInput(limits, wire.clearInputChangeMax()::addInputChangeMax);
    }

    /** Limits on the states and inputs, in place of any set before. By default none. */
    public Builder constraints(Constraint... constraints) {
      wire.clearConstraints();
      for (Constraint constraint : constraints) {
        wire.addConstraints(constraint.wire());
      }
      return this;
    }

    /** Where to steer. By default the origin. */
    public Builder target(Target target) {
      wire.setTarget(target.wire());
      return this;
    }

    /** The problem. The server checks it when it is first used. */
    public Problem build() {
      return new Problem(wire.build());
    }

    private Builder perInput(double[] values, DoubleConsumer field) {
      int inputs = new Plant(wire.getPlant()).inputCount();
      Vectors.copy(Vectors.forEach(inputs, values), field);
      return this;
    }
  }
}
