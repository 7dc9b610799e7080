package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.flags.NumberList;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Sensors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a simulated loop and what disturbs it. */
final class LoopFlags {
  private static final int DEFAULT_STEPS = 200;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "How long to run. Default: 200. A timed transfer runs until it arrives.")
  private @Nullable Integer steps;

  @Option(
      names = "--noise",
      paramLabel = "SIGMAS",
      description = "Of the measured state, as a standard deviation: one number, or one per state.")
  private NumberList noise = new NumberList(new double[] {0});

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the noise. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--kick",
      paramLabel = "STEP:DX1,...",
      description = "Adds this to the true state at that step. May be repeated.")
  private List<Kick> kicks = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "Keeps to the plan while the measurement is this close to its prediction: one number,"
              + " or one per state. Try 8 times the noise.")
  private @Nullable NumberList tolerance;

  @Option(
      names = "--delay",
      paramLabel = "D",
      description = "Steps between a measurement and its input acting. Default: 0.")
  private int delay;

  int steps(Scenario scenario) {
    return steps != null
        ? steps
        : (int) Math.max(1, Math.min(scenario.arrival().orElse(DEFAULT_STEPS), Integer.MAX_VALUE));
  }

  int delay() {
    return delay;
  }

  /** Whether noise or a wrong model acts at every step. */
  boolean disturbs(Scenario scenario) {
    return Trajectory.peak(noise.values()) > 0
        || scenario.loop().sensors().isPresent()
        || scenario.loop().truth().isPresent();
  }

  void check(Scenario scenario) {
    int states = scenario.problem().plant().stateCount();
    int length = steps(scenario);
    if (scenario.loop().sensors().isPresent() && Trajectory.peak(noise.values()) > 0) {
      throw Failure.badInput(
          "--noise is for a loop without sensors. Change sensors.noise instead.");
    }
    Failure.requireAtLeast(1, "--steps", length);
    Failure.requireAtLeast(0, "--delay", delay);
    for (Kick kick : kicks) {
      kick.change().onePerState("--kick", states);
      if (kick.step() >= length) {
        throw Failure.badInput(
            "--kick at step %s comes after the last step, %s. Raise --steps."
                .formatted(kick.step(), length - 1));
      }
    }
  }

  /** No lookahead: a simulation can wait for each reply, and is then the same in every run. */
  LoopSettings settings(Scenario scenario, Duration stepBudget) {
    double[] start = scenario.onlyStart("a loop");
    LoopSettings settings =
        scenario
            .loop()
            .addTo(LoopSettings.DEFAULT, start)
            .withStepBudget(stepBudget)
            .withLookahead(0)
            .withDelay(delay)
            .withPreviousInput(scenario.previousInput());
    return tolerance == null
        ? settings
        : settings.withTolerance(tolerance.sizes("--tolerance", start.length));
  }

  SimulatedPlant plant(Plant discrete, Scenario scenario) {
    double[] start = scenario.onlyStart("a loop");
    Sensors sensors = scenario.loop().sensors().orElse(null);
    return new SimulatedPlant(
        discrete, start, sensors, noise.sizes("--noise", start.length), kicks, seed);
  }
}
