package io.handsoff.client;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A plant, the bounds and prices of its inputs, its constraints, and where to steer it. The service
 * minimises the sum over all steps k and inputs i of alpha^k weight(i) |u(k, i) - trim(i)|.
 */
public final class Problem extends Value {
  private final io.handsoff.v1.Problem wire;

  /** Made when first needed. It is immutable, so threads that race at worst make it twice. */
  private @Nullable Schedule schedule;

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

  /** The phases, of which the later holds where they overlap. */
  public List<Phase> phases() {
    return wire.getPhasesList().stream().map(Phase::new).toList();
  }

  /**
   * What holds at one step once all phases are applied, as a phase with every field filled in. Its
   * A and B are in the plant's time domain, and empty for an orbit: see {@link Analysis#plants}.
   */
  public Phase at(long step) {
    Schedule known = schedule;
    if (known == null) {
      known = new Schedule(this);
      schedule = known;
    }
    return known.at(step);
  }

  /** The steps after which whatever repeats does so; 0 if nothing does. */
  public int period() {
    return wire.getPeriod();
  }

  /** Seconds between steps: the plant's, or its orbit's share for one step. 0 if unknown. */
  public double samplePeriod() {
    double given = plant().samplePeriod();
    return given != 0 || period() == 0
        ? given
        : plant().orbit().map(orbit -> orbit.periodSeconds() / period()).orElse(given);
  }

  /** The groups of inputs that count as one. */
  public List<Group> groups() {
    return wire.getGroupsList().stream().map(Group::new).toList();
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

    /** Another plant, in place of the one that the problem began with. */
    public Builder plant(Plant plant) {
      wire.setPlant(plant.wire());
      return this;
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

    /** Positive prices; zero will do in a timed transfer or a window. By default 1. */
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
      return addConstraints(List.of(constraints));
    }

    /** More constraints, such as a {@link Constraint#waypoint}, after those set before. */
    public Builder addConstraints(List<Constraint> constraints) {
      constraints.forEach(constraint -> wire.addConstraints(constraint.wire()));
      return this;
    }

    /** Other values for some steps, in place of any set before. By default none. */
    public Builder phases(Phase... phases) {
      int inputs = new Plant(wire.getPlant()).inputCount();
      wire.clearPhases();
      for (Phase phase : phases) {
        wire.addPhases(phase.forInputs(inputs).wire());
      }
      return this;
    }

    /** The steps after which {@link Steps#repeating} steps recur; for an orbit, one revolution. */
    public Builder period(int steps) {
      wire.setPeriod(Require.notNegative("problem.period", steps));
      return this;
    }

    /** Inputs that count as one, in place of any groups set before. By default none. */
    public Builder groups(Group... groups) {
      wire.clearGroups();
      for (Group group : groups) {
        wire.addGroups(group.wire());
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
