package io.handsoff.bench.service;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.v1.Command;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Options;
import io.handsoff.v1.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * What a stream sends and must get back, again and again. Without sensors, the right command for
 * each state is found beforehand, by a solve from nothing.
 */
record Flight(Open open, List<Moment> moments) {
  private static final double TOLERANCE = 1e-6;

  /** The standard deviations of a disturbance, in m and m/s. */
  private static final double[] DISTURBANCE = {0.1, 0.1, 0.01, 0.01};

  private static final double[] DOCKING_DISTURBANCE = {0.02, 0.02, 0.001, 0.001};

  private static final int DISTURBED_MANOEUVRES = 32;

  static final int DOCKING_STEPS = 64;

  private static final int DOCKINGS = 3;

  /**
   * A state or the sensors' outputs, with the right first input and cost from there.
   *
   * @param estimate the filter's state, or empty without sensors
   */
  record Moment(double[] reading, double[] input, double cost, double[] estimate) {}

  /** The paper's manoeuvre on the server's default engine, with the plant doing as predicted. */
  static Flight nominal() {
    List<Moment> moments =
        fly(Spacecraft.PROBLEM, Spacecraft.start(), Spacecraft.STEPS, 1, new double[4]);
    return of(Spacecraft.PROBLEM, Engine.ENGINE_UNSPECIFIED, moments);
  }

  /** With a random disturbance at every step. */
  static Flight disturbed(Engine engine) {
    List<Moment> moments =
        fly(
            Spacecraft.PROBLEM,
            Spacecraft.start(),
            Spacecraft.STEPS,
            DISTURBED_MANOEUVRES,
            DISTURBANCE);
    return of(Spacecraft.PROBLEM, engine, moments);
  }

  /** Along the wall of the docking corridor, with a random disturbance at every step. */
  static Flight docking() {
    Problem problem = Spacecraft.corridor(10);
    List<Moment> moments =
        fly(problem, Spacecraft.corridorStart(), DOCKING_STEPS, DOCKINGS, DOCKING_DISTURBANCE);
    return of(problem, Engine.ENGINE_DUAL_SIMPLEX, moments);
  }

  private static List<Moment> fly(
      Problem problem, double[] start, int steps, int times, double[] disturbance) {
    PreparedProblem prepared = PreparedProblem.of(problem, Limits.DEFAULT, Budget.UNLIMITED);
    Random random = new Random(1);
    List<Moment> moments = new ArrayList<>();
    for (int n = 0; n < times; n++) {
      double[] state = start;
      for (int k = 0; k < steps; k++) {
        Plan plan = Spacecraft.plan(prepared, state);
        if (plan.contacts().isEmpty() && !problem.constraints().isEmpty()) {
          throw new IllegalStateException("the flight has left its limits at step " + k);
        }
        moments.add(new Moment(state, plan.inputs()[0], plan.objective(), new double[0]));
        state = plan.states()[1].clone();
        for (int i = 0; i < state.length; i++) {
          state[i] += disturbance[i] * random.nextGaussian();
        }
      }
    }
    return moments;
  }

  private static Flight of(Problem problem, Engine engine, List<Moment> moments) {
    Open.Builder open = Open.newBuilder().setProblem(Messages.problem(problem));
    return new Flight(open.setOptions(Options.newBuilder().setEngine(engine)).build(), moments);
  }

  /** Whether one stream cannot take that many steps. A filter cannot start over, as a state can. */
  boolean endsWithin(long steps) {
    return open.hasSensors() && steps > moments.size();
  }

  ControlRequest opening() {
    return ControlRequest.newBuilder().setOpen(open).build();
  }

  Moment at(long step) {
    return moments.get((int) (step % moments.size()));
  }

  ControlRequest measurement(long step) {
    return measurement(step, at(step).reading());
  }

  ControlRequest measurement(long step, double[] reading) {
    Measurement.Builder measurement = Measurement.newBuilder().setStep(step);
    for (double value : reading) {
      if (open.hasSensors()) {
        measurement.addOutputs(value);
      } else {
        measurement.addState(value);
      }
    }
    return ControlRequest.newBuilder().setMeasurement(measurement).build();
  }

  /** Throws unless the response is the optimal command for that step. */
  void check(long step, ControlResponse response) {
    Command command = response.getCommand();
    double cost = at(step).cost();
    if (command.getStep() != step
        || command.getOutcome() != Outcome.OUTCOME_OPTIMAL
        || !(Math.abs(command.getCostToGo() - cost) <= TOLERANCE * cost)
        || !isClose(at(step).input(), command.getInputList(), open.getProblem().getInputMax(0))
        || !isClose(at(step).estimate(), command.getEstimate().getStateList(), 1)) {
      throw new IllegalStateException("a wrong answer at step " + step + ": " + response);
    }
  }

  /** Whether values are the expected ones, to a millionth of a range. */
  static boolean isClose(double[] expected, List<Double> values, double range) {
    boolean same = values.size() == expected.length;
    for (int i = 0; same && i < expected.length; i++) {
      same = Math.abs(values.get(i) - expected[i]) <= TOLERANCE * range;
    }
    return same;
  }
}
