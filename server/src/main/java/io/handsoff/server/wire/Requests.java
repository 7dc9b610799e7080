package io.handsoff.server.wire;

import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Orbit;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.problem.TimeDomain;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Open;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.IntToDoubleFunction;

/** From checked messages to the solver's values. The solver validates the numbers. */
public final class Requests {
  private static final double[][] NO_ROWS = {};

  private Requests() {}

  public static Problem problem(io.handsoff.v1.Problem problem) {
    return new Problem(
        plant(problem.getPlant()),
        optional(problem.hasAlpha(), problem.getAlpha()),
        vector(problem.getInputMinCount(), problem::getInputMin),
        vector(problem.getInputMaxCount(), problem::getInputMax),
        vector(problem.getInputWeightsCount(), problem::getInputWeights),
        problem.hasTarget() ? target(problem.getTarget()) : null,
        problem.getConstraintsList().stream().map(Requests::constraint).toList(),
        vector(problem.getInputChangeMaxCount(), problem::getInputChangeMax),
        optional(problem.hasTimeScale(), problem.getTimeScale()),
        problem.getPhasesList().stream().map(Requests::phase).toList(),
        Integer.toUnsignedLong(problem.getPeriod()),
        problem.getGroupsList().stream()
            .map(group -> group.getInputsList().stream().mapToInt(i -> i).toArray())
            .toArray(int[][]::new));
  }

  private static Phase phase(io.handsoff.v1.Phase phase) {
    return new Phase(
        phase.hasSteps() ? steps(phase.getSteps()) : null,
        matrix(phase.getAList()),
        matrix(phase.getBList()),
        vector(phase.getForcingCount(), phase::getForcing),
        vector(phase.getInputMinCount(), phase::getInputMin),
        vector(phase.getInputMaxCount(), phase::getInputMax),
        vector(phase.getInputWeightsCount(), phase::getInputWeights));
  }

  private static Steps steps(io.handsoff.v1.Steps steps) {
    return new Steps(
        steps.getFirst(),
        steps.hasLast() ? OptionalLong.of(steps.getLast()) : OptionalLong.empty(),
        steps.getRepeats());
  }

  private static Term term(io.handsoff.v1.Term term) {
    return new Term(
        vector(term.getStateCount(), term::getState),
        vector(term.getInputCount(), term::getInput),
        term.getOffset());
  }

  private static Orbit orbit(io.handsoff.v1.Orbit orbit) {
    return new Orbit(
        orbit.getSemiMajorAxis(),
        orbit.getEccentricity(),
        orbit.getTrueAnomaly(),
        optional(orbit.hasMu(), orbit.getMu()));
  }

  private static Constraint constraint(io.handsoff.v1.Constraint constraint) {
    return new Constraint(
        vector(constraint.getStateCount(), constraint::getState),
        vector(constraint.getInputCount(), constraint::getInput),
        optional(constraint.hasMin(), constraint.getMin()),
        optional(constraint.hasMax(), constraint.getMax()),
        optional(constraint.hasPenalty(), constraint.getPenalty()),
        constraint.getName(),
        steps(constraint.getSteps()),
        constraint.getNormList().stream().map(Requests::term).toList(),
        constraint.getMargin(),
        Integer.toUnsignedLong(constraint.getCoastSteps()));
  }

  public static Target target(io.handsoff.v1.Target target) {
    return new Target(
        vector(target.getStateCount(), target::getState),
        vector(target.getTrimCount(), target::getTrim),
        matrix(target.getOutputMatrixList()),
        vector(target.getOutputsCount(), target::getOutputs),
        target.hasArrivalStep() ? OptionalLong.of(target.getArrivalStep()) : OptionalLong.empty(),
        Integer.toUnsignedLong(target.getWindow()));
  }

  /** The options, with the server's engine where they name none. */
  public static Options options(io.handsoff.v1.Options options, EngineKind defaultEngine) {
    HorizonRule rule =
        switch (options.getHorizonRule()) {
          case HORIZON_RULE_UNSPECIFIED -> HorizonRule.SELF_CHOSEN;
          case HORIZON_RULE_ADAPTIVE -> HorizonRule.ADAPTIVE;
          case HORIZON_RULE_ZERO_INPUT_TIME -> HorizonRule.ZERO_INPUT_TIME;
          case HORIZON_RULE_FIXED -> HorizonRule.FIXED;
          case HORIZON_RULE_FULL_STATE -> HorizonRule.FULL_STATE;
          case UNRECOGNIZED -> throw new IllegalArgumentException("an unchecked horizon rule");
        };
    return new Options(
        rule,
        Integer.toUnsignedLong(options.getHorizon()),
        engine(options.getEngine(), defaultEngine),
        matrix(options.getTransformList()));
  }

  public static EngineKind engine(Engine engine, EngineKind unspecified) {
    return switch (engine) {
      case ENGINE_UNSPECIFIED -> unspecified;
      case ENGINE_COMMONS_MATH -> EngineKind.COMMONS_MATH;
      case ENGINE_DUAL_SIMPLEX -> EngineKind.DUAL_SIMPLEX;
      case ENGINE_INTERIOR_POINT -> EngineKind.INTERIOR_POINT;
      case UNRECOGNIZED -> throw new IllegalArgumentException("an unchecked engine");
    };
  }

  public static Extras extras(SolveRequest request) {
    return new Extras(Integer.toUnsignedLong(request.getPredictSteps()), request.getWantCostates());
  }

  public static LoopSettings loop(Open open) {
    return new LoopSettings(
        vector(open.getToleranceCount(), open::getTolerance),
        Integer.toUnsignedLong(open.getLookahead()),
        open.hasSensors() ? sensors(open.getSensors()) : null,
        open.hasEstimate() ? estimate(open.getEstimate()) : null,
        open.getLoadMovesTrim(),
        vector(open.getLeastInputCount(), open::getLeastInput));
  }

  private static Sensors sensors(io.handsoff.v1.Sensors sensors) {
    return new Sensors(
        matrix(sensors.getCList()),
        vector(sensors.getNoiseCount(), sensors::getNoise),
        vector(sensors.getInputNoiseCount(), sensors::getInputNoise),
        vector(sensors.getActuatorErrorCount(), sensors::getActuatorError),
        vector(sensors.getStateNoiseCount(), sensors::getStateNoise),
        vector(sensors.getLoadDriftCount(), sensors::getLoadDrift));
  }

  private static Estimate estimate(io.handsoff.v1.Estimate estimate) {
    return new Estimate(
        estimate.hasStep() ? OptionalLong.of(estimate.getStep()) : OptionalLong.empty(),
        vector(estimate.getStateCount(), estimate::getState),
        vector(estimate.getLoadCount(), estimate::getLoad),
        matrix(estimate.getCovarianceList()));
  }

  public static double[] previousInput(SolveRequest request) {
    return vector(request.getPreviousInputCount(), request::getPreviousInput);
  }

  public static double[] state(SolveRequest request) {
    return vector(request.getStateCount(), request::getState);
  }

  public static Measurement measurement(io.handsoff.v1.Measurement measurement) {
    int[] missing = new int[measurement.getMissingOutputsCount()];
    Arrays.setAll(missing, measurement::getMissingOutputs);
    return new Measurement(
        measurement.getStep(),
        vector(measurement.getStateCount(), measurement::getState),
        matrix(measurement.getCommittedInputsList()),
        matrix(measurement.getAppliedInputsList()),
        vector(measurement.getOutputsCount(), measurement::getOutputs),
        missing);
  }

  public static double[][] matrix(List<Vector> rows) {
    if (rows.isEmpty()) {
      return NO_ROWS;
    }
    double[][] matrix = new double[rows.size()][];
    for (int i = 0; i < matrix.length; i++) {
      Vector row = rows.get(i);
      matrix[i] = vector(row.getValuesCount(), row::getValues);
    }
    return matrix;
  }

  private static Plant plant(io.handsoff.v1.Plant plant) {
    TimeDomain time =
        switch (plant.getTime()) {
          case TIME_DOMAIN_DISCRETE -> TimeDomain.DISCRETE;
          case TIME_DOMAIN_CONTINUOUS -> TimeDomain.CONTINUOUS;
          case TIME_DOMAIN_UNSPECIFIED, UNRECOGNIZED -> TimeDomain.UNSPECIFIED;
        };
    return new Plant(
        matrix(plant.getAList()),
        matrix(plant.getBList()),
        time,
        plant.getSamplePeriod(),
        vector(plant.getForcingCount(), plant::getForcing),
        plant.hasOrbit() ? orbit(plant.getOrbit()) : null,
        plant.getImpulsive());
  }

  private static OptionalDouble optional(boolean present, double value) {
    return present ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** By index, since a message's lists box what they give. */
  private static double[] vector(int length, IntToDoubleFunction value) {
    double[] vector = new double[length];
    for (int i = 0; i < length; i++) {
      vector[i] = value.applyAsDouble(i);
    }
    return vector;
  }
}
