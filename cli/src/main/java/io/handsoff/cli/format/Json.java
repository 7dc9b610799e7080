package io.handsoff.cli.format;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.OptionalDouble;

/** The parts of what {@code --json} prints. Its keys are the field names of the wire contract. */
public final class Json {
  private Json() {}

  /** Starts the line about a problem file. */
  public static JsonObject about(Path file) {
    JsonObject json = new JsonObject();
    json.addProperty("file", file.toString());
    return json;
  }

  /** JSON has no infinity or NaN. As in the JSON form of Protocol Buffers, they are strings. */
  public static JsonElement number(double value) {
    return Double.isFinite(value)
        ? new JsonPrimitive(value + 0.0)
        : new JsonPrimitive(Double.toString(value));
  }

  /** A number that does not exist has no key. */
  public static void add(JsonObject json, String key, OptionalDouble value) {
    value.ifPresent(present -> json.add(key, number(present)));
  }

  public static JsonArray vector(double[] values) {
    JsonArray json = new JsonArray();
    Arrays.stream(values).forEach(value -> json.add(number(value)));
    return json;
  }

  public static JsonArray texts(Collection<String> texts) {
    JsonArray json = new JsonArray();
    texts.forEach(json::add);
    return json;
  }

  public static JsonArray matrix(double[][] rows) {
    JsonArray json = new JsonArray();
    Arrays.stream(rows).forEach(row -> json.add(vector(row)));
    return json;
  }
}
