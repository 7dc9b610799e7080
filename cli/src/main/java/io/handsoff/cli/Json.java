package io.handsoff.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.handsoff.client.Analysis;
import io.handsoff.client.Solution;
import io.handsoff.client.Stats;
import java.util.Arrays;

/** What {@code --json} prints. The keys are the field names of the wire contract. */
final class Json {
  private Json() {}

  static JsonObject of(Scenario scenario, double[] state, Solution solution) {
    JsonObject json = about(scenario);
    json.add("state", vector(state));
    json.addProperty("outcome", solution.outcome().name());
    json.addProperty("detail", solution.detail());
    solution.objective().ifPresent(objective -> json.add("objective", number(objective)));
    solution.fuel().ifPresent(fuel -> json.add("fuel", number(fuel)));
    json.add("alpha", number(solution.alpha()));
    json.add("inputs", matrix(solution.inputs()));
    json.add("trim", vector(solution.trim()));
    json.add("states", matrix(solution.states()));
    json.add("costates", matrix(solution.costates()));
    json.add("escape_direction", vector(solution.escapeDirection()));
    json.add("stats", of(solution.stats()));
    return json;
  }

  private static JsonObject of(Stats stats) {
    JsonObject json = new JsonObject();
    json.addProperty("horizon", stats.horizon());
    stats.engine().ifPresent(engine -> json.addProperty("engine", engine.name()));
    json.addProperty("iterations", stats.iterations());
    json.add("solve_seconds", number(stats.solveSeconds()));
    return json;
  }

  static JsonObject of(Scenario scenario, Analysis analysis) {
    JsonObject plant = new JsonObject();
    plant.add("a", matrix(analysis.plant().a()));
    plant.add("b", matrix(analysis.plant().b()));
    plant.addProperty("time", "DISCRETE");
    plant.add("sample_period", number(analysis.plant().samplePeriod()));
    JsonArray modes = new JsonArray();
    analysis.modes().forEach(mode -> modes.add(of(mode)));

    JsonObject json = about(scenario);
    json.add("plant", plant);
    json.add("alpha", number(analysis.alpha()));
    json.add("modes", modes);
    json.add("transform", matrix(analysis.transform()));
    if (!AnalysisSummary.isIllConditioned(analysis)) {
      json.add("contraction", number(analysis.contraction()));
      json.addProperty("norm", analysis.norm());
    }
    json.add("reach", vector(analysis.reach()));
    analysis.zeroInputTime().ifPresent(time -> json.add("zero_input_time", of(time)));
    json.addProperty("detail", analysis.detail());
    return json;
  }

  private static JsonObject of(Analysis.Mode mode) {
    JsonObject json = new JsonObject();
    json.add("real", number(mode.real()));
    json.add("imaginary", number(mode.imaginary()));
    json.addProperty("anti_stable", mode.antiStable());
    return json;
  }

  private static JsonObject of(Analysis.ZeroInputTime time) {
    JsonObject json = new JsonObject();
    json.addProperty("steps", time.steps());
    json.addProperty("k0", time.k0());
    json.addProperty("k1", time.k1());
    json.addProperty("feasible_horizon", time.feasibleHorizon());
    json.add("cost_bound", number(time.costBound()));
    return json;
  }

  static JsonObject of(Scenario scenario, LoopRecord loop) {
    JsonObject json = about(scenario);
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

  private static JsonObject about(Scenario scenario) {
    JsonObject json = new JsonObject();
    json.addProperty("file", scenario.path().toString());
    return json;
  }

  /** JSON has no infinity or NaN. As in the JSON form of Protocol Buffers, they are strings. */
  private static JsonElement number(double value) {
    return Double.isFinite(value)
        ? new JsonPrimitive(value + 0.0)
        : new JsonPrimitive(Double.toString(value));
  }

  private static JsonArray vector(double[] values) {
    JsonArray json = new JsonArray();
    Arrays.stream(values).forEach(value -> json.add(number(value)));
    return json;
  }

  private static JsonArray matrix(double[][] rows) {
    JsonArray json = new JsonArray();
    Arrays.stream(rows).forEach(row -> json.add(vector(row)));
    return json;
  }
}
