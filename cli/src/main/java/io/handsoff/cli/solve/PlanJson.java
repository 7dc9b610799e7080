package io.handsoff.cli.solve;

import static io.handsoff.cli.format.Json.matrix;
import static io.handsoff.cli.format.Json.number;
import static io.handsoff.cli.format.Json.vector;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Contact;
import io.handsoff.client.Solution;
import io.handsoff.client.Stats;

/** What {@code solve --json} prints. */
final class PlanJson {
  private PlanJson() {}

  static JsonObject of(Scenario scenario, Plan plan) {
    Solution solution = plan.solution();
    JsonObject json = Json.about(scenario.path());
    json.add("state", vector(plan.state()));
    json.addProperty("outcome", solution.outcome().name());
    json.addProperty("detail", solution.detail());
    if (solution.outcome().hasPlan()) {
      plan.spending().addTo(json);
    }
    solution.objective().ifPresent(objective -> json.add("objective", number(objective)));
    Json.add(json, "lower_bound", solution.lowerBound());
    solution.fuel().ifPresent(fuel -> json.add("fuel", number(fuel)));
    solution.fuel().ifPresent(fuel -> Json.add(json, "impulse", scenario.impulse(fuel)));
    json.add("alpha", number(solution.alpha()));
    json.add("inputs", matrix(solution.inputs()));
    json.add("trim", vector(solution.trim()));
    json.add("states", matrix(solution.states()));
    json.add("costates", matrix(solution.costates()));
    json.add("escape_direction", vector(solution.escapeDirection()));
    json.add("target", vector(solution.target()));
    solution.earliestArrival().ifPresent(step -> json.addProperty("earliest_arrival", step));
    JsonArray contacts = new JsonArray();
    solution.contacts().forEach(contact -> contacts.add(of(contact)));
    json.add("contacts", contacts);
    json.add("violation", number(solution.violation()));
    if (solution.outcome().hasPlan() && !plan.coasts().isEmpty()) {
      JsonArray coasts = new JsonArray();
      plan.coasts().forEach((constraint, coast) -> coasts.add(coast.json(constraint)));
      json.add("worst_coasts", coasts);
    }
    json.add("stats", of(solution.stats()));
    return json;
  }

  private static JsonObject of(Contact contact) {
    JsonObject json = new JsonObject();
    json.addProperty("constraint", contact.constraint());
    json.addProperty("step", contact.step());
    json.add("multiplier", number(contact.multiplier()));
    json.add("excess", number(contact.excess()));
    return json;
  }

  private static JsonObject of(Stats stats) {
    JsonObject json = new JsonObject();
    json.addProperty("horizon", stats.horizon());
    stats.engine().ifPresent(engine -> json.addProperty("engine", engine.name()));
    json.add("methods", Json.texts(stats.methods()));
    json.addProperty("iterations", stats.iterations());
    json.add("solve_seconds", number(stats.solveSeconds()));
    return json;
  }
}
