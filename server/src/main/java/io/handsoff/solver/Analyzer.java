package io.handsoff.solver;

import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.numerics.Balancing;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plant.AntiStablePart;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Stats;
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

  private final Steering steering;
  private final PreparedPlant plant;
  private final Budget budget;
  private final List<String> notes = new ArrayList<>();

  Analyzer(Steering steering, Budget budget) {
    this.steering = steering;
    this.budget = budget;
    plant = steering.plant();
  }

  /**
   * What can still be said of a plant that could not be prepared: the sampled plant and its modes.
   */
  static Analysis illConditioned(CheckedPlant plant, double alpha, String reason, Budget budget) {
    double[][] a = plant.discrete().a();
    List<Complex> modes;
    try {
      modes = Decompositions.eigenvalues(Balancing.of(a, budget).similar(a), budget);
    } catch (PrecisionException e) {
      modes = List.of();
    }
    return new Analysis(
        plant.discrete(),
        alpha,
        modes(modes, alpha),
        new double[0][],
        0,
        0,
        new double[0],
        null,
        Finding.Unplanned.illConditioned(reason, Stats.NONE).detail());
  }

  private static List<Mode> modes(List<Complex> modes, double alpha) {
    return modes.stream()
        .map(mode -> new Mode(mode.getReal(), mode.getImaginary() + 0.0, mode.abs() > 1 / alpha))
        .toList();
  }

  Analysis analyze(double[][] deviations, double[][] given) {
    Transform transform = steering.tables().transform("transform", given, budget);
    double[] reach = new double[deviations.length];
    for (int i = 0; i < reach.length; i++) {
      reach[i] =
          Vectors.isFinite(deviations[i]) && plant.growing().isPresent()
              ? steering.reach(deviations[i], budget).factor()
              : Double.NaN;
    }
    ZeroInputTime time = zeroInputTime(deviations, reach, transform);
    warnOfEdge(reach);
    warnOfModes();
    warnOfWeakDirection();
    return new Analysis(
        plant.checked().discrete(),
        plant.alpha(),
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
        deviations.length == 0 ? "no state was given" : oneWay ? ZeroInputBound.ONE_WAY : "";
    int length = 0;
    double cost = 0;
    for (int i = 0; i < deviations.length && (oneWay ? !onlyGrowing : missing.isEmpty()); i++) {
      Finding finding =
          steering.find(
              deviations[i],
              steering.tables().limits().horizon(),
              EngineKind.DUAL_SIMPLEX,
              null,
              budget);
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
