package io.handsoff.cli.files;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Spelling;
import io.handsoff.cli.files.yaml.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One mapping of a problem file, in which every key is known and stands once. */
final class Section {
  static final String TOP = "";

  /** The keys of each section. They are the users' data: add to them, but never take one away. */
  static final Map<String, List<String>> KEYS =
      Map.of(
          TOP,
          List.of(
              "plant",
              "alpha",
              "timeScale",
              "inputMin",
              "inputMax",
              "inputWeights",
              "inputChangeMax",
              "stateMin",
              "stateMax",
              "statePenalty",
              "constraints",
              "target",
              "state",
              "previousInput",
              "states",
              "transform",
              "sensors",
              "estimate",
              "truth",
              "leastInput",
              "loadMovesTrim",
              "stateNames",
              "inputNames",
              "parameters",
              "$schema"),
          "plant",
          List.of("time", "samplePeriod", "a", "b", "forcing"),
          "target",
          List.of("state", "trim", "outputMatrix", "outputs", "arrivalStep", "arrivalTime"),
          "constraints",
          List.of("state", "input", "min", "max", "penalty", "name"),
          "sensors",
          List.of("c", "noise", "inputNoise", "actuatorError", "stateNoise", "loadDrift"),
          "estimate",
          List.of("state", "load", "spread", "loadSpread", "covariance"),
          "truth",
          List.of("a", "b", "forcing"));

  /** MATLAB and JavaScript write infinity as null in JSON, so a null bound is not an unset one. */
  private static final Set<String> BOUNDS = Set.of("inputMin", "inputMax", "stateMin", "stateMax");

  /** A key's value, and the place of the key. */
  record Value(Node node, Place place) {}

  private final Place place;
  private final Map<String, Value> values = new HashMap<>();

  Section(Value mapping) throws ProblemFileException {
    place = mapping.place();
    List<String> keys = KEYS.getOrDefault(name(), List.of());
    if (!(mapping.node() instanceof Node.Fields fields)) {
      throw place
          .atLine(mapping.node().line())
          .refuse("expected lines of \"key: value\", with the keys " + listed(keys));
    }
    for (Node.Entry entry : fields.entries()) {
      Place at = place.atLine(entry.key().line());
      String key = find(entry.key().text(), keys);
      if (key == null) {
        String written = entry.key().text();
        throw at.refuse("unknown key " + Place.quote(written) + "; " + advice(written, keys));
      }
      Value earlier = values.put(key, new Value(entry.value(), at.under(key)));
      if (earlier != null) {
        throw at.under(key)
            .refuse("repeats the key on line " + earlier.place().line() + "; keep one of the two");
      }
      if (entry.value() instanceof Node.Scalar scalar && scalar.isBlank()) {
        throw at.under(key)
            .refuse("has no value; give one, indent what belongs under it, or delete the key");
      }
    }
  }

  /** The value, unless the key is absent, null or an empty list. */
  @Nullable Value optional(String key) {
    Value value = values.get(key);
    boolean unset =
        value == null
            || (value.node() instanceof Node.Scalar scalar
                && scalar.isNull()
                && !BOUNDS.contains(key))
            || (value.node() instanceof Node.Items list && list.items().isEmpty());
    return unset ? null : value;
  }

  static boolean mayBeInfinite(String key) {
    return BOUNDS.contains(key) || key.equals("inputChangeMax") || key.equals("statePenalty");
  }

  /** Refuses two keys that say the same thing in different ways. */
  void requireOneOf(String key, String other) throws ProblemFileException {
    Value second = optional(other);
    if (second != null && optional(key) != null) {
      throw second.place().refuse("stands instead of " + key + "; keep one of the two");
    }
  }

  /** Without the index of an item in a list. */
  private String name() {
    return place.key().replaceFirst("\\[.*", "");
  }

  Value required(String key, String remedy) throws ProblemFileException {
    Value value = optional(key);
    if (value == null) {
      Value empty = values.get(key);
      throw (empty == null ? place.under(key) : empty.place()).refuse("missing; " + remedy);
    }
    return value;
  }

  private static @Nullable String find(String written, List<String> keys) {
    String folded = Spelling.fold(written);
    for (String key : keys) {
      if (Spelling.fold(key).equals(folded)) {
        return key;
      }
    }
    return null;
  }

  private String advice(String written, List<String> keys) {
    if (written.startsWith("//") || written.startsWith("/*")) {
      return "a comment starts with #";
    }
    if (written.contains(":") || written.contains("=")) {
      return "write \"key: value\", with a colon and a space";
    }
    if (written.matches("\\d.*")) {
      return "if it is the end of a number, write decimals with a point";
    }
    String meant = Spelling.meant(written, keys);
    for (String section : List.of(TOP, "plant", "target", "sensors", "estimate", "constraints")) {
      List<String> others = KEYS.getOrDefault(section, List.of());
      String key = find(written, others);
      key = key == null && meant == null ? Spelling.meant(written, others) : key;
      if (key != null && !section.equals(name())) {
        return key
            + (section.equals(TOP)
                ? " belongs at the top level, not indented"
                : " belongs under " + section + ", indented");
      }
    }
    return meant == null ? "the keys here are " + listed(keys) : "did you mean " + meant + "?";
  }

  private static String listed(List<String> keys) {
    return String.join(", ", keys.stream().filter(key -> !key.startsWith("$")).toList());
  }
}
