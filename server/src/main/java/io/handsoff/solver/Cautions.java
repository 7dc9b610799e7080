package io.handsoff.solver;

import io.handsoff.solver.dynamics.AntiStablePart;
import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Plant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Words what is fragile or unexpected in a problem, for its analysis. */
final class Cautions {
  /** A mode nearer than this to the circle takes over a thousand steps to change by a factor e. */
  private static final double NEAR_CIRCLE = 0.999e-3;

  /** A direction that takes this many times the fuel of the easiest is barely moved. */
  private static final double BARELY_MOVED = 1e6;

  private static final double NEAR_EDGE = 1.1;

  private final Model model;
  private final List<String> notes;

  /** Each caution is added to the notes as a sentence. */
  Cautions(Model model, List<String> notes) {
    this.model = model;
    this.notes = notes;
  }

  /** Alpha is per step, so one that was chosen for the user means another pace at every period. */
  void explainAlpha(Recurrence plant) {
    Discount discount = model.discount();
    double slowest = model.perStep(plant.modes().get(0));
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

  void warnOfEdge(double[] reach) {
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

  void warnOfModes() {
    Complex nearest =
        Collections.min(model.modes(), Comparator.comparingDouble(this::distanceToCircle));
    if (distanceToCircle(nearest) < NEAR_CIRCLE) {
      notes.add(
          "Fragile: alpha times the mode "
              + Fields.show(nearest)
              + " is close to the unit circle, "
              + Fields.show(distanceToCircle(nearest), 2)
              + " from it, so "
              + (model.alpha() * model.perStep(nearest) > 1
                  ? "plans can be very long"
                  : "it is left to decay very slowly")
              + " and a small change of the model changes the answer. Raise alpha, or sample more slowly.");
    }
  }

  private double distanceToCircle(Complex mode) {
    return Math.abs(model.alpha() * model.perStep(mode) - 1);
  }

  /** The longest row of P is the direction that takes the most fuel per unit of state. */
  void warnOfWeakDirection(PreparedPlant plant) {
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
