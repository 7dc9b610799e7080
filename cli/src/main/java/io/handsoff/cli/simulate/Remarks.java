package io.handsoff.cli.simulate;

import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.TimeScale;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.Analysis;
import io.handsoff.client.Command;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.HandsoffException;
import io.handsoff.client.Options;
import io.handsoff.client.Outcome;
import io.handsoff.client.Solution;
import io.handsoff.client.Start;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a person should know before trusting a loop's figures. */
record Remarks(Scenario scenario, int askedSteps, boolean disturbed) {
  /** A loop is in mid-manoeuvre if finishing would add more than this share to its fuel. */
  private static final double UNFINISHED = 0.01;

  /** The same under noise or a load, where some correction is always due. */
  private static final double UNFINISHED_WHEN_DISTURBED = 0.1;

  /** Why the loop's fuel is not yet that of the whole manoeuvre, if it is not. */
  Optional<String> unfinished(HandsoffClient client, LoopRecord loop) {
    String stopped = "The loop was stopped in mid-manoeuvre: ";
    Aim aim = loop.aim();
    if (loop.diverged()) {
      return Optional.empty();
    }
    if (loop.steps() < aim.arrival()) {
      return Optional.of(
          stopped + "it is to arrive at " + scenario.moment(aim.arrival()) + ". Raise --steps.");
    }
    if (aim.hold() == null || aim.isAnywhere()) {
      return Optional.empty();
    }
    try {
      Solution rest =
          client.solve(
              aim.hold().problem(),
              Start.of(loop.finalState())
                  .atStep(scenario.step() + loop.steps())
                  .withPreviousInput(
                      scenario.loop().loadMovesTrim() ? new double[0] : loop.lastInput()),
              Options.DEFAULT,
              Extras.NONE);
      double fuel = rest.fuel().orElse(0);
      return fuel > (disturbed ? UNFINISHED_WHEN_DISTURBED : UNFINISHED) * loop.whole().fuel()
          ? Optional.of(
              "%sa plan from its last state takes %s and %s more fuel. Raise --steps."
                  .formatted(stopped, Numbers.count(rest.idleFrom(), "step"), Numbers.rough(fuel)))
          : Optional.empty();
    } catch (HandsoffException unknown) {
      return Optional.empty();
    }
  }

  /** How a loop ended, if that was not as asked. */
  List<String> ending(String name, LoopRecord loop) {
    List<String> remarks = new ArrayList<>();
    if (loop.diverged()) {
      remarks.add(
          name + " diverged, and was stopped at step " + (scenario.step() + loop.steps()) + ".");
    } else if (loop.steps() < askedSteps) {
      remarks.add(name + " ended at the arrival step, since the target cannot be held.");
    }
    loop.lastCommand()
        .filter(last -> !last.outcome().hasPlan() || last.outcome() == Outcome.CONSTRAINTS_BROKEN)
        .ifPresent(
            last ->
                remarks.add(
                    name
                        + (last.outcome().hasPlan()
                            ? " ended out of limits: "
                            : " ended without a plan: ")
                        + last.detail()));
    return remarks;
  }

  /** What the server had to say of a window, such as that it is too short to stop in. */
  Optional<String> window(LoopRecord loop) {
    return loop.lastCommand()
        .filter(last -> scenario.window().isPresent() && last.outcome() == Outcome.OPTIMAL)
        .map(Command::detail)
        .filter(detail -> !detail.isEmpty());
  }

  /** What set the loop's time scale, where the user did not. */
  Optional<String> timeScale(LoopRecord loop, Analysis analysis) {
    if (scenario.length().isPresent()) {
      return Optional.empty();
    }
    if (loop.whole().activeSteps() == 0 && Trajectory.peak(loop.whole().rmsErrors()) > 0) {
      return TimeScale.leftAlone(scenario, analysis)
          .map(why -> "The inputs stayed idle: " + why + ".");
    }
    double alpha = analysis.alpha();
    return TimeScale.isChosen(scenario)
        ? Optional.of(
            "The server chose alpha %s. Time scale: %s."
                .formatted(Numbers.precise(alpha), TimeScale.chosen(scenario, alpha)))
        : Optional.empty();
  }
}
