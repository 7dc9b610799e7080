package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Vectors;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.stage.Gains;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/** The room that a stream leaves for noise: the contract's Constraint.margin. Immutable. */
final class Margins {
  /** The share of a margin that holds from the first step of a plan. */
  private static final double FIRST_SHARE = 0.25;

  /** A plan is kept while the plant is headed to stay this share of a margin inside. */
  private static final double KEPT_SHARE = 0.2;

  /** To stay within a margin over the whole ramp costs this many times the fuel to leave it. */
  private static final double PRICE = 1000;

  /** A margin takes at most this share of the room that the target has. */
  private static final double TARGET_SHARE = 0.8;

  /** Where timings tie, prices that differ by this share pick a few burns, and no trickle. */
  private static final double NUDGE = 1e-5;

  private static final double TILT = 0.0;

  private final List<Constraint> given;
  private final boolean any;

  Margins(List<Constraint> given) {
    this.given = given;
    any = given.stream().anyMatch(each -> each.margin() > 0);
  }

  boolean isEmpty() {
    return !any;
  }

  private double of(Limit limit) {
    return limit.constraint() < 0 ? 0 : given.get(limit.constraint()).margin();
  }

  /**
   * The same stages with a priced twin inside each limit that has a margin.
   *
   * @param ramp the steps over which the twins move inward
   * @param aimed whether the plan ends at its setpoint
   */
  Stages tightened(Stages stages, int ramp, boolean aimed, Budget budget) {
    if (!any) {
      return stages;
    }
    Gains gains = stages.gains(budget);
    return stages.edited(
        ramp,
        (step, stage) -> {
          budget.spend(100L * stages.states() * stage.limits().length);
          double share = FIRST_SHARE + (1 - FIRST_SHARE) * Math.min(1, (double) step / ramp);
          double untilEnd = stages.isEndless() ? 0 : (double) (stages.steps() - step) / ramp;
          List<Limit> limits = new ArrayList<>(Arrays.asList(stage.limits()));
          for (Limit limit : stage.limits()) {
            if (of(limit) > 0) {
              double price = Math.min(limit.penalty() / 2, PRICE / ramp / gains.of(limit));
              limits.add(
                  twin(limit, stages, share, aimed ? untilEnd : Double.POSITIVE_INFINITY)
                      .priced(Double.isFinite(price) ? price : 1));
            }
          }
          Stage twinned =
              limits.size() == stage.limits().length
                  ? stage
                  : stage.limited(limits.toArray(Limit[]::new));
          return aimed || stages.isEndless() ? twinned : nudged(twinned, stages.start().step() + step, (double) step / stages.steps());
        },
        budget);
  }

  private static Stage nudged(Stage stage, long step, double share) {
    double factor = 1 + NUDGE * Vectors.scatter((int) (step & 0xfffff)) + TILT * (1 - share);
    return stage.weighted(Vectors.scaled(factor, stage.weights()));
  }

  /** Toward the end of a plan, the twin gives way to a target that lies within the margin. */
  private Limit twin(Limit limit, Stages stages, double share, double untilEnd) {
    double[] none = new double[stages.inputs()];
    double atTarget = limit.value(new double[stages.states()], none, none);
    double margin = of(limit);
    DoubleUnaryOperator inward =
        room ->
            room < 0
                ? share * margin
                : Math.min(share * margin, TARGET_SHARE * room + untilEnd * margin);
    return limit.within(
        limit.min() + inward.applyAsDouble(atTarget - limit.min()),
        limit.max() - inward.applyAsDouble(limit.max() - atTarget));
  }

  /** The room that a kept plan must be headed to have. */
  double keptRoom(Limit limit) {
    return KEPT_SHARE * of(limit);
  }

  /** The objective of a plan from some step on, without the prices of the twins. */
  double costToGo(Proof plan, int age, Budget budget) {
    double cost = plan.costToGo(age, budget);
    if (!any) {
      return cost;
    }
    budget.spend(10L * plan.contacts().size());
    for (Proof.Contact contact : plan.contacts()) {
      Limit limit = contact.limit();
      if (contact.excess() > 0
          && contact.step() >= age + (limit.seesInput() ? 0 : 1)
          && of(limit) > 0
          && limit.penalty()
              < given.get(limit.constraint()).penalty().orElse(Double.POSITIVE_INFINITY)) {
        cost -=
            Math.pow(plan.stages().alpha(), contact.step() - age)
                * limit.penalty()
                * contact.excess();
      }
    }
    return Math.max(0, cost);
  }

  /**
   * How near a state and an effort are to the limits of their stage: 1 on a bound, and 0 from a
   * margin away. Without a margin, half the range stands in, or else the setpoint's room.
   */
  OptionalDouble proximity(Stage stage, double[] x, double[] u) {
    double nearest = -1;
    for (Limit limit : stage.limits()) {
      double scale = of(limit) > 0 ? of(limit) : (limit.max() - limit.min()) / 2;
      if (Double.isInfinite(scale)) {
        double[] none = new double[u.length];
        scale = -limit.excess(limit.value(new double[x.length], none, none));
      }
      if (limit.constraint() >= 0 && scale > 0 && Double.isFinite(scale)) {
        nearest = Math.max(nearest, Math.max(0, 1 + limit.excess(limit.value(x, u, u)) / scale));
      }
    }
    return nearest >= 0 ? OptionalDouble.of(nearest) : OptionalDouble.empty();
  }
}
