package io.handsoff.cli.files;

import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The labels of states or inputs. */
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

  static List<String> read(Section.Value value, int count, String each)
      throws ProblemFileException {
    List<Node> items =
        value.node() instanceof Node.Items list ? list.items() : List.of(value.node());
    if (items.size() != count) {
      throw value
          .place()
          .refuse(
              "has %s but the plant has %s; give one each, as in [first, second]"
                  .formatted(Place.count(items.size(), "name"), Place.count(count, each)));
    }
    Set<String> names = new LinkedHashSet<>();
    for (Node item : items) {
      Place place = value.place().atLine(item.line());
      if (!(item instanceof Node.Scalar name) || name.isBlank() || hasControls(name.text())) {
        throw place.refuse(
            "a name is one line of text, without control characters; quote it if it has : , [ or ]");
      }
      if (!names.add(name.text())) {
        throw place.refuse(Place.quote(name.text()) + " stands twice; give each its own name");
      }
    }
    return List.copyOf(names);
  }

  /**
   * Numbers go by their position, so a table is refused that has the names in another order than
   * the problem file, its own row labels, or a table before it.
   */
  static void checkOrder(List<Numbers> tables, List<String> stateNames, List<String> inputNames)
      throws ProblemFileException {
    if (tables.isEmpty()) {
      return;
    }
    Map<Set<String>, List<String>> orders = new HashMap<>();
    for (List<String> names : List.of(comparable(stateNames), comparable(inputNames))) {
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
