package io.handsoff.solver.loop;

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
          return limits.size() == stage.limits().length
              ? stage
              : stage.limited(limits.toArray(Limit[]::new));
        },
        budget);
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

  /** Whether a limit is priced by the problem, and is no twin. */
  boolean isPricedAsStated(Limit limit) {
    return limit.isPriced()
        && given.get(limit.constraint()).penalty().equals(OptionalDouble.of(limit.penalty()));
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
