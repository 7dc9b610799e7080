package io.handsoff.bench.service;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.solver.problem.Plan;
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
 * What a stream sends and must get back: the spacecraft flies the paper's manoeuvre again and
 * again. The right command for each state is found beforehand, by a solve from nothing.
 */
record Flight(Open open, List<Moment> moments) {
  private static final double TOLERANCE = 1e-6;

  /** The standard deviation of a disturbance, in m and m/s. */
  private static final double[] DISTURBANCE = {0.1, 0.1, 0.01, 0.01};

  private static final int DISTURBED_MANOEUVRES = 32;

  /** A state, with the optimal first input and cost from there. */
  record Moment(double[] state, double[] input, double cost) {}

  /** On the server's default engine, with the plant doing as predicted. */
  static Flight nominal() {
    return of(Engine.ENGINE_UNSPECIFIED, 1, 0);
  }

  /** With a random disturbance at every step. */
  static Flight disturbed(Engine engine) {
    return of(engine, DISTURBED_MANOEUVRES, 1);
  }

  private static Flight of(Engine engine, int manoeuvres, double noise) {
    Random random = new Random(1);
    List<Moment> moments = new ArrayList<>();
    for (int n = 0; n < manoeuvres; n++) {
      double[] state = Spacecraft.start();
      for (int k = 0; k < Spacecraft.STEPS; k++) {
        Plan plan = Spacecraft.plan(state);
        moments.add(new Moment(state, plan.inputs()[0], plan.objective()));
        state = plan.states()[1].clone();
        for (int i = 0; i < state.length; i++) {
          state[i] += noise * DISTURBANCE[i] * random.nextGaussian();
        }
      }
    }
    Open.Builder open = Open.newBuilder().setProblem(Messages.problem(Spacecraft.PROBLEM));
    return new Flight(open.setOptions(Options.newBuilder().setEngine(engine)).build(), moments);
  }

  ControlRequest opening() {
    return ControlRequest.newBuilder().setOpen(open).build();
  }

  Moment at(long step) {
    return moments.get((int) (step % moments.size()));
  }

  ControlRequest measurement(long step) {
    Measurement.Builder measurement = Measurement.newBuilder().setStep(step);
    for (double value : at(step).state()) {
      measurement.addState(value);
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
        || !isInput(at(step).input(), command.getInputList())) {
      throw new IllegalStateException("a wrong answer at step " + step + ": " + response);
    }
  }

  /** Whether an input is the expected one, to a millionth of the thrusters' range. */
  static boolean isInput(double[] expected, List<Double> input) {
    boolean same = input.size() == expected.length;
    for (int i = 0; same && i < expected.length; i++) {
      same = Math.abs(input.get(i) - expected[i]) <= TOLERANCE;
    }
    return same;
  }
}
