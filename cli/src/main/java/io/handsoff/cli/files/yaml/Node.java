package io.handsoff.cli.files.yaml;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A YAML or JSON value, with the line on which it starts. Scalars stay text. */
public sealed interface Node {
  int line();

  /**
   * A word, a number or a passage of text.
   *
   * @param written the text with the line breaks that YAML folds away, since they may end rows
   */
  record Scalar(String text, String written, boolean quoted, int line) implements Node {
    public boolean isBlank() {
      return text.isBlank();
    }

    public boolean isNull() {
      return !quoted && (text.equals("~") || text.equalsIgnoreCase("null"));
    }
  }

  /**
   * A list.
   *
   * @param written the source of a list that YAML splits in the wrong places, such as [0 1; 1, 0]
   */
  record Items(List<Node> items, @Nullable String written, int line) implements Node {}

  /** The entries in their order, repeated keys included. */
  record Fields(List<Entry> entries, int line) implements Node {}

  record Entry(Scalar key, Node value) {}
}
