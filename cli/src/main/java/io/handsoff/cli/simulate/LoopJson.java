package io.handsoff.cli.simulate;

import static io.handsoff.cli.format.Json.number;
import static io.handsoff.cli.format.Json.vector;

import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.scenario.Scenario;

/** What {@code simulate --json} prints. */
final class LoopJson {
  private LoopJson() {}

  static JsonObject of(Scenario scenario, LoopRecord loop) {
    JsonObject json = Json.about(scenario.path());
    of(loop).asMap().forEach(json::add);
    return json;
  }

  static JsonObject of(LoopRecord loop) {
    JsonObject latency = new JsonObject();
    latency.add("median", number(loop.latencySeconds(50)));
    latency.add("p99", number(loop.latencySeconds(99)));
    latency.add("max", number(loop.latencySeconds(100)));

    JsonObject json = new JsonObject();
    json.addProperty("outcome", loop.lastCommand().outcome().name());
    json.addProperty("detail", loop.lastCommand().detail());
    json.addProperty("steps", loop.steps());
    json.add("objective", number(loop.objective()));
    json.add("fuel", number(loop.fuel()));
    json.add("alpha", number(loop.alpha()));
    json.addProperty("active_steps", loop.activeSteps());
    json.add("idle_share", number((double) (loop.steps() - loop.activeSteps()) / loop.steps()));
    json.addProperty("idle_from", loop.idleFrom());
    json.addProperty("replanned_steps", loop.replannedSteps());
    json.addProperty("steps_without_plan", loop.stepsWithoutPlan());
    json.addProperty("longest_horizon", loop.longestHorizon());
    json.add("final_state", vector(loop.finalState()));
    json.add("final_error", number(loop.finalError()));
    json.add("latency_seconds", latency);
    return json;
  }
}
