package io.handsoff.bench.solver;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.TimeDomain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Reads a folder of suites: JSON files, each a problem with states and their known optimal costs. A
 * suite may name a file in {@code ../plants} in place of its matrices.
 */
final class Suites {
  private static final String SUFFIX = ".json";
  private static final Gson GSON = new Gson();

  private Suites() {}

  /** The cases whose plan uses some input, in the order of their files' names. */
  static List<Case> read(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new IOException(folder + " is not a folder of suites");
    }
    List<Case> cases = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(SUFFIX)).sorted().toList()) {
        try {
          cases.addAll(cases(file));
        } catch (JsonParseException | IllegalStateException | IllegalArgumentException e) {
          throw new IOException(file + " is not a suite: " + e.getMessage(), e);
        }
      }
    }
    if (cases.isEmpty()) {
      throw new IOException(folder + " has no suite with a case whose objective is above zero");
    }
    return cases;
  }

  private static List<Case> cases(Path file) throws IOException {
    JsonObject suite = parse(file);
    Problem problem = problem(field(suite, "problem").getAsJsonObject(), file);
    String prefix = file.getFileName().toString().replace(SUFFIX, "/");
    List<Case> cases = new ArrayList<>();
    for (JsonElement element : field(suite, "cases").getAsJsonArray()) {
      JsonObject entry = element.getAsJsonObject();
      if (number(entry, "objective").orElse(0) > 0 && field(entry, "settles").getAsInt() > 0) {
        cases.add(
            new Case(
                prefix + field(entry, "name").getAsString(),
                problem,
                vector(entry, "state"),
                vector(entry, "previousInput"),
                field(entry, "objective").getAsDouble(),
                field(entry, "settles").getAsInt(),
                entry.has("mayDecline") && entry.get("mayDecline").getAsBoolean(),
                null));
      }
    }
    return cases;
  }

  private static Problem problem(JsonObject problem, Path file) throws IOException {
    JsonObject plant = field(problem, "plant").getAsJsonObject();
    JsonObject matrices =
        plant.has("file")
            ? parse(file.resolveSibling("../plants/" + plant.get("file").getAsString() + SUFFIX))
            : plant;
    JsonObject target = problem.has("target") ? problem.get("target").getAsJsonObject() : null;
    return new Problem(
        new Plant(
            GSON.fromJson(field(matrices, "a"), double[][].class),
            GSON.fromJson(field(matrices, "b"), double[][].class),
            TimeDomain.valueOf(field(plant, "time").getAsString().toUpperCase(Locale.ROOT)),
            number(plant, "samplePeriod").orElse(0),
            vector(plant, "forcing")),
        number(problem, "alpha"),
        vector(problem, "inputMin"),
        vector(problem, "inputMax"),
        vector(problem, "inputWeights"),
        target == null ? null : new Target(vector(target, "state"), vector(target, "trim")),
        problem.has("constraints")
            ? problem.get("constraints").getAsJsonArray().asList().stream()
                .map(entry -> constraint(entry.getAsJsonObject()))
                .toList()
            : List.of(),
        vector(problem, "inputChangeMax"),
        number(problem, "timeScale"));
  }

  private static Constraint constraint(JsonObject entry) {
    return new Constraint(
        vector(entry, "state"),
        vector(entry, "input"),
        number(entry, "min"),
        number(entry, "max"),
        number(entry, "penalty"),
        "");
  }

  static JsonObject parse(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }

  static JsonElement field(JsonObject object, String key) {
    if (!object.has(key)) {
      throw new JsonParseException("\"" + key + "\" is missing");
    }
    return object.get(key);
  }

  private static OptionalDouble number(JsonObject object, String key) {
    return object.has(key) && !object.get(key).isJsonNull()
        ? OptionalDouble.of(object.get(key).getAsDouble())
        : OptionalDouble.empty();
  }

  /** Empty if absent. An infinite bound is the string "Infinity". */
  static double[] vector(JsonObject object, String key) {
    return object.has(key)
        ? object.get(key).getAsJsonArray().asList().stream()
            .mapToDouble(JsonElement::getAsDouble)
            .toArray()
        : new double[0];
  }
}
