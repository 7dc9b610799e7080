package io.handsoff.cli.scenario;

import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.format.Numbers;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What becomes of a state if all thrust stops, over the steps for which a limit must still hold.
 *
 * @param from the step, counted from the start, at which it stops
 * @param states from that step on
 * @param nearest how many steps later the coast is nearest to the limit, or furthest past it
 * @param clearance how far inside the limit it is then; negative outside
 * @param excess the sum over its later steps of how far it is outside
 */
public record Coast(int from, double[][] states, int nearest, double clearance, double excess) {
  /** Clearances that differ by less than this share of the limit's terms are equal. */
  private static final double ROUNDING = 1e-7;

  private static final double[] NO_INPUT = {};

  public static Coast of(Limit limit, Dynamics dynamics, int from, double[] state) {
    double[][] states = new double[limit.coastSteps() + 1][];
    states[0] = state;
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    double excess = 0;
    for (int j = 1; j < states.length; j++) {
      states[j] = dynamics.at(from + j - 1).coast(states[j - 1]);
      double clearance = limit.clearance(limit.value(states[j], NO_INPUT));
      excess += Math.max(0, -clearance);
      if (clearance < least) {
        least = clearance;
        nearest = j;
      }
    }
    boolean touches = Math.abs(least) <= ROUNDING * limit.magnitude(states[nearest], NO_INPUT);
    return new Coast(from, states, nearest, touches ? 0 : least, excess);
  }

  /** The worst of the coasts from these states, but the first, which nothing can change. */
  public static Optional<Coast> worst(Limit limit, Dynamics dynamics, double[][] states) {
    return IntStream.range(1, states.length)
        .filter(limit::holdsAt)
        .mapToObj(k -> of(limit, dynamics, k, states[k]))
        .reduce(Coast::orWorse);
  }

  /** This one, unless the other has less clearance. */
  public Coast orWorse(Coast other) {
    return other.clearance < clearance ? other : this;
  }

  public JsonObject json(int constraint) {
    JsonObject json = new JsonObject();
    json.addProperty("constraint", constraint);
    json.addProperty("step", from);
    json.addProperty("nearest_step", from + nearest);
    json.add("clearance", Json.number(clearance));
    return json;
  }

  public String describe(Scenario scenario) {
    String how =
        clearance == 0
            ? "just touches the limit"
            : (clearance > 0 ? "comes within %s of the limit" : "passes the limit by %s")
                .formatted(Numbers.rough(Math.abs(clearance)));
    return "if the thrust stops at %s, the coast %s at %s"
        .formatted(scenario.moment(from), how, scenario.moment((long) from + nearest));
  }
}
