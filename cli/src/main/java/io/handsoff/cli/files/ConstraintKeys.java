package io.handsoff.cli.files;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.cli.files.yaml.Node;
import io.handsoff.client.Constraint;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code constraints}, and adds one for each state that has a minimum or a maximum. */
record ConstraintKeys(Values values, Section top, List<String> stateNames, int inputs) {
  List<Constraint> read() throws ProblemFileException {
    List<Constraint> constraints = new ArrayList<>();
    Value list = top.optional("constraints");
    if (list != null) {
      if (!(list.node() instanceof Node.Items items)) {
        throw list.place().refuse("expected a list, with lines such as - {state: [1, -1], max: 2}");
      }
      values.sources().add(list.place());
      for (Node item : items.items()) {
        Size.checkNumbers(constraints.size() + 1, stateNames.size() + inputs, list.place());
        String key = "constraints[" + constraints.size() + "]";
        constraints.add(general(new Value(item, new Place(list.place().file(), item.line(), key))));
      }
    }
    addBox(constraints);
    return constraints;
  }

  private Constraint general(Value value) throws ProblemFileException {
    Section keys = values.section(value);
    if (keys.optional("state") == null && keys.optional("input") == null) {
      throw value.place().refuse("limits nothing; give state, input or both, as lists of weights");
    }
    if (keys.optional("min") == null && keys.optional("max") == null) {
      throw value.place().refuse("has no bound; give min, max or both");
    }
    Value name = keys.optional("name");
    return Constraint.on(
            values.vector(keys, "state", stateNames.size(), "state"),
            values.vector(keys, "input", inputs, "input"))
        .withMin(values.limit(keys, "min", NEGATIVE_INFINITY))
        .withMax(values.limit(keys, "max", POSITIVE_INFINITY))
        .withPenalty(values.limit(keys, "penalty", POSITIVE_INFINITY))
        .withName(name == null ? "" : Names.read(name, 1, "constraint").get(0));
  }

  private void addBox(List<Constraint> constraints) throws ProblemFileException {
    int states = stateNames.size();
    double[] min = values.each(top, "stateMin", states, "state");
    double[] max = values.each(top, "stateMax", states, "state");
    double[] penalty = values.each(top, "statePenalty", states, "state");
    Value priced = top.optional("statePenalty");
    if (priced != null && min.length + max.length == 0) {
      throw priced.place().refuse("prices nothing; give stateMin or stateMax too");
    }
    for (int i = 0; i < states; i++) {
      double low = min.length == 0 ? NEGATIVE_INFINITY : min[i];
      double high = max.length == 0 ? POSITIVE_INFINITY : max[i];
      if (low == NEGATIVE_INFINITY && high == POSITIVE_INFINITY) {
        continue;
      }
      String field = "constraints[" + constraints.size() + "]";
      String index = "[" + i + "]";
      values.sources().alias(field + ".min", "stateMin" + index);
      values.sources().alias(field + ".max", "stateMax" + index);
      values.sources().alias(field + ".penalty", "statePenalty" + index);
      values.sources().alias(field, (high == POSITIVE_INFINITY ? "stateMin" : "stateMax") + index);
      double[] row = new double[states];
      row[i] = 1;
      constraints.add(
          Constraint.onState(row)
              .withMin(low)
              .withMax(high)
              .withPenalty(penalty.length == 0 ? POSITIVE_INFINITY : penalty[i])
              .withName(stateNames.get(i)));
    }
  }
}
