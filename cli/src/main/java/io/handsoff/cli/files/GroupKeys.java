package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Spelling;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.client.Group;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads {@code groups}, whose inputs go by name or by their number from 1. */
record GroupKeys(Values values, List<String> inputNames) {
  List<Group> read(Section top) throws ProblemFileException {
    List<Value> items = values.items(top, "groups", "[1, 2, 3]");
    // MATLAB cannot tell a list of one row from that row.
    if (!items.isEmpty() && items.stream().allMatch(item -> item.node() instanceof Node.Scalar)) {
      items = List.of(top.required("groups", "list the inputs"));
    }
    List<Group> groups = new ArrayList<>();
    Set<Integer> taken = new HashSet<>();
    for (Value item : items) {
      if (!(item.node() instanceof Node.Items list) || list.items().size() < 2) {
        throw item.refuse("a group is a list of two or more inputs, as in [[1, 2, 3]]");
      }
      int[] inputs = new int[list.items().size()];
      for (int j = 0; j < inputs.length; j++) {
        Node node = list.items().get(j);
        inputs[j] = index(new Value(node, item.place().atLine(node.line())));
        if (!taken.add(inputs[j])) {
          throw item.refuse(
              "has "
                  + inputNames.get(inputs[j])
                  + " a second time; an input is in one group, once");
        }
      }
      values.sources().add(item.place());
      values.sources().addItem("groups", field -> item.place().key());
      groups.add(Group.of(inputs));
    }
    return groups;
  }

  private int index(Value input) throws ProblemFileException {
    String word = input.word();
    if (inputNames.contains(word)) {
      return inputNames.indexOf(word);
    }
    double number = Numeral.valueOf(word);
    if (number >= 1 && number <= inputNames.size() && number == Math.rint(number)) {
      return (int) number - 1;
    }
    String meant = Numeral.isNumber(word) ? null : Spelling.meant(word, inputNames);
    throw input.refuse(
        Place.quote(word)
            + " is no input; "
            + (meant == null
                ? "give names, or numbers from 1 to "
                    + inputNames.size()
                    + ", with commas between them"
                : "did you mean " + meant + "?"));
  }
}
