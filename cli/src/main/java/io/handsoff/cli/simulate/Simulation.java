package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.console.Progress;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Analysis;
import io.handsoff.client.Command;
import io.handsoff.client.ControlSession;
import io.handsoff.client.Estimate;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Options;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Step;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Queue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Flies loops against the true plant, each under the same disturbances. */
final class Simulation {
  /** Decides an input from a measurement, and from the inputs that have yet to act. */
  private interface Pilot {
    double[] input(double[] measured, Queue<double[]> inTransit, LoopRecord record);
  }

  private final HandsoffClient client;
  private final Scenario scenario;
  private final LoopFlags flags;
  private final LoopSettings settings;
  private final PrintWriter terminal;
  private final boolean keepsTrajectory;
  private final Analysis analysis;
  private final Plant truth;

  Simulation(
      HandsoffClient client,
      Scenario scenario,
      LoopFlags flags,
      LoopSettings settings,
      PrintWriter terminal,
      boolean keepsTrajectory) {
    this.client = client;
    this.scenario = scenario;
    this.flags = flags;
    this.settings = settings;
    this.terminal = terminal;
    this.keepsTrajectory = keepsTrajectory;
    this.analysis = client.analyze(scenario.problem());
    this.truth = scenario.loop().truth().map(this::sampled).orElse(analysis.plant());
  }

  Analysis analysis() {
    return analysis;
  }

  /** The loop that the server steers. */
  LoopRecord fly(String label, Options options) {
    try (ControlSession session = client.openSession(scenario.problem(), options, settings)) {
      return fly(
          label,
          Aim.of(client, scenario, session),
          (measured, inTransit, record) -> {
            long sent = System.nanoTime();
            Step step = session.step(measured);
            long nanos = System.nanoTime() - sent;
            record.replied(command(step), nanos);
            return step.input();
          });
    }
  }

  /** A regulator's loop. With sensors the server only filters, and is told the real inputs. */
  LoopRecord fly(Lqr lqr, Aim aim, Aim.Hold hold) {
    double[] before = before(aim);
    if (scenario.loop().sensors().isEmpty()) {
      return fly(
          "lqr",
          aim,
          (measured, inTransit, record) -> lqr.input(measured, new double[0], inTransit, before));
    }
    // Without bounds and with any tolerance, the server seldom troubles to plan.
    Problem unlimited =
        hold.problem().toBuilder()
            .inputMin()
            .inputMax(Double.POSITIVE_INFINITY)
            .inputChangeMax()
            .constraints()
            .build();
    LoopSettings filtering =
        settings.withTolerance(Double.MAX_VALUE).withLeastInput().withPreviousInput(before);
    try (ControlSession session = client.openSession(unlimited, filtering)) {
      return fly(
          "lqr",
          aim,
          (measured, inTransit, record) -> {
            Step step = session.step(measured);
            Estimate estimate = command(step).estimate().orElseThrow();
            record.estimated(estimate);
            double[] input = lqr.input(estimate.state(), estimate.load(), inTransit, before);
            session.applied(step.number(), input);
            return input;
          });
    }
  }

  private LoopRecord fly(String label, Aim aim, Pilot pilot) {
    int asked = flags.steps(scenario);
    int steps = aim.hold() == null ? (int) Math.min(asked, aim.arrival()) : asked;
    SimulatedPlant plant = flags.plant(truth, scenario);
    LoopRecord record = new LoopRecord(scenario, aim, steps, keepsTrajectory);
    Queue<double[]> inTransit = new ArrayDeque<>(Collections.nCopies(flags.delay(), before(aim)));
    try (Progress progress = new Progress(terminal, label, steps, System::nanoTime)) {
      do {
        // Past the arrival of a target that cannot be held, there is nothing left to decide.
        boolean due = aim.hold() != null || record.steps() + inTransit.size() < aim.arrival();
        if (due || record.steps() == 0) {
          inTransit.add(pilot.input(plant.measure(), inTransit, record));
        }
        double[] input = inTransit.remove();
        record.applied(plant.state(), input);
        plant.advance(input);
        progress.finished(record.steps());
      } while (record.steps() < steps && !SimulatedPlant.hasDiverged(plant.state()));
    }
    record.ended(plant.state());
    return record;
  }

  private double[] before(Aim aim) {
    return scenario.previousInput().length > 0 ? scenario.previousInput() : aim.trim();
  }

  private static Command command(Step step) {
    return step.command().orElseThrow(() -> step.failure().orElseThrow());
  }

  /**
   * The server samples only plants that it could steer. So the forcing goes as one more input, and
   * the model's inputs go too, in case one of the true ones has failed.
   */
  private Plant sampled(Plant plant) {
    if (!plant.isContinuous()) {
      return plant;
    }
    double[][] b = plant.b();
    double[][] modelled = scenario.problem().plant().b();
    double[][] spare = Arrays.deepEquals(b, modelled) ? new double[b.length][0] : modelled;
    double[] forcing = plant.forcing();
    double[][] columns =
        IntStream.range(0, b.length)
            .mapToObj(i -> joined(b[i], new double[] {forcing[i]}, spare[i]))
            .toArray(double[][]::new);
    Plant wide = Plant.continuous(plant.a(), columns, plant.samplePeriod());
    try {
      Plant discrete = client.analyze(Problem.builder(wide).inputMax(1).build()).plant();
      int inputs = plant.inputCount();
      double[][] rows = discrete.b();
      return Plant.discrete(
              discrete.a(),
              Arrays.stream(rows).map(row -> Arrays.copyOf(row, inputs)).toArray(double[][]::new))
          .withForcing(Arrays.stream(rows).mapToDouble(row -> row[inputs]).toArray());
    } catch (InvalidRequestException refusal) {
      throw Failure.refused(scenario.locate("truth") + ": truth", refusal);
    }
  }

  private static double[] joined(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(DoubleStream::of).toArray();
  }
}
