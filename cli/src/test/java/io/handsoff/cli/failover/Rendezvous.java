package io.handsoff.cli.failover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.cli.files.ProblemFile;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Outcome;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Step;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The spacecraft of the examples: its sampled plant, and the plan that a loop must match. */
record Rendezvous(Problem problem, double[] start, double[][] a, double[][] b, Solution plan) {
  /** The burns end at step 32. The rest shows that the loop then stays idle. */
  static final int STEPS = 50;

  static Rendezvous solvedBy(HandsoffClient client) throws ProblemFileException {
    ProblemFile file =
        ProblemFile.read(
            Path.of(System.getProperty("handsoff.root"), "examples", "rendezvous.yaml"));
    Plant sampled = client.analyze(file.problem()).plant();
    return new Rendezvous(
        file.problem(),
        file.state(),
        sampled.a(),
        sampled.b(),
        client.solve(file.problem(), file.state()));
  }

  /** One approach from the start. */
  final class Flight {
    private double[] state = start;
    private double fuel;

    double[] state() {
      return state;
    }

    void apply(double[] input) {
      double[] before = state;
      state =
          IntStream.range(0, a.length)
              .mapToDouble(i -> dot(a[i], before) + dot(b[i], input))
              .toArray();
      fuel += Arrays.stream(input).map(Math::abs).sum();
    }

    void applyFromServer(Step step) {
      assertThat(step.source()).as("%s", step).isEqualTo(Step.Source.SERVER);
      assertThat(step.command().orElseThrow().outcome()).isEqualTo(Outcome.OPTIMAL);
      apply(step.input());
    }

    void assertSpentThePlannedFuel() {
      assertSpentTheFuelOf(plan);
    }

    void assertSpentTheFuelOf(Solution expected) {
      assertThat(fuel).isCloseTo(expected.fuel().orElseThrow(), within(1e-6));
    }
  }

  private static double dot(double[] row, double[] vector) {
    return IntStream.range(0, row.length).mapToDouble(j -> row[j] * vector[j]).sum();
  }
}
