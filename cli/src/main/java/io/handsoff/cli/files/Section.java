package io.handsoff.cli.files;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One mapping of a problem file, in which every key is known and stands once. */
final class Section {
  /** A key's value, and the place of the key. */
  record Value(Node node, Place place) {
    /** The text of a scalar; empty for a list or a mapping. */
    String word() {
      return node instanceof Node.Scalar scalar ? scalar.text() : "";
    }

    ProblemFileException refuse(String reason) {
      return place.refuse(reason);
    }
  }

  private final Place place;
  private final Map<String, Value> values = new HashMap<>();

  Section(Value mapping) throws ProblemFileException {
    place = mapping.place();
    String name = nameOf(place.key());
    if (!(mapping.node() instanceof Node.Fields fields)) {
      throw place
          .atLine(mapping.node().line())
          .refuse("expected lines of \"key: value\", with the keys " + Keys.listed(name));
    }
    for (Node.Entry entry : fields.entries()) {
      Place at = place.atLine(entry.key().line());
      String written = entry.key().text();
      String key = Keys.find(written, name);
      if (key == null) {
        throw at.refuse(
            "unknown key " + Place.quote(written) + "; " + Keys.adviceOn(written, name));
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

  /** The last key of a path, without the index of an item: norm for constraints[1].norm[0]. */
  static String nameOf(String path) {
    String last = path.substring(path.lastIndexOf('.') + 1);
    return last.endsWith("]") ? last.substring(0, last.indexOf('[')) : last;
  }

  Place place() {
    return place;
  }

  /**
   * The value, unless the key is absent, null or an empty list. MATLAB and JavaScript write
   * infinity as null in JSON, so a null bound is not an unset one.
   */
  @Nullable Value optional(String key) {
    Value value = values.get(key);
    boolean unset =
        value == null
            || (value.node() instanceof Node.Scalar scalar && scalar.isNull() && !Keys.isBound(key))
            || (value.node() instanceof Node.Items list && list.items().isEmpty());
    return unset ? null : value;
  }

  Value required(String key, String remedy) throws ProblemFileException {
    Value value = optional(key);
    if (value == null) {
      Value empty = values.get(key);
      throw (empty == null ? place.under(key) : empty.place()).refuse("missing; " + remedy);
    }
    return value;
  }

  boolean hasAny(String... keys) {
    return Arrays.stream(keys).anyMatch(key -> optional(key) != null);
  }

  /** Refuses any of the others beside a key that says the same thing in another way. */
  void requireOneOf(String key, String... others) throws ProblemFileException {
    if (hasAny(key)) {
      forbid("stands instead of " + key + "; keep one of the two", others);
    }
  }

  /** Refuses the first of these keys that is given. */
  void forbid(String reason, String... keys) throws ProblemFileException {
    for (String key : keys) {
      Value value = optional(key);
      if (value != null) {
        throw value.refuse(reason);
      }
    }
  }
}
