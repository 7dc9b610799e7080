package io.handsoff.cli.analyze;

import static io.handsoff.cli.format.Json.matrix;
import static io.handsoff.cli.format.Json.number;
import static io.handsoff.cli.format.Json.vector;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.handsoff.cli.format.Json;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Analysis;

/** What {@code analyze --json} prints. */
final class AnalysisJson {
  private AnalysisJson() {}

  static JsonObject of(Scenario scenario, Analysis analysis) {
    JsonObject plant = new JsonObject();
    plant.add("a", matrix(analysis.plant().a()));
    plant.add("b", matrix(analysis.plant().b()));
    plant.add("forcing", vector(analysis.plant().forcing()));
    plant.addProperty("time", "DISCRETE");
    plant.add("sample_period", number(analysis.plant().samplePeriod()));
    JsonArray modes = new JsonArray();
    analysis.modes().forEach(mode -> modes.add(of(mode)));

    JsonObject json = Json.about(scenario.path());
    json.add("plant", plant);
    json.add("alpha", number(analysis.alpha()));
    json.add("time_scale", number(analysis.timeScale()));
    if (scenario.problem().period() > 0) {
      json.addProperty("period", scenario.problem().period());
    }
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
}
