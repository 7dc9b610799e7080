package io.handsoff.cli.scenario;

import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.format.Numbers;
import io.handsoff.client.Solution;
import java.util.List;
import java.util.OptionalDouble;

/** What the actuators really spend over some steps: counted from zero, and not from the trim. */
public final class Spending {
  private final Scenario scenario;
  private final List<Firing> firing;
  private final double[] weights;
  private int steps;
  private int firingSteps;
  private int restsFrom;
  private double totalFuel;
  private double unweighted;

  public Spending(Scenario scenario) {
    this.scenario = scenario;
    this.weights = scenario.problem().inputWeights();
    this.firing =
        scenario.actuators().stream().map(each -> new Firing(scenario.problem(), each)).toList();
  }

  /** That of a plan's first steps. */
  public static Spending of(Scenario scenario, Solution plan, int steps) {
    Spending spending = new Spending(scenario);
    for (int k = 0; k < steps; k++) {
      spending.add(k, plan.input(k));
    }
    return spending;
  }

  /** The input of step k, counted from the start. */
  public void add(int k, double[] input) {
    boolean fires = false;
    for (int i = 0; i < firing.size(); i++) {
      double size = scenario.actuators().get(i).size(input);
      fires |= firing.get(i).fires(size);
      unweighted += scenario.actuators().get(i).of(weights) > 0 ? size : 0;
    }
    steps++;
    firingSteps += fires ? 1 : 0;
    restsFrom = fires ? k + 1 : restsFrom;
    totalFuel += scenario.fuel(k, input);
  }

  public int steps() {
    return steps;
  }

  public int firingSteps() {
    return firingSteps;
  }

  /** The step after the last that fired. */
  public int restsFrom() {
    return restsFrom;
  }

  public double totalFuel() {
    return totalFuel;
  }

  /**
   * In m/s, of all that have a price, whatever it is. Empty unless the inputs' units say that they
   * accelerate.
   */
  public OptionalDouble deltaV() {
    return scenario.spendsDeltaV() ? scenario.impulse(unweighted) : OptionalDouble.empty();
  }

  public void addTo(JsonObject json) {
    json.add("total_fuel", Json.number(totalFuel));
    json.addProperty("firing_steps", firingSteps);
    Json.add(json, "delta_v", deltaV());
  }

  /** What leads every summary. */
  public String headline() {
    return "total fuel "
        + Numbers.plain(totalFuel)
        + " in "
        + Numbers.count(firingSteps, "firing step");
  }
}
