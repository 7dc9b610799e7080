package io.handsoff.solver;

import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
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
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Gathers the design-time facts about a problem, and words what is fragile in it. */
final class Analyzer {
  /** A mode nearer than this to the circle takes over a thousand steps to change by a factor e. */
  private static final double NEAR_CIRCLE = 0.999e-3;

  /** A direction that takes this many times the fuel of the easiest is barely moved. */
  private static final double BARELY_MOVED = 1e6;

  private static final double NEAR_EDGE = 1.1;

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
                    new Mode(mode.getReal(), mode.getImaginary() + 0.0, perStep(mode) > 1 / alpha))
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

  /** What a mode grows by in a step, on average over its period. */
  private double perStep(Complex mode) {
    return model.plant().period() == 1
        ? mode.abs()
        : Math.pow(mode.abs(), 1.0 / model.plant().period());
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
    explainAlpha(ready.hold());
    warnOfEdge(reach);
    warnOfModes();
    if (steady == null || transform == null) {
      notes.add(
          "The modes are the multipliers over the period of " + model.plant().period() + " steps.");
      return partial(String.join(" ", notes), reach);
    }
    warnOfWeakDirection(steady);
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

  /** Alpha is per step, so one that was chosen for the user means another pace at every period. */
  private void explainAlpha(Recurrence plant) {
    Discount discount = model.discount();
    double slowest = perStep(plant.modes().get(0));
    if (discount.alpha().isEmpty() && plant.alpha() > 1) {
      notes.add(
          "Alpha was chosen, and implies a time scale of "
              + span(plant.alpha())
              + ". Set "
              + (discount.period() > 0
                  ? "time_scale to about half the time that a manoeuvre may take."
                  : "alpha to about 1 + 2/N for a manoeuvre of N steps."));
    } else if (plant.growing() == 0 && slowest > 0 && model.constraints().isEmpty()) {
      notes.add(
          "Every mode decays by itself, so the plan is to do nothing. To speed the plant up, set "
              + (discount.period() > 0
                  ? "a time_scale below " + span(1 / slowest)
                  : "an alpha above " + Fields.show(1 / slowest, 7))
              + ".");
    }
  }

  private String span(double alpha) {
    return model.discount().period() > 0
        ? Fields.show(model.discount().seconds(alpha), 3) + " s"
        : Fields.show(1 / Math.log(alpha), 3) + " steps";
  }

  private void warnOfEdge(double[] reach) {
    if (Arrays.stream(reach).anyMatch(Double::isNaN)) {
      notes.add(
          "A reach of NaN is unknown: no plan was found for that state, and no proof that there is none.");
    }
    IntStream.range(0, reach.length)
        .filter(i -> reach[i] >= 1 && reach[i] < NEAR_EDGE)
        .findFirst()
        .ifPresent(
            i ->
                notes.add(
                    "Fragile: states["
                        + i
                        + "] is near the edge of what the inputs can reach, so a small disturbance loses the plant."));
  }

  private void warnOfModes() {
    Complex nearest =
        Collections.min(model.modes(), Comparator.comparingDouble(this::distanceToCircle));
    if (distanceToCircle(nearest) < NEAR_CIRCLE) {
      notes.add(
          "Fragile: alpha times the mode "
              + Fields.show(nearest)
              + " is close to the unit circle, "
              + Fields.show(distanceToCircle(nearest), 2)
              + " from it, so "
              + (model.alpha() * perStep(nearest) > 1
                  ? "plans can be very long"
                  : "it is left to decay very slowly")
              + " and a small change of the model changes the answer. Raise alpha, or sample more slowly.");
    }
  }

  private double distanceToCircle(Complex mode) {
    return Math.abs(model.alpha() * perStep(mode) - 1);
  }

  /** The longest row of P is the direction that takes the most fuel per unit of state. */
  private void warnOfWeakDirection(PreparedPlant plant) {
    AntiStablePart part = plant.part();
    if (part.size() == 0) {
      return;
    }
    double[] hardest =
        Collections.max(
            List.of(plant.units().rows(part.rows())), Comparator.comparingDouble(Vectors::norm));
    Plant discrete = plant.checked().discrete();
    double push =
        Matrices.frobenius(
            plant.units().columns(plant.checked().actuators().perFuel(discrete.b())));
    double ratio =
        Vectors.norm(hardest)
            * Math.max(push, Matrices.frobenius(plant.units().columns(part.columns())));
    if (ratio > BARELY_MOVED) {
      double[] direction = Vectors.unit(hardest);
      double[] image = Matrices.times(direction, plant.units().similar(discrete.a()));
      double real = Vectors.dot(image, direction);
      Complex guess = new Complex(real, Vectors.norm(Vectors.plus(image, -real, direction)));
      Complex mode =
          Collections.min(
              plant.modes().subList(0, part.size()),
              Comparator.comparingDouble(each -> each.subtract(guess).abs()));
      notes.add(
          "Fragile: the inputs barely move the mode "
              + Fields.show(mode)
              + ", which takes about "
              + Fields.show(ratio, 1)
              + " times the fuel of the easiest direction. Unless the states' units explain that, add an input that acts on it.");
    }
  }
}
