package io.handsoff.solver;

import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.planning.Reachability;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Staging;
import io.handsoff.solver.stage.Start;
import io.handsoff.solver.theorems.Transform;
import io.handsoff.solver.theorems.ZeroInputBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the design-time facts about a problem. */
final class Analyzer {

  private static final String UNCONSTRAINED =
      "Theorem 1 does not cover constraints or change limits. Reach counts the input bounds alone, so below 1 there is no plan, and above 1 there may be none that keeps them";

  private final Model model;
  private final Goal goal;
  private final long step;
  private final int plantSteps;
  private final Budget budget;
  private final List<String> notes = new ArrayList<>();

  Analyzer(Model model, Goal goal, long step, int plantSteps, Budget budget) {
    this.model = model;
    this.goal = goal;
    this.step = step;
    this.plantSteps = plantSteps;
    this.budget = budget;
  }

  /** The analysis of holding the goal, from some states. */
  Analysis of(double[][] states, double[][] transform) {
    Staging hold = goal.hold();
    Model.Holding.Ready ready = model.ready();
    if (hold == null || ready == null) {
      Model.Holding holding = model.holding();
      String why =
          hold == null
              ? goal.whyNotHeld().replaceFirst("^problem\\.", "")
              : holding instanceof Model.Holding.Refused refused
                  ? refused.field() + " " + refused.detail()
                  : "";
      return partial(
          hold != null && holding instanceof Model.Holding.Declined declined
              ? declined.detail()
              : "Reach and the zero-input time describe a target that is held, and this one "
                  + (goal.window() > 0
                      ? "is a window."
                      : "can only be passed through: " + why + "."),
          Vectors.NONE);
    }
    if (goal.arrival() != null) {
      notes.add("These figures describe the hold after the arrival. Until then alpha is 1.");
    }
    try {
      return analyze(hold, ready, states, transform);
    } catch (PrecisionException e) {
      return partial(e.detail(), Vectors.NONE);
    }
  }

  /** What can be said of any plant: the sampled plant and its modes. */
  private Analysis partial(String detail, double[] reach) {
    return analysis(new double[0][], 0, 0, reach, null, detail);
  }

  private Analysis analysis(
      double[][] transform,
      double contraction,
      int norm,
      double[] reach,
      @Nullable ZeroInputTime time,
      String detail) {
    double alpha = model.alpha();
    List<Mode> modes =
        model.modes().stream()
            .map(
                mode ->
                    new Mode(
                        mode.getReal(), mode.getImaginary() + 0.0, model.perStep(mode) > 1 / alpha))
            .toList();
    budget.reserve(8L * plantSteps);
    List<Plant> plants =
        IntStream.range(0, plantSteps)
            .mapToObj(k -> model.plant().at(step + k, budget).discrete())
            .toList();
    return new Analysis(
        model.plant().at(step, budget).discrete(),
        alpha,
        model.discount().seconds(alpha),
        modes,
        transform,
        contraction,
        norm,
        reach,
        time,
        detail,
        plants);
  }

  private Analysis analyze(
      Staging hold, Model.Holding.Ready ready, double[][] states, double[][] given) {
    PreparedPlant steady = ready.steady();
    if (steady == null && given.length > 0) {
      throw Fields.refusal(
          "transform",
          "is given, but no one transform splits a plant that varies within its period: leave it out");
    }
    Transform transform =
        steady == null ? null : model.transform(steady, "transform", given, budget);
    Start[] starts =
        Arrays.stream(states)
            .map(
                state ->
                    Start.of(
                        step, hold.setpoint().deviation(state), new double[model.plant().inputs()]))
            .toArray(Start[]::new);
    double[] reach =
        Arrays.stream(starts)
            .mapToDouble(
                start ->
                    Vectors.isFinite(start.deviation()) && ready.growing() != null
                        ? budget.briefly(
                            () ->
                                new Reachability(
                                        model, hold.endless(ready.hold(), start, budget), budget)
                                    .factor())
                        : Double.NaN)
            .toArray();
    ZeroInputTime time = zeroInputTime(hold, ready, starts, reach, transform);
    Cautions cautions = new Cautions(model, notes);
    cautions.explainAlpha(ready.hold());
    cautions.warnOfEdge(reach);
    cautions.warnOfModes();
    if (steady == null || transform == null) {
      notes.add(
          "The modes are the multipliers over the period of " + model.plant().period() + " steps.");
      return partial(String.join(" ", notes), reach);
    }
    cautions.warnOfWeakDirection(steady);
    return analysis(
        given.length > 0 ? given : transform.matrix(steady),
        transform.contraction(),
        transform.norm(),
        reach,
        time,
        String.join(" ", notes));
  }

  /** Also marks as unknown the reach of a state that one-way inputs may be unable to steer. */
  private @Nullable ZeroInputTime zeroInputTime(
      Staging hold,
      Model.Holding.Ready ready,
      Start[] starts,
      double[] reach,
      @Nullable Transform transform) {
    Bounds bounds =
        hold.endless(
                ready.hold(),
                Start.of(
                    model.constraints().settled(),
                    new double[model.plant().states()],
                    new double[model.plant().inputs()]),
                budget)
            .at(0)
            .fuelBounds();
    boolean oneWay = bounds.leastRoom() == 0;
    boolean onlyGrowing =
        ready.growing() != null && ready.growing().growing() == ready.hold().growing();
    String missing =
        !model.constraints().isEmpty()
            ? UNCONSTRAINED
            : model.plant().varies() || !model.plant().steady().actuators().groups().isEmpty()
                ? "Theorem 1 does not cover groups, or plants that vary in time"
                : starts.length == 0 ? "no state was given" : oneWay ? ZeroInputBound.ONE_WAY : "";
    Planner planner = new Planner(model, Options.of(EngineKind.DUAL_SIMPLEX), budget);
    int length = 0;
    double cost = 0;
    for (int i = 0; i < starts.length && (oneWay ? !onlyGrowing : missing.isEmpty()); i++) {
      Start start = starts[i];
      Finding finding =
          budget.briefly(
              () ->
                  planner.hold(
                      hold,
                      start,
                      stages -> stages.edited(stage -> stage.limited(new Limit[0]), budget),
                      null,
                      budget));
      if (finding instanceof Finding.Planned plan) {
        length = Math.max(length, plan.proof().length());
        cost = Math.max(cost, plan.proof().objective());
      } else if (!oneWay) {
        missing =
            "states["
                + i
                + "] has no plan. "
                + finding.detail().substring(0, finding.detail().length() - 1);
      } else if (reach[i] >= 1) {
        reach[i] = Double.NaN;
      }
    }
    if (missing.isEmpty() && transform != null) {
      try {
        return ZeroInputBound.of(ready.hold().columns(), transform, budget)
            .time(length, cost, bounds);
      } catch (PrecisionException e) {
        missing = e.reason();
      }
    }
    notes.add("There is no zero-input time: " + missing + ".");
    return null;
  }
}
