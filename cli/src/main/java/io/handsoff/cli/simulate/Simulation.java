package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Progress;
import io.handsoff.cli.flags.Connection;
import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Analysis;
import io.handsoff.client.Command;
import io.handsoff.client.ControlSession;
import io.handsoff.client.Estimate;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Options;
import io.handsoff.client.Problem;
import io.handsoff.client.Query;
import io.handsoff.client.Step;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Flies loops against the true plant. Those with one seed meet the same disturbances. */
final class Simulation {
  /** Decides an input from a measurement, and from the inputs that have yet to act. */
  private interface Pilot {
    double[] input(double[] measured, Queue<double[]> inTransit, LoopRecord record);
  }

  private final HandsoffClient client;

  /**
   * One connection's steps are served one after another, so runs side by side each need their own.
   */
  @SuppressWarnings("ThreadLocalUsage") // Its threads end with the runs.
  private final ThreadLocal<HandsoffClient> clientOfThread;

  private final Scenario scenario;
  private final LoopFlags flags;
  private final LoopSettings settings;
  private final PrintWriter terminal;
  private final boolean keepsTrajectory;
  private final Analysis analysis;
  private final Dynamics model;
  private final TruePlant truth;

  Simulation(
      Connection connection,
      Scenario scenario,
      LoopFlags flags,
      LoopSettings settings,
      PrintWriter terminal,
      boolean keepsTrajectory) {
    this.client = connection.client();
    this.clientOfThread = ThreadLocal.withInitial(connection::anotherClient);
    this.scenario = scenario;
    this.flags = flags;
    this.settings = settings;
    this.terminal = terminal;
    this.keepsTrajectory = keepsTrajectory;
    this.analysis = client.analyze(scenario.problem(), Query.of().atStep(scenario.step()));
    this.model = Dynamics.of(client, scenario.problem(), scenario.step());
    this.truth = TruePlant.of(client, scenario, model);
  }

  Analysis analysis() {
    return analysis;
  }

  Dynamics model() {
    return model;
  }

  /** The model's mean over its period, or else over the run, for a rival with one gain. */
  DiscretePlant meanPlant() {
    int period = scenario.problem().period();
    int steps =
        !Dynamics.varies(scenario.problem()) ? 1 : period > 0 ? period : flags.steps(scenario);
    return new DiscretePlant(
        mean(steps, DiscretePlant::a),
        mean(steps, DiscretePlant::b),
        mean(steps, plant -> new double[][] {plant.forcing()})[0]);
  }

  private double[][] mean(int steps, Function<DiscretePlant, double[][]> part) {
    return IntStream.range(0, steps)
        .mapToObj(k -> MatrixUtils.createRealMatrix(part.apply(model.at(k))))
        .reduce(RealMatrix::add)
        .orElseThrow()
        .scalarMultiply(1.0 / steps)
        .getData();
  }

  Progress progress(String label, String unit, int total) {
    return new Progress(terminal, label, unit, total, System::nanoTime);
  }

  /** The loop that the server steers. */
  LoopRecord fly(String label, Options options) {
    try (ControlSession session = client.openSession(scenario.problem(), options, settings);
        Progress progress = progress(label, "step", flags.steps(scenario))) {
      return fly(
          record(Aim.of(client, scenario, session), keepsTrajectory),
          flags.seed(),
          steeredBy(session),
          record -> {
            progress.finished(record.steps());
            return false;
          });
    }
  }

  /** The same with another seed. Any thread may call this. */
  LoopRecord flyAgain(Options options, Aim aim, long seed, boolean withTrajectory) {
    try (ControlSession session =
        clientOfThread.get().openSession(scenario.problem(), options, settings)) {
      return fly(record(aim, withTrajectory), seed, steeredBy(session), record -> false);
    }
  }

  private static Pilot steeredBy(ControlSession session) {
    return (measured, inTransit, record) -> {
      long sent = System.nanoTime();
      Step step = session.step(measured);
      long nanos = System.nanoTime() - sent;
      record.replied(command(step), nanos);
      return step.input();
    };
  }

  /**
   * A rival's loop. With sensors the server only filters, and is told the real inputs.
   *
   * @param hopeless ends the flight early
   */
  LoopRecord fly(ControlLaw law, Aim aim, Aim.Hold hold, Predicate<LoopRecord> hopeless) {
    double[] before = before(aim);
    Regulator regulator = new Regulator(scenario, model, law, before);
    if (scenario.loop().sensors().isEmpty()) {
      Pilot pilot =
          (measured, inTransit, record) ->
              regulator.input(record.steps(), measured, new double[0], inTransit);
      return fly(record(aim, keepsTrajectory), flags.seed(), pilot, hopeless);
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
      Pilot pilot =
          (measured, inTransit, record) -> {
            Step step = session.step(measured);
            Estimate estimate = command(step).estimate().orElseThrow();
            record.estimated(estimate);
            double[] input =
                regulator.input(record.steps(), estimate.state(), estimate.load(), inTransit);
            session.applied(step.number(), input);
            return input;
          };
      return fly(record(aim, keepsTrajectory), flags.seed(), pilot, hopeless);
    }
  }

  private LoopRecord fly(LoopRecord record, long seed, Pilot pilot, Predicate<LoopRecord> stop) {
    Aim aim = record.aim();
    int steps = steps(aim);
    SimulatedPlant plant = flags.plant(scenario, truth.motion(), seed);
    Queue<double[]> inTransit = new ArrayDeque<>(Collections.nCopies(flags.delay(), before(aim)));
    do {
      // Past the arrival of a target that cannot be held, there is nothing left to decide.
      boolean due = aim.hold() != null || record.steps() + inTransit.size() < aim.arrival();
      if (due || record.steps() == 0) {
        inTransit.add(pilot.input(plant.measure(), inTransit, record));
      }
      double[] input = inTransit.remove();
      record.applied(plant.state(), input);
      plant.advance(input);
    } while (!stop.test(record)
        && record.steps() < steps
        && !SimulatedPlant.hasDiverged(plant.state()));
    record.ended(plant.state());
    return record;
  }

  private LoopRecord record(Aim aim, boolean withTrajectory) {
    return new LoopRecord(scenario, aim, truth.linear(), steps(aim), withTrajectory);
  }

  private int steps(Aim aim) {
    int asked = flags.steps(scenario);
    return aim.hold() == null ? (int) Math.min(asked, aim.arrival()) : asked;
  }

  private double[] before(Aim aim) {
    return scenario.previousInput().length > 0 ? scenario.previousInput() : aim.trim();
  }

  private static Command command(Step step) {
    return step.command().orElseThrow(() -> step.failure().orElseThrow());
  }
}
