package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Constraint;
import io.handsoff.client.Group;
import io.handsoff.client.Phase;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Target;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Puts the keys that make the request's problem together, each after those that it depends on. */
final class ProblemKeys {
  private final Values values;
  private final Section top;
  private final PlantKeys model;
  private final Problem problem;
  private final long step;
  private final List<String> phaseNames;

  ProblemKeys(Values values, Section top) throws ProblemFileException {
    this.values = values;
    this.top = top;
    SeriesKeys series = new SeriesKeys(values, top);
    model = new PlantKeys(values, top, series);
    Plant plant = model.plant();
    Problem.Builder builder = boundsAndPrices(plant);
    builder.groups(new GroupKeys(values, model.inputNames()).read(top).toArray(Group[]::new));
    series.read(plant);
    builder.period(series.period(values.steps(top, "period", 1)));
    Clock clock = new Clock(values, builder.build());
    Value start = top.optional("step");
    step = start == null ? 0 : clock.step(start);
    Optional<Target> target = target(clock);
    target.ifPresent(builder::target);
    OptionalLong arrival = target.map(Target::arrivalStep).orElse(OptionalLong.empty());
    series.checkReaches(
        arrival.orElse(step + target.map(goal -> goal.window().orElse(0)).orElse(0)));
    PhaseKeys phases = new PhaseKeys(values, top, plant, clock, series);
    phaseNames = phases.names();
    problem =
        builder
            .phases(phases.phases().toArray(Phase[]::new))
            .addConstraints(constraints(clock, arrival.orElse(Long.MAX_VALUE)))
            .build();
  }

  PlantKeys model() {
    return model;
  }

  Problem problem() {
    return problem;
  }

  /** The clock at the start. */
  long step() {
    return step;
  }

  List<String> phaseNames() {
    return phaseNames;
  }

  private Problem.Builder boundsAndPrices(Plant plant) throws ProblemFileException {
    int m = plant.inputCount();
    top.required("inputMax", "give the largest input, or inf for no bound");
    top.requireOneOf("alpha", "timeScale");
    Problem.Builder builder =
        Problem.builder(plant)
            .inputMax(values.each(top, "inputMax", m, "input"))
            .inputMin(values.each(top, "inputMin", m, "input"))
            .inputWeights(values.each(top, "inputWeights", m, "input"))
            .inputChangeMax(values.each(top, "inputChangeMax", m, "input"));
    values.number(top, "alpha").ifPresent(builder::alpha);
    values.number(top, "timeScale").ifPresent(builder::timeScale);
    return builder;
  }

  private Optional<Target> target(Clock clock) throws ProblemFileException {
    Value value = top.optional("target");
    if (value == null) {
      return Optional.empty();
    }
    Section keys = values.section(value);
    return Optional.of(new TargetKeys(values, keys, model.plant(), model.outputs(), clock).read());
  }

  private List<Constraint> constraints(Clock clock, long arrival) throws ProblemFileException {
    if (model.outputs().length == 0) {
      top.forbid(
          "needs plant.c; give a row of weights on the states per output",
          "outputMin",
          "outputMax",
          "outputPenalty",
          "outputMargin",
          "outputNames");
    }
    ConstraintKeys keys = new ConstraintKeys(values, top, model.plant(), clock);
    keys.addList();
    keys.addBox("state", ConstraintKeys.identity(model.plant().stateCount()), model.stateNames());
    keys.addBox("output", model.outputs(), model.outputNames());
    keys.addWaypoints(step, arrival);
    return keys.constraints();
  }
}
