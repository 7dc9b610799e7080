package io.handsoff.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a problem's phases make of each step. A forecast has a phase for every step, so those of one
 * step are looked up, and only the longer ones are searched.
 */
final class Schedule {
  private final Phase base;
  private final List<Phase> phases;
  private final int period;

  // Each holds indexes of phases.
  private final Map<Long, List<Integer>> once = new HashMap<>();
  private final Map<Long, List<Integer>> oncePerPeriod = new HashMap<>();
  private final List<Integer> longer = new ArrayList<>();

  Schedule(Problem problem) {
    Plant plant = problem.plant();
    // A lower bound that is not given follows the upper bound of each step.
    this.base =
        Phase.during(Steps.from(0))
            .withA(plant.a())
            .withB(plant.b())
            .withForcing(plant.forcing())
            .withInputMin(
                problem.wire().getInputMinCount() > 0 ? problem.inputMin() : new double[0])
            .withInputMax(problem.inputMax())
            .withInputWeights(problem.inputWeights());
    this.phases = problem.phases();
    this.period = problem.period();
    for (int i = 0; i < phases.size(); i++) {
      placeOf(phases.get(i).steps()).add(i);
    }
  }

  private List<Integer> placeOf(Steps steps) {
    if (steps.last().orElse(-1) != steps.first()) {
      return longer;
    }
    return steps.repeats() && period > 0
        ? oncePerPeriod.computeIfAbsent(steps.first() % period, step -> new ArrayList<>())
        : once.computeIfAbsent(steps.first(), step -> new ArrayList<>());
  }

  Phase at(long step) {
    var now = base.wire().toBuilder().setSteps(Steps.at(step).wire());
    Stream.of(
            once.getOrDefault(step, List.of()),
            oncePerPeriod.getOrDefault(step % Math.max(period, 1), List.of()),
            longer)
        .flatMap(List::stream)
        .filter(i -> phases.get(i).steps().contains(step, period))
        .sorted()
        .forEach(i -> overlay(now, phases.get(i).wire()));
    if (now.getInputMinCount() == 0) {
      now.getInputMaxList().forEach(max -> now.addInputMin(0 - max));
    }
    return new Phase(now.build());
  }

  private static void overlay(io.handsoff.v1.Phase.Builder now, io.handsoff.v1.Phase phase) {
    // Only the fields that are not empty are listed.
    phase
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (field.isRepeated()) {
                now.setField(field, value);
              }
            });
  }
}
