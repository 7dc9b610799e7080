package io.handsoff.solver;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.InfiniteHorizon;
import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.BalancedPlant;
import io.handsoff.solver.plant.Pace;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.ZeroInputTime;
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
  private final Setpoint hold;
  private final Steering steering;
  private final PreparedPlant plant;
  private final Budget budget;
  private final List<String> notes = new ArrayList<>();

  private Analyzer(Model model, PlantColumns tables, Setpoint hold, Budget budget) {
    this.model = model;
    this.hold = hold;
    this.budget = budget;
    steering = new Steering(tables, hold.bounds());
    plant = steering.plant();
  }

  /** The analysis of holding a goal, from some states. */
  static Analysis of(
      Model model, Goal goal, double[][] states, double[][] transform, Budget budget) {
    Setpoint hold = goal.hold();
    PlantColumns tables = model.tables();
    if (hold == null || tables == null) {
      Model.Holding holding = model.holding();
      String why =
          hold == null
              ? goal.whyNotHeld().replaceFirst("^problem\\.", "")
              : holding instanceof Model.Holding.Refused refused
                  ? refused.field() + " " + refused.detail()
                  : "";
      return partial(
          model,
          hold != null && holding instanceof Model.Holding.Declined declined
              ? declined.detail()
              : "Reach and the zero-input time describe a target that is held, and this one can only be passed through: "
                  + why
                  + ".");
    }
    Analyzer analyzer = new Analyzer(model, tables, hold, budget);
    if (goal.arrival() != null) {
      analyzer.notes.add(
          "These figures describe the hold after the arrival. Until then alpha is 1.");
    }
    try {
      return analyzer.analyze(
          Matrices.mapRows(states.length, i -> hold.deviation(states[i])), transform);
    } catch (PrecisionException e) {
      return partial(model, e.detail());
    }
  }

  /** What can be said of any plant: the sampled plant and its modes. */
  private static Analysis partial(Model model, String detail) {
    BalancedPlant balanced = model.balanced();
    double alpha = model.alpha();
    return new Analysis(
        model.plant().discrete(),
        alpha,
        model.pace().seconds(alpha),
        modes(balanced == null ? List.of() : balanced.modes(), alpha),
        new double[0][],
        0,
        0,
        new double[0],
        null,
        detail);
  }

  private static List<Mode> modes(List<Complex> modes, double alpha) {
    return modes.stream()
        .map(mode -> new Mode(mode.getReal(), mode.getImaginary() + 0.0, mode.abs() > 1 / alpha))
        .toList();
  }

  private Analysis analyze(double[][] deviations, double[][] given) {
    Transform transform = steering.tables().transform("transform", given, budget);
    double[] reach = new double[deviations.length];
    for (int i = 0; i < reach.length; i++) {
      double[] deviation = deviations[i];
      reach[i] =
          Vectors.isFinite(deviation) && plant.growing().isPresent()
              ? budget.briefly(() -> steering.reach(deviation, budget)).factor()
              : Double.NaN;
    }
    ZeroInputTime time = zeroInputTime(deviations, reach, transform);
    explainPace();
    warnOfEdge(reach);
    warnOfModes();
    warnOfWeakDirection();
    return new Analysis(
        plant.checked().discrete(),
        plant.alpha(),
        model.pace().seconds(plant.alpha()),
        modes(plant.modes(), plant.alpha()),
        given.length > 0 ? given : transform.matrix(plant),
        transform.contraction(),
        transform.norm(),
        reach,
        time,
        String.join(" ", notes));
  }

  /** Also marks as unknown the reach of a state that one-way inputs may be unable to steer. */
  private @Nullable ZeroInputTime zeroInputTime(
      double[][] deviations, double[] reach, Transform transform) {
    boolean oneWay = steering.bounds().leastRoom() == 0;
    boolean onlyGrowing =
        plant.growing().map(AntiStablePart::size).orElse(-1) == plant.part().size();
    String missing =
        !model.constraints().isEmpty()
            ? UNCONSTRAINED
            : deviations.length == 0 ? "no state was given" : oneWay ? ZeroInputBound.ONE_WAY : "";
    int length = 0;
    double cost = 0;
    for (int i = 0; i < deviations.length && (oneWay ? !onlyGrowing : missing.isEmpty()); i++) {
      Start start = Start.of(hold, deviations[i], new double[hold.trim().length]);
      Finding finding =
          budget.briefly(
              () ->
                  new InfiniteHorizon(steering.tables(), start, model.limits().horizon(), budget)
                      .find(EngineKind.DUAL_SIMPLEX, null));
      if (finding instanceof Finding.Planned plan) {
        length = Math.max(length, plan.candidate().length(plant.checked().inputs()));
        cost = Math.max(cost, plan.candidate().cost());
      } else if (finding instanceof Finding.Unplanned none && !oneWay) {
        missing =
            "states["
                + i
                + "] has no plan. "
                + none.detail().substring(0, none.detail().length() - 1);
      } else if (reach[i] >= 1) {
        reach[i] = Double.NaN;
      }
    }
    if (missing.isEmpty()) {
      try {
        return ZeroInputBound.of(steering.tables().antiStable(), transform, budget)
            .time(length, cost, steering.bounds());
      } catch (PrecisionException e) {
        missing = e.reason();
      }
    }
    notes.add("There is no zero-input time: " + missing + ".");
    return null;
  }

  /** Alpha is per step, so one that was chosen for the user means another pace at every period. */
  private void explainPace() {
    Pace pace = model.pace();
    double slowest = plant.modes().get(0).abs();
    if (pace.alpha().isEmpty() && plant.alpha() > 1) {
      notes.add(
          "Alpha was chosen, and implies a time scale of "
              + span(plant.alpha())
              + ". Set "
              + (pace.period() > 0
                  ? "time_scale to about half the time that a manoeuvre may take."
                  : "alpha to about 1 + 2/N for a manoeuvre of N steps."));
    } else if (plant.part().size() == 0 && slowest > 0 && model.constraints().isEmpty()) {
      notes.add(
          "Every mode decays by itself, so the plan is to do nothing. To speed the plant up, set "
              + (pace.period() > 0
                  ? "a time_scale below " + span(1 / slowest)
                  : "an alpha above " + Fields.show(1 / slowest, 7))
              + ".");
    }
  }

  private String span(double alpha) {
    return model.pace().period() > 0
        ? Fields.show(model.pace().seconds(alpha), 3) + " s"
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
        Collections.min(plant.modes(), Comparator.comparingDouble(this::distanceToCircle));
    if (distanceToCircle(nearest) < NEAR_CIRCLE) {
      notes.add(
          "Fragile: alpha times the mode "
              + Fields.show(nearest)
              + " is close to the unit circle, "
              + Fields.show(distanceToCircle(nearest), 2)
              + " from it, so "
              + (plant.alpha() * nearest.abs() > 1
                  ? "plans can be very long"
                  : "it is left to decay very slowly")
              + " and a small change of the model changes the answer. Raise alpha, or sample more slowly.");
    }
  }

  private double distanceToCircle(Complex mode) {
    return Math.abs(plant.alpha() * mode.abs() - 1);
  }

  /** The longest row of P is the direction that takes the most fuel per unit of state. */
  private void warnOfWeakDirection() {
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
