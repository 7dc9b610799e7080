package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.flags.NumberList;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a simulated loop and what disturbs it. */
final class LoopFlags {
  @Option(names = "--steps", paramLabel = "N", description = "How long to run. Default: 200.")
  private int steps = 200;

  @Option(
      names = "--noise",
      paramLabel = "SIGMAS",
      description = "The standard deviation of the sensors: one number, or one per state.")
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

  int steps() {
    return steps;
  }

  int delay() {
    return delay;
  }

  void check(int states) {
    Failure.requireAtLeast(1, "--steps", steps);
    Failure.requireAtLeast(0, "--delay", delay);
    for (Kick kick : kicks) {
      kick.change().onePerState("--kick", states);
      if (kick.step() >= steps) {
        throw Failure.badInput(
            "--kick at step %s comes after the last step, %s. Raise --steps."
                .formatted(kick.step(), steps - 1));
      }
    }
  }

  /** No lookahead: a simulation can wait for each reply, and is then the same in every run. */
  LoopSettings settings(int states, Duration stepBudget) {
    LoopSettings settings =
        LoopSettings.DEFAULT.withStepBudget(stepBudget).withLookahead(0).withDelay(delay);
    return tolerance == null
        ? settings
        : settings.withTolerance(tolerance.sizes("--tolerance", states));
  }

  SimulatedPlant plant(Plant discrete, double[] start) {
    return new SimulatedPlant(discrete, start, noise.sizes("--noise", start.length), kicks, seed);
  }
}
