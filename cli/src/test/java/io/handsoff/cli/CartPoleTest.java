package io.handsoff.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.cli.files.ProblemFile;
import io.handsoff.client.ControlSession;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Problem;
import io.handsoff.server.HandsoffServer;
import java.time.Duration;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Flies the example on the nonlinear equations, with masses and a length 15% above the model's. */
class CartPoleTest {
  private static final double LARGER = 1.15;
  private static final int STEPS = 1000;
  private static final double FALLEN = Math.PI / 2;

  private ProblemFile example;

  /** A cart with a point mass on a light rod, whose sizes are the example's times a factor. */
  private record CartPole(double factor, double force) implements FirstOrderDifferentialEquations {
    @Override
    public int getDimension() {
      return 4;
    }

    @Override
    public void computeDerivatives(double time, double[] x, double[] rate) {
      double cart = factor;
      double bob = 0.3 * factor;
      double length = 0.5 * factor;
      double sin = Math.sin(x[1]);
      double cos = Math.cos(x[1]);
      rate[0] = x[2];
      rate[1] = x[3];
      rate[2] =
          (force + bob * sin * (length * x[3] * x[3] - 9.81 * cos)) / (cart + bob * sin * sin);
      rate[3] = (9.81 * sin - cos * rate[2]) / length;
    }
  }

  private record Flight(double largestAngle, double[] end) {}

  @BeforeEach
  void read() throws Exception {
    example = ProblemFile.read(Run.example("cart-pole-limited"));
  }

  @Test
  void theExampleIsTheseEquationsLinearised() {
    double small = 1e-6;
    double[] leaning = new double[4];
    double[] pushed = new double[4];
    new CartPole(1, 0).computeDerivatives(0, new double[] {0, small, 0, 0}, leaning);
    new CartPole(1, 1).computeDerivatives(0, new double[4], pushed);

    for (int i = 0; i < 4; i++) {
      assertThat(example.problem().plant().a()[i][1]).isCloseTo(leaning[i] / small, within(1e-6));
      assertThat(example.problem().plant().b()[i][0]).isCloseTo(pushed[i], within(1e-12));
    }
  }

  @Test
  void withItsLimitThePoleStaysUpAndTheCartArrives() throws Exception {
    Flight flight = fly(example.problem());

    assertThat(example.state()).containsExactly(2, 0, 0, 0);
    assertThat(flight.largestAngle()).isLessThan(0.2);
    assertThat(flight.end()).containsExactly(new double[4], within(0.01));
  }

  @Test
  void withoutItThePoleFalls() throws Exception {
    assertThat(fly(example.problem().toBuilder().constraints().build()).largestAngle())
        .isGreaterThan(FALLEN);
  }

  private Flight fly(Problem problem) throws Exception {
    double period = problem.plant().samplePeriod();
    double[] state = example.state();
    double largestAngle = 0;
    try (HandsoffServer server = HandsoffServer.embedded();
        HandsoffClient client = HandsoffClient.connect("127.0.0.1:" + server.port());
        ControlSession session =
            client.openSession(
                problem, LoopSettings.DEFAULT.withStepBudget(Duration.ofSeconds(30)))) {
      for (int k = 0; k < STEPS && largestAngle <= FALLEN; k++) {
        CartPole truth = new CartPole(LARGER, session.step(state).input()[0]);
        new ClassicalRungeKuttaIntegrator(period / 4).integrate(truth, 0, state, period, state);
        largestAngle = Math.max(largestAngle, Math.abs(state[1]));
      }
    }
    return new Flight(largestAngle, state);
  }
}
