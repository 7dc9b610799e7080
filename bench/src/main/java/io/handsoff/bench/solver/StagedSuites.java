package io.handsoff.bench.solver;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.handsoff.server.wire.Requests;
import io.handsoff.v1.SolveRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads the suites in stage form. Each file maps names to cases, whose problems are the contract's
 * messages with plain matrices.
 */
public final class StagedSuites {
  private static final List<String> GROUPS = List.of("arcs", "phases", "cones", "holds");
  private static final List<String> MATRICES = List.of("a", "b", "outputMatrix");

  private StagedSuites() {}

  /** Whether a folder has any of the four files. */
  public static boolean areIn(Path folder) {
    return GROUPS.stream().anyMatch(group -> Files.exists(folder.resolve(group + ".json")));
  }

  /** The problem and the state of one case. */
  public static SolveRequest request(Path file, String name) throws IOException {
    return request(Suites.field(Suites.parse(file), name).getAsJsonObject());
  }

  /** The cases that have an optimal plan which uses some input. */
  static List<Case> read(Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String group : GROUPS) {
      Path file = folder.resolve(group + ".json");
      try {
        JsonObject suite = Files.exists(file) ? Suites.parse(file) : new JsonObject();
        for (String name : suite.keySet()) {
          JsonObject entry = suite.get(name).getAsJsonObject();
          if (Suites.field(entry, "outcome").getAsString().equals("OPTIMAL")
              && Suites.field(entry, "objective").getAsDouble() > 0) {
            cases.add(read(group + "/" + name, entry));
          }
        }
      } catch (JsonParseException | IllegalStateException | InvalidProtocolBufferException e) {
        throw new IOException(file + " is not a suite: " + e.getMessage(), e);
      }
    }
    if (cases.isEmpty()) {
      throw new IOException(folder + " has no case whose objective is above zero in " + GROUPS);
    }
    return cases;
  }

  private static Case read(String name, JsonObject entry) throws InvalidProtocolBufferException {
    SolveRequest request = request(entry);
    JsonObject witness = Suites.field(entry, "witness").getAsJsonObject();
    return new Case(
        name,
        Requests.problem(request.getProblem()),
        Requests.state(request),
        entry.get("objective").getAsDouble(),
        new Witness(
            request.getStep(),
            new Gson().fromJson(Suites.field(witness, "sizes"), double[].class),
            witness.has("until") ? witness.get("until").getAsLong() : 0,
            witness.has("rows")
                ? new Gson().fromJson(witness.get("rows"), double[][][].class)
                : new double[0][][]));
  }

  private static SolveRequest request(JsonObject entry) throws InvalidProtocolBufferException {
    JsonObject message = new JsonObject();
    for (String key : List.of("problem", "state", "step")) {
      message.add(key, Suites.field(entry, key).deepCopy());
    }
    toContract(message);
    SolveRequest.Builder request = SolveRequest.newBuilder();
    JsonFormat.parser().merge(message.toString(), request);
    return request.build();
  }

  /** Wraps the rows of each matrix, and spells out the time domain. */
  private static void toContract(JsonElement element) {
    if (element instanceof JsonArray array) {
      array.forEach(StagedSuites::toContract);
    } else if (element instanceof JsonObject object) {
      object.asMap().values().forEach(StagedSuites::toContract);
      for (String key : MATRICES) {
        if (object.get(key) instanceof JsonArray rows) {
          rows.asList().replaceAll(row -> new Gson().toJsonTree(Map.of("values", row)));
        }
      }
      if (object.has("time")) {
        String time = object.get("time").getAsString().toUpperCase(Locale.ROOT);
        object.addProperty("time", "TIME_DOMAIN_" + time);
      }
    }
  }
}
