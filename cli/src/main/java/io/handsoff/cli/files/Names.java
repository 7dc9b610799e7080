package io.handsoff.cli.files;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The labels of states or inputs. */
final class Names {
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

  /** Numbers go by their position, so a table that has the names in another order is refused. */
  static void checkOrder(Numbers table, List<String> stateNames, List<String> inputNames)
      throws ProblemFileException {
    List<String> headings = comparable(table.headings());
    List<String> labels = comparable(table.labels());
    for (List<String> names : List.of(comparable(stateNames), comparable(inputNames), labels)) {
      for (List<String> found : List.of(headings, labels)) {
        if (!found.equals(names)
            && found.size() == names.size()
            && Set.copyOf(found).equals(Set.copyOf(names))) {
          throw table
              .place()
              .refuse(
                  "is labelled %s, but numbers go by position; sort it to %s"
                      .formatted(String.join(", ", found), String.join(", ", names)));
        }
      }
    }
  }

  private static List<String> comparable(List<String> names) {
    return names.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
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
