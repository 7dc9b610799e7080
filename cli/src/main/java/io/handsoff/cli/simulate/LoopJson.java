package io.handsoff.cli.simulate;

import static io.handsoff.cli.format.Json.number;
import static io.handsoff.cli.format.Json.vector;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Command;
import io.handsoff.client.Estimate;
import java.util.Map;

/** What {@code simulate --json} prints. */
record LoopJson(Scenario scenario) {
  JsonObject of(LoopRecord ours, Map<String, LoopRecord> rivals, boolean unfinished) {
    JsonObject json = Json.about(scenario.path());
    of(ours).asMap().forEach(json::add);
    json.addProperty("in_mid_manoeuvre", unfinished);
    rivals.forEach((name, rival) -> json.add(name.replace('-', '_'), of(rival)));
    return json;
  }

  private JsonObject of(LoopRecord loop) {
    JsonObject json = new JsonObject();
    loop.lastCommand().ifPresent(command -> addVerdict(json, command));
    json.addProperty("steps", loop.steps());
    json.add("objective", number(loop.objective()));
    of(loop.whole()).asMap().forEach(json::add);
    json.add("alpha", number(loop.aim().alpha()));
    json.addProperty("idle_from", loop.idleFrom());
    json.add("final_state", vector(loop.finalState()));
    json.add("final_error", number(loop.finalError()));
    json.add("second_half", of(loop.secondHalf()));
    loop.lastEstimate().ifPresent(estimate -> json.add("estimate", of(estimate)));
    JsonArray limits = new JsonArray();
    loop.breaches().forEach(breach -> limits.add(of(breach)));
    json.add("constraints", limits);
    if (!loop.coasts().isEmpty()) {
      JsonArray coasts = new JsonArray();
      loop.coasts().forEach((constraint, coast) -> coasts.add(coast.json(constraint)));
      json.add("worst_coasts", coasts);
    }
    if (loop.lastCommand().isPresent()) {
      addServer(json, loop);
    }
    return json;
  }

  private static void addVerdict(JsonObject json, Command last) {
    json.addProperty("outcome", last.outcome().name());
    json.addProperty("detail", last.detail());
  }

  private static void addServer(JsonObject json, LoopRecord loop) {
    json.addProperty("replanned_steps", loop.replannedSteps());
    json.addProperty("steps_without_plan", loop.stepsWithoutPlan());
    json.addProperty("longest_horizon", loop.longestHorizon());
    json.add("methods", Json.texts(loop.methods()));
    JsonObject latency = new JsonObject();
    latency.add("median", number(loop.latencySeconds(50)));
    latency.add("p99", number(loop.latencySeconds(99)));
    latency.add("max", number(loop.latencySeconds(100)));
    json.add("latency_seconds", latency);
  }

  private JsonObject of(Tally tally) {
    JsonObject json = new JsonObject();
    json.addProperty("steps", tally.steps());
    tally.spending().addTo(json);
    json.add("fuel", number(tally.fuel()));
    Json.add(json, "impulse", scenario.impulse(tally.fuel()));
    json.addProperty("active_steps", tally.activeSteps());
    json.add("idle_share", number((double) (tally.steps() - tally.activeSteps()) / tally.steps()));
    json.addProperty("input_changes", tally.changes());
    json.add("rms_error", vector(tally.rmsErrors()));
    return json;
  }

  private static JsonObject of(Estimate estimate) {
    JsonObject json = new JsonObject();
    estimate.step().ifPresent(step -> json.addProperty("step", step));
    json.add("state", vector(estimate.state()));
    json.add("load", vector(estimate.load()));
    json.add("covariance", Json.matrix(estimate.covariance()));
    return json;
  }

  private static JsonObject of(Breach breach) {
    JsonObject json = new JsonObject();
    json.addProperty("name", breach.limit().name());
    json.add("excess", number(breach.worst()));
    json.addProperty("steps_outside", breach.steps());
    return json;
  }
}
