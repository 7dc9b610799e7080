package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.files.TrueErrors;
import io.handsoff.cli.flags.NumberList;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.LoopSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a simulated loop and what disturbs it. */
final class LoopFlags {
  private static final int DEFAULT_STEPS = 200;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description =
          "How long to run. Default: 200. A timed transfer runs until it arrives, and a hold for two"
              + " windows.")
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
    if (steps != null) {
      return steps;
    }
    long length = scenario.length().orElse(DEFAULT_STEPS) * (scenario.window().isPresent() ? 2 : 1);
    return (int) Math.min(length, Integer.MAX_VALUE);
  }

  long seed() {
    return seed;
  }

  int delay() {
    return delay;
  }

  /** Whether the seed makes any difference. */
  boolean isRandom(Scenario scenario) {
    TrueErrors errors = scenario.loop().trueErrors();
    return scenario.loop().sensors().isPresent()
        || Stream.of(noise.values(), errors.actuatorError(), errors.inputNoise(), errors.spread())
            .anyMatch(sigmas -> Trajectory.peak(sigmas) > 0);
  }

  /** Whether noise or a wrong model acts at every step. */
  boolean disturbs(Scenario scenario) {
    return isRandom(scenario) || scenario.loop().truth().isPresent();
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
      if (kick.step() < scenario.step()) {
        throw Failure.badInput(
            "--kick at step %s comes before the file's step, %s. Give a step on that clock."
                .formatted(kick.step(), scenario.step()));
      }
      if (kick.step() - scenario.step() >= length) {
        throw Failure.badInput(
            "--kick at step %s comes after the last step, %s. Raise --steps."
                .formatted(kick.step(), scenario.step() + length - 1));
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
            .withFirstStep(scenario.step())
            .withDelay(delay)
            .withPreviousInput(scenario.previousInput());
    return tolerance == null
        ? settings
        : settings.withTolerance(tolerance.sizes("--tolerance", start.length));
  }

  SimulatedPlant plant(Scenario scenario, Motion motion, long seedOfRun) {
    double[] sigmas = noise.sizes("--noise", scenario.problem().plant().stateCount());
    return new SimulatedPlant(scenario, motion, sigmas, kicks, seedOfRun);
  }
}
