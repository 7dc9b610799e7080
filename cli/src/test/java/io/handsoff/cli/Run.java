package io.handsoff.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import io.handsoff.cli.console.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What a command printed, and how it ended. */
record Run(int exit, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("handsoff.root"));
  static final Path SADDLE = example("saddle");
  static final Path RENDEZVOUS = example("rendezvous");

  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();

  static Path example(String name) {
    return ROOT.resolve("examples").resolve(name + ".yaml");
  }

  /** Runs the command line in this JVM. */
  static Run handsoff(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.run(
            new Console(new PrintWriter(out), new PrintWriter(err), false),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(exit, out.toString(), err.toString());
  }

  List<JsonObject> jsonLines() {
    return out.lines().map(line -> STRICT.fromJson(line, JsonObject.class)).toList();
  }

  JsonObject json() {
    if (out.lines().count() != 1) {
      throw new AssertionError("not one line of JSON: " + this);
    }
    return jsonLines().get(0);
  }

  double number(String key) {
    return at(key).getAsDouble();
  }

  double[] vector(String key) {
    return at(key).getAsJsonArray().asList().stream()
        .mapToDouble(JsonElement::getAsDouble)
        .toArray();
  }

  double[][] matrix(String key) {
    return STRICT.fromJson(at(key), double[][].class);
  }

  /** A key may be a path, such as {@code estimate.load}. */
  private JsonElement at(String key) {
    JsonElement found = json();
    for (String name : key.split("\\.", -1)) {
      found = found.getAsJsonObject().get(name);
    }
    return found;
  }
}
