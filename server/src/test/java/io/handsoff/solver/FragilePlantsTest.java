package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.continuous;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** At the edge of double precision, an answer is right for the data as given, or it is declined. */
class FragilePlantsTest {
  private static final double[][] SLOW_SPIRAL = Matrices.scaled(1.002, rotation(0.1));

  /** Plants whose modes are all anti-stable, from harmless at a severity of 0 to hopeless at 1. */
  enum Family {
    OSCILLATOR_NEAR_HALF_ITS_PERIOD,
    HUGE_MODE_BESIDE_A_SPIRAL,
    FAST_POLE_SAMPLED_SLOWLY,
    TWIN_POLES_WITH_ONE_INPUT,
    INPUT_THAT_NEARLY_MISSES_A_MODE,
    INTEGRATORS_IN_SKEWED_COORDINATES,
    TWIN_OSCILLATORS_WITH_ONE_INPUT;

    Plant draw(double severity, Random random) {
      double tiny = Math.pow(10, -17 * severity);
      double pole = random.nextDouble(1, 1.3);
      double rate = (1 + random.nextInt(4)) * Math.PI * (1 + 0.1 * tiny);
      double coupling = random.nextBoolean() ? 0 : random.nextGaussian();
      return switch (this) {
        case OSCILLATOR_NEAR_HALF_ITS_PERIOD ->
            continuous(rows(of(0, 1), of(-rate * rate, 0)), rows(of(0), of(1)), 1);
        case HUGE_MODE_BESIDE_A_SPIRAL ->
            turned(
                discrete(
                    beside(2 / tiny, coupling, SLOW_SPIRAL), rows(of(1, 0), of(0, 1), of(0, 0))),
                random);
        case FAST_POLE_SAMPLED_SLOWLY ->
            turned(
                continuous(
                    beside(38 * severity, coupling, rows(of(0.002, -0.3), of(0.3, 0.002))),
                    rows(of(1, 0), of(0, 1), of(0, 0)),
                    1),
                random);
        case TWIN_POLES_WITH_ONE_INPUT ->
            turned(
                discrete(rows(of(pole, 0), of(0, pole + 0.2 * tiny)), rows(of(1), of(0.7))),
                random);
        case INPUT_THAT_NEARLY_MISSES_A_MODE ->
            turned(discrete(rows(of(pole, coupling), of(0, 1.4)), rows(of(1), of(tiny))), random);
        case INTEGRATORS_IN_SKEWED_COORDINATES ->
            in(
                rows(of(1, 1, 0.3), of(1, 1 + Math.cbrt(tiny), 0.3), of(0.2, coupling, 1)),
                continuous(
                    rows(of(0, 1, 0), of(0, 0, 1), of(0, 0, 0)), rows(of(0), of(0), of(1)), 0.5));
        case TWIN_OSCILLATORS_WITH_ONE_INPUT ->
            continuous(
                rows(of(0, 1, 0, 0), of(-pole, 0, 0, 0), of(0, 0, 0, 1), of(0, 0, -pole - tiny, 0)),
                rows(of(0), of(1), of(0), of(1)),
                0.7);
      };
    }
  }

  private static double[][] rotation(double angle) {
    return rows(of(Math.cos(angle), -Math.sin(angle)), of(Math.sin(angle), Math.cos(angle)));
  }

  private static double[][] beside(double pole, double coupling, double[][] pair) {
    return rows(
        of(pole, coupling, 0), Vectors.joined(of(0), pair[0]), Vectors.joined(of(0), pair[1]));
  }

  /** Half of the time, with the first two states mixed. */
  private static Plant turned(Plant plant, Random random) {
    double[][] turn = rotation(random.nextBoolean() ? 0 : random.nextDouble());
    double[][] t = Matrices.identity(plant.a().length);
    System.arraycopy(turn[0], 0, t[0], 0, 2);
    System.arraycopy(turn[1], 0, t[1], 0, 2);
    return in(t, plant);
  }

  private static Plant in(double[][] t, Plant plant) {
    double[][] inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(t)).getData();
    return new Plant(
        Matrices.product(FREE, t, plant.a(), inverse),
        Matrices.product(FREE, t, plant.b()),
        plant.time(),
        plant.samplePeriod());
  }

  /** Fails on a wrong answer from either engine. Returns how many of them gave a plan. */
  static int rightOrDeclined(Problem problem, double... state) {
    int answered = 0;
    Map<Integer, Double> exact = new HashMap<>();
    int arrival = problem.target() == null ? 0 : (int) problem.target().arrival().orElseThrow();
    for (EngineKind engine : EngineKind.values()) {
      Solution solution;
      try {
        solution = solve(problem, state, Options.of(engine));
      } catch (InvalidRequestException refusal) {
        assertThat(refusal.field()).matches("problem\\.(plant.*|alpha)");
        continue;
      }
      int length = solution.plan() == null ? 0 : solution.plan().inputs().length;
      if (solution.outcome() == Outcome.ILL_CONDITIONED || length > 300) {
        assertThat(solution.detail().isBlank()).isEqualTo(solution.outcome() == Outcome.OPTIMAL);
        continue;
      }
      double least =
          exact.computeIfAbsent(
              arrival > 0 ? arrival : length + (solution.alpha() < 1.1 ? 120 : 30),
              steps -> ExactProgramme.least(problem, state, solution.alpha(), steps));
      if (solution.plan() == null) {
        assertThat(least).as("the exact cost beside %s", solution.outcome()).isGreaterThan(1e10);
      } else {
        assertThat(solution.outcome()).isEqualTo(Outcome.OPTIMAL);
        assertThat(ExactProgramme.cancelledBy(problem.plant(), solution.plan().inputs()))
            .as(
                "arriving at %d with %s",
                arrival,
                Arrays.deepToString(
                    new Object[] {
                      problem.plant().a(), problem.plant().b(), problem.inputMax(), state
                    }))
            .containsExactly(
                state, within(1e-6 * Vectors.norm(state) + 1e-13 * solution.plan().fuel()));
        // A transfer ends, so it may leave the rounding of a mode that would cost much to cancel.
        assertThat(solution.plan().objective())
            .as("arriving at %d", arrival)
            .isBetween(arrival > 0 ? 0 : least * (1 - 2e-6), least * (1 + 2e-6));
        answered++;
      }
    }
    return answered;
  }

  static int tryOne(Family family, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong() + family.ordinal());
    Plant plant = family.draw(seed % 12 / 12.0 + random.nextDouble() / 12, random);
    int n = plant.a().length;
    Draft draft =
        new Draft(problem(plant, random.nextDouble(1.1, 1.3)))
            .bounds(NONE, Vectors.filled(plant.b()[0].length, random.nextBoolean() ? INF : 1))
            .target(
                random.nextInt(3) == 0 ? Draft.at(4 + random.nextInt(20), new double[n]) : null);
    double[] state = random.doubles(n, -0.3, 0.3).toArray();
    // A state that the strong inputs could have made asks nothing of the weak ones.
    return rightOrDeclined(
        draft.problem(),
        random.nextBoolean()
            ? state
            : Vectors.scaled(state[0], Matrices.transpose(plant.b())[plant.b()[0].length - 1]));
  }

  @ParameterizedTest
  @EnumSource
  void noAnswerIsWrongAndTheHarmlessOnesAreGiven(Family family) {
    int[] answered = {0};
    Trials.forSeeds(Trials.seeds(12), seed -> answered[0] += tryOne(family, seed));
    assertThat(answered[0]).isGreaterThanOrEqualTo(2);
  }

  @Test
  void anOscillatorSampledAtHalfItsPeriod() {
    Problem problem =
        problem(continuous(rows(of(0, 1), of(-9.869604401089358, 0)), rows(of(0), of(1)), 1), 1.02);
    assertThat(ExactProgramme.least(problem, of(0.1, 0), 1.02, 120))
        .isCloseTo(0.511027, within(1e-6));
    rightOrDeclined(problem, 0.1, 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-9, 1e-10, 1e-12, 1e-15})
  void aCheapModeIsNotLeftToGrowBesideADearOne(double weak) {
    Plant plant = discrete(rows(of(1.1, 0), of(0, 1.2)), rows(of(weak, 0), of(0, 1)));
    Draft draft = new Draft(problem(plant, 1)).bounds(NONE, of(INF, 1));
    for (Problem problem : List.of(draft.problem(), draft.target(Draft.at(5, 0, 0)).problem())) {
      for (EngineKind engine : EngineKind.values()) {
        Solution solution = solve(problem, of(1, 0.1), Options.of(engine));
        if (weak >= 1e-9 || solution.outcome() != Outcome.ILL_CONDITIONED) {
          assertThat(ExactProgramme.cancelledBy(plant, optimal(solution).inputs()))
              .containsExactly(of(1, 0.1), within(1e-6));
        }
      }
    }
  }

  @Test
  void aHugeModeDoesNotHideASlowlyGrowingOne() {
    double[][] b = rows(of(1, 0), of(0, 1), of(0, 0));
    for (Plant plant :
        List.of(
            discrete(beside(2e11, 0, SLOW_SPIRAL), b),
            continuous(beside(27, 0, rows(of(0.002, -0.1), of(0.1, 0.002))), b, 1))) {
      assertThat(ExactProgramme.least(problem(plant, 1), of(0, 1, 0), 1, 60)).isBetween(1.0, 1.1);
      rightOrDeclined(problem(plant, 1), 0, 1, 0);
    }
  }
}
