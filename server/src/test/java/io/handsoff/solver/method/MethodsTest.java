package io.handsoff.solver.method;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.method.condensed.Condensed;
import io.handsoff.solver.method.riccati.InteriorPoint;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sketch;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method by itself, without the search that would hand over to another. */
class MethodsTest {

  private static Method method(EngineKind kind, Stages stages, Tally tally, Budget budget) {
    return kind == EngineKind.INTERIOR_POINT
        ? new InteriorPoint(stages, tally, budget)
        : new Condensed(stages, null, 1000, Limits.DEFAULT, tally, budget);
  }

  private static Method.Result solve(EngineKind kind, Stages stages) {
    Tally tally = new Tally(kind);
    Method.Result result =
        method(kind, stages, tally, UNLIMITED).solve(stages.steps(), stages.steps(), 0);
    assertThat(tally.stats(0, 0).methods()).containsExactly(kind.label());
    return result;
  }

  private static Proof optimal(Method.Result result) {
    Proof proof = (Proof) ((Method.Result.Judged) result).verdict();
    assertThat(proof.claim()).isEqualTo(Proof.Claim.OPTIMAL);
    return proof;
  }

  private static Candidate closedForm(Stages stages, int cap) {
    return ClosedForm.plan(
        stages, stages.table(), cap, new Tally(EngineKind.DUAL_SIMPLEX), UNLIMITED);
  }

  @Test
  void theClosedFormTakesTheStrongestColumnsOfAllInputs() {
    Stages stages = Sketch.of(new double[][] {{-2}}, vector(1, 0.3)).stages(0.95);
    Candidate plan = closedForm(stages, 99);
    assertThat(plan.efforts()).containsExactly(vector(1, 1, -1, 0, 0.4, 0), within(1e-14));
    assertThat(((Proof) Certificate.check(stages, plan, UNLIMITED)).claim())
        .isEqualTo(Proof.Claim.OPTIMAL);
    assertThat(closedForm(stages, 2)).isNull();
    assertThat(closedForm(Sketch.diagonal(2).stages(1.01), 99)).isNull();
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void idleInputsAreExactlyZeroAndFullOnesExactlyAtTheirBound(EngineKind kind) {
    double[] efforts =
        optimal(solve(kind, Sketch.mass().max(0.3).arrive(10, 0, 0).stages(5.55, 0)))
            .plan()
            .efforts();
    assertThat(efforts).startsWith(-0.3, -0.3).endsWith(0.3, 0.3);
    assertThat(Arrays.copyOfRange(efforts, 3, 7)).containsOnly(0);
    assertThat(efforts[2]).isCloseTo(-0.15, within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void aPlanRidesALimitThatBinds(EngineKind kind) {
    Stages stages =
        Sketch.diagonal(0.5).reach(4, 1.5).keep(onInput(Steps.ALL, -INF, 0.9, 1)).stages(0);
    assertThat(optimal(solve(kind, stages)).plan().efforts())
        .containsExactly(vector(0, 0.6, 0.9, 0.9), within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void whereEveryTimingCostsTheSameFewStepsFire(EngineKind kind) {
    Proof proof = optimal(solve(kind, Sketch.diagonal(1).reach(200, 3.5).stages(0)));
    assertThat(proof.objective()).isCloseTo(3.5, within(1e-7));
    assertThat(Arrays.stream(proof.plan().efforts()).filter(u -> u != 0).count()).isBetween(4L, 6L);
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void withoutAPlanItGivesARayThatTheCertificateAccepts(EngineKind kind) {
    Stages far = Sketch.mass().arrive(6, 0, 0).stages(9.1, 0);
    assertThat(
            Certificate.refute(far, ((Method.Result.NoPlan) solve(kind, far)).ray(), UNLIMITED)
                .ray()
                .restOnConstraints(far))
        .isFalse();
    Stages slow =
        Sketch.mass().arrive(6, 0, 0).keep(onState(Steps.ALL, -1, 1, 0, 1)).stages(5.1, 0);
    assertThat(
            Certificate.refute(slow, ((Method.Result.NoPlan) solve(kind, slow)).ray(), UNLIMITED)
                .ray()
                .restOnConstraints(slow))
        .isTrue();
  }

  @Test
  void anIdleGroupIsExactlyZeroAndAFullOneKeepsItsRoundBound() {
    Stages stages = Sketch.diagonal(0.5, 0.5).group(0, 1).reach(4, 0.75, 1).stages(0, 0);
    assertThat(Condensed.serves(stages)).isFalse();
    double[] efforts = optimal(solve(EngineKind.INTERIOR_POINT, stages)).plan().efforts();
    assertThat(efforts)
        .startsWith(0, 0, 0, 0)
        .containsExactly(vector(0, 0, 0, 0, 0.3, 0.4, 0.6, 0.8), within(1e-5));
    assertThat(Math.hypot(efforts[6], efforts[7])).isCloseTo(1, within(1e-15));
  }

  /** Counts work and memory, and stops the work at a limit. */
  private static final class Meter implements Budget {
    private final long most;
    private long spent;
    private long reserved;

    Meter(long most) {
      this.most = most;
    }

    @Override
    public void spend(long operations) {
      spent += operations;
      if (spent > most) {
        throw new IllegalStateException("out of time");
      }
    }

    @Override
    public void reserve(long bytes) {
      reserved += bytes;
    }
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void theBudgetCanStopItAnywhereAndLeavesTheStagesFitForAnotherTry(EngineKind kind) {
    Stages stages =
        Sketch.mass().arrive(30, 0, 0).keep(onState(Steps.ALL, -1.5, 1.5, 0, 1)).stages(30, 0);
    double cost = optimal(solve(kind, stages)).objective();
    Meter whole = new Meter(Long.MAX_VALUE);
    optimal(method(kind, stages, new Tally(kind), whole).solve(30, 30, 0));
    assertThat(whole.reserved).isGreaterThan(30 * 8 * 3);
    for (int tenths = 0; tenths < 10; tenths++) {
      Meter meter = new Meter(whole.spent * tenths / 10);
      assertThatThrownBy(() -> method(kind, stages, new Tally(kind), meter).solve(30, 30, 0))
          .hasMessage("out of time");
    }
    assertThat(optimal(solve(kind, stages)).objective()).isEqualTo(cost);
  }

  @Test
  void theCondensedMethodGivesUpWhereRowsAreManyAndTheInteriorPointDoesNot() {
    Stages stages =
        Sketch.diagonal(0.999).reach(400, 25).keep(onInput(Steps.ALL, -INF, 0.1, 1)).stages(0);
    assertThat(solve(EngineKind.DUAL_SIMPLEX, stages)).isInstanceOf(Method.Result.GaveUp.class);
    assertThat(optimal(solve(EngineKind.INTERIOR_POINT, stages)).contacts())
        .hasSize((int) (Math.log(0.75) / Math.log(0.999)));
  }

  @Test
  void theInteriorPointFindsAPlanThatFreeInputsMakeCostNothing() {
    forSeeds(
        20,
        seed -> {
          Random random = new Random(seed);
          Sketch sketch =
              Sketch.of(
                  new double[][] {{1.2, 0.3}, {0, 0.5}},
                  random.doubles(2, -1, 1).toArray(),
                  random.doubles(2, -1, 1).toArray());
          Stages stages =
              sketch
                  .weightsAt(between(0, 3), 0, 0)
                  .arrive(11, 0, 0)
                  .stages(random.doubles(2, -0.01, 0.01).toArray());
          assertThat(optimal(solve(EngineKind.INTERIOR_POINT, stages)).objective()).isZero();
        });
  }

  @Test
  void withoutStatesTheInteriorPointFindsTheSamePlansAndRays() {
    int[] outcomes = new int[2];
    forSeeds(
        30,
        seed -> {
          Random random = new Random(seed);
          double most = seed % 3 == 0 ? INF : 0.06 * random.nextDouble();
          Stages stages =
              Sketch.of(
                      new double[][] {{1.1, 0.3}, {-0.2, 0.9}},
                      random.doubles(3, -1, 1).toArray(),
                      random.doubles(3, -1, 1).toArray())
                  .group(0, 2)
                  .max(most, 0.015, most)
                  .min(-most, 0.01, -most)
                  .boundsAt(between(3, 5), vector(0, 0, 0), 0, 0, 0)
                  .forcing(0.01, 0)
                  .reach(20, 0.5, 0)
                  .stages(random.doubles(2, -1, 1).toArray());
          assertThat(InteriorPoint.condenses(stages)).isTrue();
          Method.Result whole = solve(EngineKind.INTERIOR_POINT, stages);
          Method.Result condensed =
              new InteriorPoint(stages, new Tally(EngineKind.INTERIOR_POINT), UNLIMITED)
                  .condensed()
                  .solve(20, 20, 0);
          if (whole instanceof Method.Result.NoPlan) {
            assertThat(
                    Certificate.refute(stages, ((Method.Result.NoPlan) condensed).ray(), UNLIMITED))
                .isNotNull();
          } else {
            assertThat(optimal(condensed).plan().efforts())
                .containsExactly(optimal(whole).plan().efforts(), within(1e-4));
          }
          outcomes[whole instanceof Method.Result.NoPlan ? 0 : 1]++;
        });
    assertThat(Math.min(outcomes[0], outcomes[1])).isGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {430, 640, 880})
  void againstDragInABoxWhoseSidesNearlyTieFewStepsFire(int window) {

    Stages stages =
        Sketch.orbit(60)
            .forcing(0, 0, 0, -2e-6)
            .max(0.002, 0.002)
            .keep(onState(Steps.ALL, -10, 10, 1, 0, 0, 0))
            .keep(onState(Steps.ALL, -20, 20, 0, 1, 0, 0))
            .window(window)
            .stages(1, -4, 0, 0);
    double[] efforts = optimal(solve(EngineKind.INTERIOR_POINT, stages)).plan().efforts();
    assertThat(Arrays.stream(efforts).filter(u -> u != 0).count()).isLessThan(window / 3);
  }

  @Test
  void theCondensedMethodGoesOnOnceEveryRowOfAnEarlierPlanHasBeenLetGo() {
    Stages stages =
        Sketch.diagonal(2, 1.5).keep(onState(Steps.ALL, -INF, 5, 1, 1)).stages(0.8, 0.1);
    List<Multipliers.OfLimit> rows =
        IntStream.rangeClosed(1, 10)
            .mapToObj(k -> new Multipliers.OfLimit(k, 0, 0.01, vector()))
            .toList();
    Candidate earlier =
        new Candidate(Vectors.filled(24, 0.1), vector(), new Multipliers(vector(), vector(), rows));
    Method method =
        new Condensed(
            stages, earlier, 1000, Limits.DEFAULT, new Tally(EngineKind.DUAL_SIMPLEX), UNLIMITED);
    for (int steps = 12; steps < 50; steps += 12) {
      assertThat(optimal(method.solve(steps, steps, 0)).objective())
          .isCloseTo(2.4 + 0.15, within(1e-12));
    }
  }
}
