package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Phase;
import io.handsoff.client.Plant;
import io.handsoff.client.Steps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Reads {@code phases}. They follow those of a series, and so hold where the two overlap. */
final class PhaseKeys {
  /** What a phase or a series can change. */
  static final List<String> VARYING =
      List.of("a", "b", "forcing", "inputMin", "inputMax", "inputWeights");

  private final Values values;
  private final Plant plant;
  private final Clock clock;
  private final List<Phase> phases;
  private final List<String> names;

  PhaseKeys(Values values, Section top, Plant plant, Clock clock, SeriesKeys series)
      throws ProblemFileException {
    this.values = values;
    this.plant = plant;
    this.clock = clock;
    phases = new ArrayList<>(series.phases(clock));
    names = new ArrayList<>(Collections.nCopies(phases.size(), ""));
    if (!top.hasAny("phases") && !phases.isEmpty()) {
      values.sources().alias("phases", "series");
    }
    boolean warned = false;
    for (Value item : values.items(top, "phases", "{from: 60, until: 120, inputMax: 0}")) {
      Section keys = values.section(item);
      phases.add(phase(keys));
      names.add(values.name(keys, ""));
      values.sources().addItem("phases", field -> item.place().key() + Clock.keyOf(keys, field));
      if (!warned && clock.cutsAStep(keys)) {
        values.warn(
            item.place(),
            "begins or ends inside a step; a phase has the steps that start in it, here from step "
                + phases.get(phases.size() - 1).steps().first());
        warned = true;
      }
    }
  }

  List<Phase> phases() {
    return phases;
  }

  /** Of each phase; empty text where it has none. */
  List<String> names() {
    return List.copyOf(names);
  }

  private Phase phase(Section keys) throws ProblemFileException {
    Steps steps =
        clock
            .span(keys)
            .orElseThrow(
                () -> keys.place().refuse("does not say when; give from and until, or steps"));
    if (VARYING.stream().noneMatch(keys::hasAny)) {
      throw keys.place().refuse("changes nothing; give " + String.join(", ", VARYING));
    }
    PlantKeys.forbidMatricesOnOrbit(plant, keys);
    int states = plant.stateCount();
    int inputs = plant.inputCount();
    Numbers a = values.optional(keys, "a", Shape.square(states));
    Numbers b = values.optional(keys, "b", Shape.likeB(states, inputs));
    return Phase.during(steps)
        .withA(a == null ? new double[0][] : a.matrix())
        .withB(b == null ? new double[0][] : b.matrix())
        .withForcing(values.vector(keys, "forcing", states, "state"))
        .withInputMin(values.each(keys, "inputMin", inputs, "input"))
        .withInputMax(values.each(keys, "inputMax", inputs, "input"))
        .withInputWeights(values.each(keys, "inputWeights", inputs, "input"));
  }
}
