package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Sensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A simulated plant in a closed loop. It checks what must hold of every command: its step, and the
 * bounds, change limits and least sizes of its input and lookahead.
 */
final class Flight {
  final Controller controller;
  final Random random = new Random(1);
  final List<Command> commands = new ArrayList<>();

  /** The true states and the inputs, by step. Under delay the inputs run ahead. */
  final List<double[]> states = new ArrayList<>();

  final List<double[]> inputs = new ArrayList<>();

  private final Problem problem;
  private final LoopSettings settings;
  private final Timetable plant;
  private double[] previous;
  private double[] load;
  private double kick;
  private double gaps;
  private int delay;
  private int answered = -1;
  private Budget budget = FREE;

  Flight(Problem problem, EngineKind engine, LoopSettings settings, double... start) {
    this.problem = problem;
    this.settings = settings;
    controller = prepare(problem).open(Options.of(engine), settings, FREE);
    plant = new Timetable(problem, Limits.DEFAULT, FREE);
    previous = controller.trim();
    load = new double[previous.length];
    states.add(start);
  }

  /** A loop that measures the whole state and plans at every step. */
  Flight(Problem problem, EngineKind engine, double... start) {
    this(problem, engine, new LoopSettings(NONE, 4), start);
  }

  /** The input before the first step. */
  Flight after(double... input) {
    previous = input;
    return this;
  }

  /** Commands take effect that many steps late. Until then the input stays as it was. */
  Flight delayed(int steps) {
    delay = steps;
    inputs.addAll(Collections.nCopies(steps, previous));
    return this;
  }

  /** Each step moves each state by noise of that standard deviation. */
  Flight kicked(double spread) {
    kick = spread;
    return this;
  }

  /** That share of the measurements is lost, and the lookahead is flown instead. */
  Flight losing(double share) {
    gaps = share;
    return this;
  }

  Flight loaded(double... added) {
    load = added;
    return this;
  }

  Flight within(Budget other) {
    budget = other;
    return this;
  }

  int step() {
    return states.size() - 1;
  }

  double[] state() {
    return states.get(step());
  }

  Command last() {
    return commands.get(commands.size() - 1);
  }

  /** The input at a step, from -1 on. */
  double[] input(int step) {
    return step < 0 ? previous : inputs.get(step);
  }

  /** Where the model says the plant will be when the next command takes effect. */
  double[] predicted() {
    double[] state = state();
    for (int k = step(); k < inputs.size(); k++) {
      state = moved(k, state, inputs.get(k));
    }
    return state;
  }

  double fuel(int from) {
    return inputs.stream().skip(from).mapToDouble(Vectors::sumAbs).sum();
  }

  long firings(int from) {
    return inputs.stream().skip(from).filter(input -> Vectors.maxAbs(input) > 0).count();
  }

  Flight fly(int steps) {
    for (int k = 0; k < steps; k++) {
      int ahead = step() - answered - 1;
      if (answered >= 0 && ahead < last().lookahead().length && random.nextDouble() < gaps) {
        inputs.add(last().lookahead()[ahead]);
      } else {
        ask();
      }
      double[] next = moved(step(), state(), Vectors.plus(inputs.get(step()), 1, load));
      Arrays.setAll(next, r -> next[r] + kick * random.nextGaussian());
      states.add(next);
    }
    return this;
  }

  private double[] moved(int step, double[] state, double[] input) {
    return plant.at(step, FREE).advanceForced(state, input);
  }

  private void ask() {
    double[][] committed = inputs.subList(step(), inputs.size()).toArray(double[][]::new);
    double[][] applied = answered < 0 ? rows(previous) : NO_ROWS;
    Sensors sensors = settings.sensors();
    double[] outputs = sensors == null ? NONE : Matrices.times(sensors.c(), state());
    Arrays.setAll(outputs, r -> outputs[r] + sensors.noise()[r] * random.nextGaussian());
    Command command =
        controller.step(
            new Measurement(
                step(), sensors == null ? state() : NONE, committed, applied, outputs, new int[0]),
            budget);
    assertThat(command.step()).isEqualTo(step() + delay);
    double[] before = input(inputs.size() - 1);
    for (double[] input : Matrices.stacked(rows(command.input()), command.lookahead())) {
      Audit.requireAllowed(problem, before, input);
      for (int i = 0; i < settings.leastInput().length; i++) {
        double size = problem.groups().length > 0 ? Vectors.norm(input) : Math.abs(input[i]);
        assertThat(size == 0 || size >= settings.leastInput()[i])
            .as("%s is zero or at least the least input", size)
            .isTrue();
      }
      before = input;
    }
    answered = step();
    commands.add(command);
    inputs.add(command.input());
  }
}
