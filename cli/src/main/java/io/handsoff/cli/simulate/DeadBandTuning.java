package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.console.Progress;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tunes a dead band with hindsight, which favours it: of a grid of settings, each flown under the
 * very noise of the comparison, it takes the one that keeps the hard limits on the least fuel.
 */
final class DeadBandTuning {
  /** Powers of ten on the scale of the steering's inputs. */
  private static final double[] GAINS = {0.5, 1, 0, 1.5, -0.5, 2, -1};

  private static final double[] BANDS = {0.5, 0.75, 0.9, 0.25};
  private static final double[] RELEASES = {1, 0.5};

  /** Shares of the window, or of the run. */
  private static final double[] LEADS = {0.02, 0.08, 0.25, 0};

  private static final int SETTINGS = GAINS.length * BANDS.length * RELEASES.length * LEADS.length;

  record Result(LoopRecord flight, DeadBand.Trigger trigger) {
    String describe() {
      return ("The dead band is the best of %s settings on this very run. It fires when the coast is"
              + " %s of the way to a limit %s ahead, and stops at %s.")
          .formatted(
              SETTINGS,
              Numbers.rough(trigger.band()),
              Numbers.count(trigger.lead(), "step"),
              Numbers.rough(trigger.band() * trigger.release()));
    }
  }

  /** Neither figure can fall as a flight goes on, so one that is behind can be given up. */
  private static final Comparator<LoopRecord> BETTER_FIRST =
      Comparator.comparingDouble(LoopRecord::worstExcess)
          .thenComparingDouble(flight -> flight.whole().spending().totalFuel());

  private DeadBandTuning() {}

  static Result best(Simulation simulation, Scenario scenario, LoopRecord ours) {
    Box box = Box.of(scenario.limits());
    Aim.Hold hold = ours.aim().hold();
    if (box.sides().isEmpty() || hold == null || scenario.arrival().isPresent()) {
      throw Failure.badInput(
          "--compare dead-band needs a box to stay in: a hard limit on states with both a min and a"
              + " max, or a ball, and no arrival. For a target, try --compare lqr.");
    }
    DiscretePlant mean = simulation.meanPlant();
    Result best = null;
    int tried = 0;
    try (Progress progress = simulation.progress("dead band", "setting", SETTINGS)) {
      for (double power : GAINS) {
        Lqr steering = box.toTheMiddle(mean, LqrTuning.inputScale(scenario, ours, power));
        for (DeadBand.Trigger trigger : triggers(scenario.window().orElse(ours.steps()))) {
          Predicate<LoopRecord> behind = behind(best);
          DeadBand law = new DeadBand(box, simulation.model(), steering, trigger);
          LoopRecord flight = simulation.fly(law, ours.aim(), hold, behind);
          best = behind.test(flight) ? best : new Result(flight, trigger);
          progress.finished(++tried);
        }
      }
    }
    return Objects.requireNonNull(best);
  }

  private static Predicate<LoopRecord> behind(@Nullable Result best) {
    return flight -> best != null && BETTER_FIRST.compare(flight, best.flight()) > 0;
  }

  private static List<DeadBand.Trigger> triggers(int steps) {
    List<DeadBand.Trigger> triggers = new ArrayList<>();
    for (double band : BANDS) {
      for (double lead : LEADS) {
        for (double release : RELEASES) {
          triggers.add(new DeadBand.Trigger(band, release, (int) Math.ceil(lead * steps)));
        }
      }
    }
    return triggers;
  }
}
