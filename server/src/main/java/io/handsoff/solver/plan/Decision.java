package io.handsoff.solver.plan;

import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.SplitPlant;
import java.util.ArrayList;
import java.util.List;

/**
 * The inputs of a plan with the multipliers that prove them.
 *
 * @param candidate the inputs. Its first multipliers are those of the anti-stable part at step 0
 * @param touches in the order of their steps
 */
public record Decision(Candidate candidate, List<Touch> touches) {
  /** The fuel and the penalties. */
  public double objective(double alpha) {
    double objective = candidate.cost();
    for (Touch touch : touches) {
      if (touch.excess() > 0 && touch.inequality().isPriced()) {
        objective += Math.pow(alpha, touch.step()) * touch.inequality().penalty() * touch.excess();
      }
    }
    return objective;
  }

  /** The sum of alpha^k excess over the hard constraints. */
  public double violation(double alpha) {
    double violation = 0;
    for (Touch touch : touches) {
      if (touch.excess() > 0 && touch.inequality().isHard()) {
        violation += Math.pow(alpha, touch.step()) * touch.excess();
      }
    }
    return violation;
  }

  /** The first step after every input and every touch. */
  public int length(int inputs) {
    return Math.max(
        candidate.length(inputs),
        touches.isEmpty() ? 0 : touches.get(touches.size() - 1).step() + 1);
  }

  /** What is left after some steps, counted from there: the principle of optimality. */
  public Decision after(int steps, SplitPlant plant, Budget budget) {
    double[] multipliers = candidate.multipliers().clone();
    if (steps > length(plant.inputs())) {
      return new Decision(Candidate.idle(multipliers.length), List.of());
    }
    List<Touch> past = new ArrayList<>();
    List<Touch> left = new ArrayList<>();
    for (Touch touch : touches) {
      int step = touch.step() - steps;
      if (step < touch.inequality().firstStep()) {
        past.add(touch);
      } else {
        left.add(new Touch(touch.inequality(), step, touch.multiplier(), touch.excess()));
      }
    }
    AntiStablePart part = plant.antiStable();
    System.arraycopy(
        Costates.antiStable(part, multipliers, past, steps, budget),
        0,
        multipliers,
        0,
        part.size());
    return new Decision(candidate.after(steps, plant.inputs(), plant.alpha(), multipliers), left);
  }

  public long bytes() {
    return candidate.bytes() + 48L * touches.size();
  }
}
