package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.SPACECRAFT;
import static io.handsoff.solver.Cases.SPACECRAFT_START;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.draw;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.Cases.Drawn;
import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.formulation.Finding;
import io.handsoff.solver.formulation.InfiniteHorizon;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.lp.Bounds;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.BalancedPlant;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.Pace;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Problem;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The certificate accepts an optimal plan, and none that has been spoiled. */
class CertificateTest {
  private static Steering steering(Problem problem) {
    CheckedPlant checked = CheckedPlant.of(problem, Limits.DEFAULT, FREE);
    PreparedPlant plant =
        PreparedPlant.of(new BalancedPlant(checked, FREE), Pace.of(problem), FREE);
    return new Steering(
        new PlantColumns(plant, Limits.DEFAULT, FREE),
        Bounds.around(new double[checked.inputs()], checked.actuators()));
  }

  private static Candidate best(Steering steering, double[] state, int cap) {
    double[] trim = new double[steering.bounds().lower().length];
    Start start =
        Start.of(new Setpoint(new double[state.length], trim, steering.bounds()), state, trim);
    return ((Finding.Planned)
            new InfiniteHorizon(steering.tables(), start, cap, FREE)
                .find(EngineKind.DUAL_SIMPLEX, null))
        .candidate();
  }

  private static Programme programme(Steering steering, double[] state, int steps) {
    Columns columns = new Columns(steering.plant().part(), Limits.DEFAULT, FREE);
    return new Programme(
        columns.table(steps, columns.table(), FREE),
        steps,
        steering.bounds(),
        steering.plant().part().rhs(state));
  }

  private static Candidate with(Candidate plan, double[] values, double[] multipliers) {
    return new Candidate(plan.columns(), values, new boolean[values.length], multipliers);
  }

  @ParameterizedTest
  @MethodSource("io.handsoff.solver.SolverPropertiesTest#seeds")
  void rejectsASpoiledPlan(long seed) {
    Drawn drawn = draw(seed);
    Steering steering = steering(drawn.problem());
    Candidate plan = best(steering, drawn.state(), 10_000);
    Programme programme = programme(steering, drawn.state(), 1000);
    assertThat(Certificate.holds(programme, with(plan, plan.values(), plan.multipliers()), FREE))
        .isTrue();
    for (double factor : of(0, -1, 0.9999, 1.0001, Double.NaN)) {
      double[] values = plan.values().clone();
      values[new Random(seed).nextInt(values.length)] *= factor;
      assertThat(Certificate.holds(programme, with(plan, values, plan.multipliers()), FREE))
          .isFalse();
      assertThat(
              Certificate.holds(
                  programme,
                  with(
                      plan,
                      plan.values(),
                      Vectors.scaled(factor * factor * factor, plan.multipliers())),
                  FREE))
          .isFalse();
    }
  }

  @Test
  void rejectsAPlanThatReachesTheTargetButPassesABound() {
    Candidate unbounded = best(steering(withInputs(DOUBLING, NONE, of(INF), NONE)), of(0.8), 100);
    assertThat(Certificate.holds(programme(steering(DOUBLING), of(0.8), 10), unbounded, FREE))
        .isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierPlanThatReachesTheTargetIsNotTakenOnTrust(EngineKind engine) {
    // It waits a step, which costs twice as much, and its multipliers fit that.
    Steering steering = steering(withInputs(DOUBLING, NONE, of(INF), NONE));
    Start start = Start.of(new Setpoint(of(0), of(0), steering.bounds()), of(0.2), of(0));
    Candidate best = best(steering, of(0.2), 10);
    Candidate late =
        new Candidate(
            new int[] {1},
            Vectors.scaled(2, best.values()),
            new boolean[1],
            Vectors.scaled(2, best.multipliers()));
    Finding found =
        new InfiniteHorizon(steering.tables(), start, 10, FREE)
            .find(engine, new Decision(late, List.of()));
    assertThat(((Finding.Planned) found).candidate().cost()).isCloseTo(0.4, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierPlanThatJustMissesTheTargetIsMended(EngineKind engine) {
    // From here the plan is all at the bounds, so no input is free to take up a small error.
    Steering steering = steering(mass(1.5));
    Decision earlier = new Decision(best(steering, of(100, 0), 100), List.of());
    for (double error = 1e-9; error < 1e-5; error *= 1.1) {
      double[] state = {100 + error, 0};
      Start start = Start.of(new Setpoint(of(0, 0), of(0), steering.bounds()), state, of(0));
      Finding found =
          new InfiniteHorizon(steering.tables(), start, 100, FREE).find(engine, earlier);
      assertThat(
              Certificate.holds(
                  programme(steering, state, 100), ((Finding.Planned) found).candidate(), FREE))
          .as("off by %s", error)
          .isTrue();
    }
  }

  @Test
  void theBestPlanOfAShortHorizonFailsInItsTail() {
    Steering steering = steering(SPACECRAFT);
    Columns columns = new Columns(steering.plant().part(), Limits.DEFAULT, FREE);
    for (int steps = 22; steps <= 33; steps++) {
      Candidate plan = best(steering, SPACECRAFT_START, steps);
      assertThat(Certificate.holds(programme(steering, SPACECRAFT_START, steps), plan, FREE))
          .isTrue();
      assertThat(Certificate.holds(programme(steering, SPACECRAFT_START, 500), plan, FREE))
          .isEqualTo(steps >= 32);
      assertThat(
              Certificate.tail(columns, steering.bounds(), plan.multipliers(), steps, FREE)
                  instanceof Certificate.Tail.Idle)
          .isEqualTo(steps >= 32);
    }
  }

  @Test
  void theTailTurnsExactlyWhereSomeLaterPriceReachesOne() {
    // Two slow spirals beat against each other, so the highest price comes late.
    Random random = new Random(8);
    for (int round = 0; round < 40; round++) {
      double[][] a = new double[4][4];
      for (int r = 0; r < 4; r += 2) {
        double angle = random.nextDouble(0.001, 0.02);
        a[r][r] = Math.cos(angle);
        a[r + 1][r + 1] = a[r][r];
        a[r][r + 1] = Math.sin(angle);
        a[r + 1][r] = -a[r][r + 1];
      }
      Problem problem =
          problem(discrete(a, rows(of(0, 0), of(1, 0.3), of(0, 0), of(0.5, 1))), 1.001);
      Steering steering = steering(withInputs(problem, of(-1, 0), of(1, 1), NONE));
      Columns columns = new Columns(steering.plant().part(), Limits.DEFAULT, FREE);
      ColumnTable table = programme(steering, new double[4], 8000).table();
      double[] direction = random.doubles(4, -1, 1).toArray();
      int horizon = 1 + random.nextInt(600);
      double[] prices =
          IntStream.range(2 * horizon, 16_000)
              .mapToDouble(
                  j -> j % 2 == 0 ? Math.abs(table.price(direction, j)) : table.price(direction, j))
              .toArray();
      int highest =
          IntStream.range(0, prices.length)
              .reduce((i, j) -> prices[j] > prices[i] ? j : i)
              .orElseThrow();
      for (double share : of(1 - 1e-8, 1 + 1e-8)) {
        assertThat(
                Certificate.tail(
                    columns,
                    steering.bounds(),
                    Vectors.scaled(share / prices[highest], direction),
                    horizon,
                    FREE))
            .isEqualTo(
                share < 1
                    ? new Certificate.Tail.Idle()
                    : new Certificate.Tail.WorthUsing(horizon + highest / 2 + 1));
      }
    }
  }

  @Test
  void theTailIsWalkedPastALongLull() {
    // A slow oscillation: the price is low for hundreds of steps, then rises above 1.
    double c = 1.0001 * Math.cos(0.002);
    double s = 1.0001 * Math.sin(0.002);
    Steering steering =
        steering(problem(discrete(rows(of(c, s), of(-s, c)), rows(of(0), of(1))), 1));
    Columns columns = new Columns(steering.plant().part(), Limits.DEFAULT, FREE);
    double[] first = columns.table().column(0);
    double[] across = Vectors.scaled(2 / Vectors.dot(first, first), of(-first[1], first[0]));
    assertThat(Certificate.tail(columns, steering.bounds(), across, 2, FREE))
        .isInstanceOfSatisfying(
            Certificate.Tail.WorthUsing.class,
            tail -> assertThat(tail.horizon()).isGreaterThan(200));
  }
}
