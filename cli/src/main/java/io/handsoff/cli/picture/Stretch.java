package io.handsoff.cli.picture;

import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Phase;
import io.handsoff.client.Steps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Steps in a row, from {@code first} to before {@code end}, in which a phase holds. */
record Stretch(String name, int colour, int first, int end) {
  /** More phases without a name than this are a forecast or a plant, and are not shown. */
  private static final int MOST_UNNAMED = 4;

  /** More stretches than this would only tint the whole picture. */
  private static final int MOST = 200;

  /** Colours that the first curves of a panel do not have. */
  private static final int[] COLOURS = {4, 3, 5, 2};

  /** Those within so many steps from the start. */
  static List<Stretch> of(Scenario scenario, int steps) {
    List<Phase> phases = scenario.problem().phases();
    List<String> given = scenario.phaseNames();
    boolean few = given.stream().filter(String::isEmpty).count() <= MOST_UNNAMED;
    Map<String, Integer> colours = new HashMap<>();
    List<Stretch> stretches = new ArrayList<>();
    for (int i = 0; i < phases.size() && stretches.size() <= MOST; i++) {
      if (few || !given.get(i).isEmpty()) {
        String name = given.get(i).isEmpty() ? "phases[" + i + "]" : given.get(i);
        colours.putIfAbsent(name, COLOURS[colours.size() % COLOURS.length]);
        Steps when = phases.get(i).steps();
        int period = scenario.problem().period();
        BitSet holds = new BitSet();
        IntStream.range(0, steps)
            .filter(k -> when.contains(scenario.step() + k, period))
            .forEach(holds::set);
        for (int k = holds.nextSetBit(0); k >= 0; k = holds.nextSetBit(holds.nextClearBit(k))) {
          stretches.add(new Stretch(name, colours.get(name), k, holds.nextClearBit(k)));
        }
      }
    }
    return stretches.size() <= MOST ? stretches : List.of();
  }
}
