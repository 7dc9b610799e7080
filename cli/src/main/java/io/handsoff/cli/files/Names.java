package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names and units of states, inputs and outputs. */
final class Names {
  private static final Pattern DECORATION =
      Pattern.compile("^d(?=.+/dt)|/dt.*| ?[\\[(].*|(?:[ _]?dot|')$");

  private Names() {}

  static List<String> numbered(String letter, int count) {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      names.add(letter.concat(Integer.toString(i)));
    }
    return List.copyOf(names);
  }

  /** As many distinct names as the usual ones, which stand where the key is absent. */
  static List<String> read(@Nullable Value value, List<String> usual, String each)
      throws ProblemFileException {
    if (value == null) {
      return usual;
    }
    Set<String> names = new LinkedHashSet<>();
    for (Node item : items(value, usual.size(), "name", each, "[first, second]")) {
      String name = one(item, value.place());
      if (!names.add(name)) {
        throw value
            .place()
            .atLine(item.line())
            .refuse(Place.quote(name) + " stands twice; give each its own name");
      }
    }
    return List.copyOf(names);
  }

  /**
   * As {@link #read}, but units may repeat or be empty, and one without brackets stands for all.
   */
  static List<String> units(@Nullable Value value, List<String> usual, String each)
      throws ProblemFileException {
    if (value == null) {
      return usual;
    }
    if (value.node() instanceof Node.Scalar && !value.word().contains(",")) {
      return Collections.nCopies(usual.size(), one(value.node(), value.place()));
    }
    List<String> units = new ArrayList<>();
    for (Node item : items(value, usual.size(), "unit", each, "[m, m/s]")) {
      boolean none = item instanceof Node.Scalar unit && (unit.isBlank() || unit.isNull());
      units.add(none ? "" : one(item, value.place()));
    }
    return List.copyOf(units);
  }

  static String one(Node node, Place place) throws ProblemFileException {
    // A list of one name is that name.
    Node item =
        node instanceof Node.Items list && list.items().size() == 1 ? list.items().get(0) : node;
    if (!(item instanceof Node.Scalar name) || name.isBlank() || hasControls(name.text())) {
      throw place
          .atLine(item.line())
          .refuse(
              "a name is one line of text, without control characters; quote it if it has : , [ or ]");
    }
    return name.text();
  }

  private static List<Node> items(Value value, int count, String noun, String each, String example)
      throws ProblemFileException {
    List<Node> items =
        value.node() instanceof Node.Items list ? list.items() : List.of(value.node());
    if (items.size() != count) {
      throw value.refuse(
          "has %s but the plant has %s; give one each, as in %s"
              .formatted(Place.count(items.size(), noun), Place.count(count, each), example));
    }
    return items;
  }

  /**
   * Numbers go by their position, so a table is refused that has the names in another order than
   * the problem file, its own row labels, or a table before it.
   */
  static void checkOrder(List<Numbers> tables, List<List<String>> known)
      throws ProblemFileException {
    if (tables.isEmpty()) {
      return;
    }
    Map<Set<String>, List<String>> orders = new HashMap<>();
    for (List<String> given : known) {
      List<String> names = comparable(given);
      orders.putIfAbsent(Set.copyOf(names), names);
    }
    for (Numbers table : tables) {
      List<List<String>> lines = new ArrayList<>(List.of(table.labels()));
      lines.addAll(table.headings());
      for (List<String> line : lines) {
        List<String> found = comparable(line);
        Set<String> distinct = Set.copyOf(found);
        if (distinct.size() < found.size() || distinct.contains("")) {
          continue;
        }
        List<String> names = orders.computeIfAbsent(distinct, first -> found);
        if (!found.equals(names)) {
          throw table
              .place()
              .refuse(
                  "is labelled %s, but numbers go by position; sort it to %s"
                      .formatted(String.join(", ", found), String.join(", ", names)));
        }
      }
    }
  }

  /** In lower case, and without units or marks of a derivative unless those tell them apart. */
  private static List<String> comparable(List<String> names) {
    List<String> plain = names.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
    List<String> bare =
        plain.stream().map(name -> DECORATION.matcher(name).replaceAll("")).toList();
    return Set.copyOf(bare).size() == bare.size() && !bare.contains("") ? bare : plain;
  }

  private static boolean hasControls(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }
}
