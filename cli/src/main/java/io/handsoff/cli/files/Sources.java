package io.handsoff.cli.files;

import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where each field of a request was written, so that a server's refusal can point there. */
final class Sources {
  private final Place file;
  private final Map<String, Place> keys = new HashMap<>();
  private final Map<String, List<Place>> rows = new HashMap<>();
  private final Map<String, String> aliases = new HashMap<>();

  Sources(Place file) {
    this.file = file;
  }

  void add(Place key) {
    keys.put(Spelling.fold(key.key()), key);
  }

  void add(Place key, Numbers numbers) {
    add(key);
    List<Place> places = new ArrayList<>();
    for (Numbers.Row row : numbers.rows()) {
      places.add(row.place());
    }
    rows.put(Spelling.fold(key.key()), places);
  }

  /** Notes that a field of the request was made from a key of another name. */
  void alias(String field, String key) {
    aliases.put(field, key);
  }

  /** The key that a field was made from, or else the field. */
  String unalias(String field) {
    for (String part = field; !part.isEmpty(); part = part.replaceFirst("[.\\[]?[^.\\[]*$", "")) {
      String key = aliases.get(part);
      if (key != null) {
        return key;
      }
    }
    return field;
  }

  String locate(String field) {
    Matcher item = Pattern.compile("constraints\\[\\d++]").matcher(field);
    if (item.find()) {
      Place whole = keys.getOrDefault(item.group(), file);
      String part = field.substring(item.end()).replaceFirst("\\[.*", "");
      return keys.getOrDefault(item.group() + part, whole).fileAndLine();
    }
    Matcher parts =
        Pattern.compile("(?:problem\\.|options\\.)?([\\w.]*+)(?:\\[(\\d{1,9})])?").matcher(field);
    if (!parts.lookingAt()) {
      return file.fileAndLine();
    }
    String key = Spelling.fold(parts.group(1));
    int index = parts.group(2) == null ? -1 : Integer.parseInt(parts.group(2));
    // A request lists state first, then states.
    if (key.equals("states") && keys.containsKey("state")) {
      key = index == 0 || !keys.containsKey("states") ? "state" : key;
      index--;
    }
    List<Place> places = rows.getOrDefault(key, List.of());
    if (index >= 0 && index < places.size()) {
      return places.get(index).fileAndLine();
    }
    // An absent inputMin is inputMax negated; any other absent key is its section's to answer for.
    String standIn = key.equals("inputmin") ? "inputmax" : key.replaceFirst("\\..*", "");
    return keys.getOrDefault(key, keys.getOrDefault(standIn, file)).fileAndLine();
  }
}
