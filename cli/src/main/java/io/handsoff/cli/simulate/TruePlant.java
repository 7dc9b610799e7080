package io.handsoff.cli.simulate;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Trajectory;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Phase;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Target;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plant that is flown: the model, with what the file says under {@code truth}.
 *
 * @param linear its discrete steps, which also predict its coasts
 */
record TruePlant(Dynamics linear, Motion motion) {
  static TruePlant of(HandsoffClient client, Scenario scenario, Dynamics model) {
    Problem problem =
        scenario
            .loop()
            .truth()
            .map(plant -> with(plant, scenario.problem()))
            .orElse(scenario.problem());
    Dynamics linear =
        scenario.loop().truth().isEmpty() ? model : sampled(client, scenario, problem);
    return new TruePlant(
        linear,
        scenario.loop().trueErrors().nonlinear()
            ? new TwoBody(problem, scenario.step(), k -> problem.at(scenario.step() + k).forcing())
            : (k, state, input) -> linear.at(k).next(state, input));
  }

  /**
   * A problem that asks nothing of the true plant, which may be past steering. What sets that plant
   * apart from the model is added in every phase, so that a forecast does not hide it.
   */
  private static Problem with(Plant truth, Problem model) {
    Plant plant = model.plant();
    double[][] forcing = {truth.forcing()};
    double[][] modelled = {plant.forcing()};
    Phase[] phases =
        model.phases().stream()
            .filter(phase -> phase.a().length + phase.b().length + phase.forcing().length > 0)
            .map(
                phase ->
                    Phase.during(phase.steps())
                        .withA(shifted(phase.a(), truth.a(), plant.a()))
                        .withB(shifted(phase.b(), truth.b(), plant.b()))
                        .withForcing(
                            shifted(new double[][] {phase.forcing()}, forcing, modelled)[0]))
            .toArray(Phase[]::new);
    return Problem.builder(truth)
        .inputMax(1)
        .period(model.period())
        .phases(phases)
        .target(Target.ofWindow(1))
        .build();
  }

  /** Adds the truth less the model, in place. */
  private static double[][] shifted(double[][] rows, double[][] truth, double[][] model) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] += truth[i][j] - model[i][j];
      }
    }
    return rows;
  }

  /**
   * Older servers sample only plants that they could steer. So the forcing goes as one more input,
   * and the model's inputs go too, in case one of the true ones has failed.
   */
  private static DiscretePlant constant(HandsoffClient client, Plant plant, double[][] modelled) {
    if (!plant.isContinuous()) {
      return DiscretePlant.of(plant);
    }
    double[][] b = plant.b();
    double[][] spare = Arrays.deepEquals(b, modelled) ? new double[b.length][0] : modelled;
    double[] forcing = plant.forcing();
    double[][] columns =
        IntStream.range(0, b.length)
            .mapToObj(i -> Stream.of(b[i], new double[] {forcing[i]}, spare[i]))
            .map(parts -> parts.flatMapToDouble(DoubleStream::of).toArray())
            .toArray(double[][]::new);
    Plant wide = Plant.continuous(plant.a(), columns, plant.samplePeriod());
    Plant discrete = client.analyze(Problem.builder(wide).inputMax(1).build()).plant();
    int inputs = plant.inputCount();
    return new DiscretePlant(
        discrete.a(),
        Arrays.stream(discrete.b()).map(row -> Arrays.copyOf(row, inputs)).toArray(double[][]::new),
        Trajectory.column(discrete.b(), inputs));
  }

  private static Dynamics sampled(HandsoffClient client, Scenario scenario, Problem truth) {
    try {
      Plant plant = truth.plant();
      if (truth.phases().isEmpty() && plant.orbit().isEmpty() && !plant.isImpulsive()) {
        DiscretePlant constant = constant(client, plant, scenario.problem().plant().b());
        return k -> constant;
      }
      Dynamics dynamics = Dynamics.of(client, truth, scenario.step());
      dynamics.at(0); // So that a refusal comes here, where it can be blamed on the truth.
      return dynamics;
    } catch (InvalidRequestException refusal) {
      throw Failure.refused(scenario.locate("truth") + ": truth", refusal);
    }
  }
}
