package io.handsoff.cli.files;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where each field of a request was written, so that a server's refusal can point there. */
final class Sources {
  private static final Pattern ITEM = Pattern.compile("(\\w++)\\[(\\d{1,9}+)](.*+)");
  private static final Pattern INDEX = Pattern.compile("\\[(\\d{1,9}+)]");

  private final Place file;

  // Both go by the folded key.
  private final Map<String, Place> keys = new HashMap<>();
  private final Map<String, List<Place>> rows = new HashMap<>();

  private final Map<String, String> aliases = new HashMap<>();
  private final Map<String, List<UnaryOperator<String>>> origins = new HashMap<>();

  Sources(Place file) {
    this.file = file;
  }

  void add(Place key) {
    keys.put(Spelling.fold(key.key()), key);
  }

  /** A key whose rows, or matrices, may each have a line or a file of their own. */
  void add(Place key, List<Place> places) {
    add(key);
    rows.put(Spelling.fold(key.key()), places);
  }

  /** Notes that a field of the request, with all below it, was made from a key of another name. */
  void alias(String field, String key) {
    aliases.put(field, key);
  }

  /**
   * Notes where the next item of a list in the request came from.
   *
   * @param origin turns what follows the item in a field, such as {@code .max}, into a whole key
   */
  void addItem(String list, UnaryOperator<String> origin) {
    origins.computeIfAbsent(list, first -> new ArrayList<>()).add(origin);
  }

  /** The key that a field was made from, or else the field. */
  String unalias(String field) {
    Matcher item = ITEM.matcher(field);
    if (item.matches()) {
      List<UnaryOperator<String>> items = origins.getOrDefault(item.group(1), List.of());
      int index = Integer.parseInt(item.group(2));
      if (index < items.size()) {
        return items.get(index).apply(item.group(3));
      }
    }
    for (String part = field; !part.isEmpty(); part = parent(part)) {
      String key = aliases.get(part);
      if (key != null) {
        return key;
      }
    }
    return field;
  }

  /** The line of a key, or of the nearest section around it that the file has. */
  String locate(String written) {
    String key = standIn(Spelling.fold(written.replaceFirst("^(?:problem|options)\\.", "")));
    for (String part = key; !part.isEmpty(); part = parent(part)) {
      Place place = keys.get(part);
      if (place != null) {
        Matcher index = INDEX.matcher(key).region(part.length(), key.length());
        int row = index.lookingAt() ? Integer.parseInt(index.group(1)) : Integer.MAX_VALUE;
        List<Place> places = rows.getOrDefault(part, List.of());
        return (row < places.size() ? places.get(row) : place).fileAndLine();
      }
    }
    return file.fileAndLine();
  }

  /** A request lists state before states, and an absent inputMin is inputMax negated. */
  private String standIn(String key) {
    Matcher item = ITEM.matcher(key);
    if (item.matches() && item.group(1).equals("states") && keys.containsKey("state")) {
      int index = Integer.parseInt(item.group(2));
      return index == 0 || !keys.containsKey("states") ? "state" : "states[" + (index - 1) + "]";
    }
    return key.startsWith("inputmin") && !keys.containsKey("inputmin")
        ? key.replace("inputmin", "inputmax")
        : key;
  }

  private static String parent(String path) {
    return path.substring(0, Math.max(0, Math.max(path.lastIndexOf('.'), path.lastIndexOf('['))));
  }
}
