package io.handsoff.solver;

import static io.handsoff.solver.Cases.DOUBLING;
import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.NO_ROWS;
import static io.handsoff.solver.Cases.analyze;
import static io.handsoff.solver.Cases.assertRefused;
import static io.handsoff.solver.Cases.discrete;
import static io.handsoff.solver.Cases.mass;
import static io.handsoff.solver.Cases.of;
import static io.handsoff.solver.Cases.optimal;
import static io.handsoff.solver.Cases.prepare;
import static io.handsoff.solver.Cases.problem;
import static io.handsoff.solver.Cases.rows;
import static io.handsoff.solver.Cases.rule;
import static io.handsoff.solver.Cases.scalar;
import static io.handsoff.solver.Cases.withInputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Measurement;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Constraints and change limits, on cases worked by hand. */
class ConstraintTest {
  private static final Problem TANK = scalar(1, 2);
  private static final Constraint SPEED_LIMIT = Draft.between(-1, of(0, 1), NONE, 1);

  private static Solution solve(Draft draft, EngineKind engine, double... state) {
    return Cases.solve(draft.problem(), state, Options.of(engine));
  }

  private static double[] firstInputs(Plan plan) {
    return Arrays.stream(plan.inputs()).mapToDouble(input -> input[0]).toArray();
  }

  @ParameterizedTest
  @EnumSource
  void aContactSaysWhatLooseningWouldSave(EngineKind engine) {
    // Steps cost 1, 2 and 4, and the last 0.2 is left for the third.
    Plan plan =
        optimal(solve(new Draft(TANK).keep(Draft.between(-0.4, NONE, of(1), INF)), engine, 1));
    assertThat(firstInputs(plan)).containsExactly(of(-0.4, -0.4, -0.2), within(1e-12));
    assertThat(plan.contacts()).extracting(Contact::step).containsExactly(0, 1);
    assertThat(plan.contacts().stream().mapToDouble(Contact::multiplier).toArray())
        .containsExactly(of(-3, -2), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void aPricedConstraintIsBrokenOnlyWhereThatIsCheaper(EngineKind engine) {
    Constraint gentle = Draft.between(-0.4, NONE, of(1), INF);
    Plan cheap = optimal(solve(new Draft(TANK).keep(Draft.priced(gentle, 0.5)), engine, 1));
    assertThat(cheap.objective()).isCloseTo(1 + 0.5 * 0.6, within(1e-12));
    assertThat(cheap.fuel()).isCloseTo(1, within(1e-12));
    Plan dear = optimal(solve(new Draft(TANK).keep(Draft.priced(gentle, 2)), engine, 1));
    assertThat(firstInputs(dear)).containsExactly(of(-0.6, -0.4), within(1e-12));
    assertThat(dear.objective()).isCloseTo(0.6 + 2 * 0.2 + 2 * 0.4, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void aStartOutsideComesBackAtFullEffortAndSaysByHowMuch(EngineKind engine) {
    Constraint named =
        new Constraint(
            of(1),
            NONE,
            OptionalDouble.empty(),
            OptionalDouble.of(1),
            OptionalDouble.empty(),
            "brim");
    Solution solution = solve(new Draft(TANK).keep(named), engine, 3.5);
    assertThat(solution.outcome()).isEqualTo(Outcome.CONSTRAINTS_BROKEN);
    assertThat(solution.plan().violation()).isCloseTo(2 * 1.5 + 4 * 0.5, within(1e-9));
    assertThat(solution.detail()).contains("brim", "steps 1 and 2", "1.5");
    optimal(solve(new Draft(TANK).keep(named), engine, 2));
  }

  @ParameterizedTest
  @EnumSource
  void roundingIsNoBreachAndALittleMoreIs(EngineKind engine) {
    Draft draft = new Draft(TANK).keep(Draft.between(-INF, of(1), NONE, 1));
    assertThat(optimal(solve(draft, engine, 2 + 1e-12)).contacts())
        .allMatch(contact -> contact.excess() == 0);
    assertThat(solve(draft, engine, 2 + 1e-6).outcome()).isEqualTo(Outcome.CONSTRAINTS_BROKEN);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.9, 0.999, 0.9999})
  void aPeakOfTheStableModesIsSeenHoweverLateItComes(double pole) {
    // From (0, 1) the first state is k pole^(k - 1) (1 - pole), which peaks near 1 / e.
    Problem slow =
        withInputs(
            problem(discrete(rows(of(pole, 1 - pole), of(0, pole)), rows(of(0), of(1))), 1),
            NONE,
            of(INF),
            NONE);
    double step = Math.round(-1 / Math.log(pole));
    double peak = step * Math.pow(pole, step - 1) * (1 - pole);
    Problem roomy =
        new Draft(slow).keep(Draft.between(-INF, of(1, 0), NONE, 1.001 * peak)).problem();
    Solution idle =
        prepare(roomy)
            .solve(
                of(0, 1),
                Options.of(EngineKind.DUAL_SIMPLEX),
                Extras.NONE,
                Trials.atMost(1_000_000));
    assertThat(optimal(idle).inputs()).isEmpty();

    Plan plan =
        optimal(
            solve(
                new Draft(slow).keep(Draft.between(-INF, of(1, 0), NONE, 0.999 * peak)),
                EngineKind.DUAL_SIMPLEX,
                0,
                1));
    assertThat(plan.fuel()).isCloseTo(0.001, withinPercentage(2));
  }

  @Test
  void aVerySlowModeThatAConstraintDoesNotSeeCostsNothing() {
    Problem problem =
        new Draft(problem(discrete(rows(of(0.5, 0), of(0, 1 - 1e-7)), Matrices.identity(2)), 1))
            .keep(Draft.between(0, of(1, 0), NONE, INF))
            .problem();
    assertThat(
            optimal(
                    prepare(problem)
                        .solve(
                            of(1, 5),
                            Options.of(EngineKind.DUAL_SIMPLEX),
                            Extras.NONE,
                            Trials.atMost(1_000_000)))
                .inputs())
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aChangeLimitRampsUpFromThePreviousInputAndBackToTrim(EngineKind engine) {
    PreparedProblem slow = prepare(new Draft(TANK).change(0.25).problem());
    assertThat(firstInputs(optimal(slow.solve(of(1), Options.of(engine), Extras.NONE, FREE))))
        .containsExactly(of(-0.25, -0.5, -0.25), within(1e-12));
    assertThat(
            firstInputs(
                optimal(slow.solve(of(1.5), of(-1), Options.of(engine), Extras.NONE, FREE))))
        .containsExactly(of(-0.75, -0.5, -0.25), within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void changeLimitsShrinkWhatCanBeReached(EngineKind engine) {
    // Ramping by 0.5 cancels at most 0.5 / 2 + 1 / 4 + 1 / 8 + ... = 0.75.
    Draft slow = new Draft(DOUBLING).change(0.5);
    optimal(solve(slow, engine, 0.749));
    Solution lost = solve(slow, engine, 0.751);
    assertThat(lost.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(lost.escapeDirection()).containsExactly(1);
    optimal(prepare(slow.problem()).solve(of(0.9), of(-1), Options.of(engine), Extras.NONE, FREE));
  }

  @ParameterizedTest
  @EnumSource
  void aLoopThatStartsTooFastSlowsDownAndGoesOn(EngineKind engine) {
    Flight flight =
        new Flight(new Draft(mass(1.3)).keep(SPEED_LIMIT).problem(), engine, 40, -4.5).fly(60);
    assertThat(flight.commands)
        .extracting(Command::outcome)
        .startsWith(
            Outcome.CONSTRAINTS_BROKEN,
            Outcome.CONSTRAINTS_BROKEN,
            Outcome.CONSTRAINTS_BROKEN,
            Outcome.OPTIMAL);
    assertThat(flight.inputs.subList(0, 3)).allMatch(input -> input[0] == 1);
    assertThat(flight.state()).containsExactly(of(0, 0), within(1e-9));
  }

  @Test
  void aToleranceNeverHidesABreach() {
    Flight flight =
        new Flight(
                new Draft(mass(1.3)).keep(SPEED_LIMIT).problem(),
                EngineKind.COMMONS_MATH,
                new LoopSettings(of(1, 1), 0),
                20,
                0)
            .fly(3);
    assertThat(flight.last().replanned()).isFalse();
    flight.state()[1] -= 0.01;
    assertThat(flight.fly(1).state()[1]).isCloseTo(-1, within(1e-9));
  }

  @Test
  void changeLimitsHoldInFallbacksAndAfterAnOverride() {
    Controller controller =
        prepare(new Draft(DOUBLING).change(0.3).problem())
            .open(Options.of(EngineKind.COMMONS_MATH), new LoopSettings(NONE, 0), FREE);
    assertThat(controller.step(new Measurement(0, of(5), NO_ROWS), FREE).input())
        .containsExactly(-0.3);
    assertThat(controller.step(new Measurement(1, of(5), NO_ROWS), FREE).input())
        .containsExactly(-0.6);
    assertThat(controller.outOfTime(new Measurement(2, of(5), NO_ROWS), FREE).input())
        .containsExactly(-0.3);
    assertThat(
            controller
                .step(new Measurement(3, of(5), NO_ROWS, rows(of(0.8)), NONE, new int[0]), FREE)
                .input())
        .containsExactly(0.5);
    assertThat(controller.step(new Measurement(4, of(5), rows(of(-0.9))), FREE).input())
        .containsExactly(-1);
  }

  @Test
  void aStepThatIsStoppedAnywhereChangesNothing() {
    Problem problem = new Draft(mass(1.3)).keep(SPEED_LIMIT).change(0.4).problem();
    Flight calm = new Flight(problem, EngineKind.DUAL_SIMPLEX, 6, 0).kicked(0.02).fly(4);
    Controller controller = new Flight(problem, EngineKind.DUAL_SIMPLEX).controller;
    for (int k = 0; k < 4; k++) {
      Measurement measurement = new Measurement(k, calm.states.get(k), NO_ROWS);
      for (long allowed : new long[] {0, 10, 100, 1000}) {
        assertThatThrownBy(() -> controller.step(measurement, Trials.atMost(allowed)))
            .isInstanceOf(Trials.GivenUp.class);
      }
      assertThat(controller.step(measurement, FREE))
          .usingRecursiveComparison()
          .isEqualTo(calm.commands.get(k));
    }
  }

  @Test
  void badConstraintsAreRefusedByTheirField() {
    Map<Constraint, String> bad =
        Map.of(
            Draft.between(-1, of(1), NONE, 1), ".state",
            Draft.between(-1, NONE, of(1, 1), 1), ".input",
            Draft.between(-1, of(1, Double.NaN), NONE, 1), ".state[1]",
            Draft.between(-1, of(0, 0), of(0), 1), "",
            Draft.between(-INF, of(1, 0), NONE, INF), "",
            Draft.between(1, of(1, 0), NONE, -1), "",
            Draft.priced(SPEED_LIMIT, 0), ".penalty",
            Draft.priced(SPEED_LIMIT, Double.NaN), ".penalty");
    bad.forEach(
        (row, field) ->
            assertThatThrownBy(
                    () -> prepare(new Draft(mass(1.1)).keep(SPEED_LIMIT).keep(row).problem()))
                .isInstanceOfSatisfying(
                    InvalidRequestException.class,
                    refusal ->
                        assertThat(refusal.field()).startsWith("problem.constraints[1]" + field)));
    assertThatThrownBy(
            () -> prepare(new Draft(mass(1.1)).keep(Draft.between(1, of(1, 0), NONE, 2)).problem()))
        .hasMessageContaining("target");
    assertRefused(
        () -> prepare(new Draft(TANK).change(0).problem()), "problem.input_change_max[0]");
    assertRefused(
        () -> prepare(new Draft(TANK).change(1, 1).problem()), "problem.input_change_max");
    assertRefused(
        () ->
            prepare(TANK)
                .solve(of(1), of(1, 1), Options.of(EngineKind.COMMONS_MATH), Extras.NONE, FREE),
        "previous_input");
    for (HorizonRule rule :
        List.of(HorizonRule.ADAPTIVE, HorizonRule.ZERO_INPUT_TIME, HorizonRule.FULL_STATE)) {
      assertRefused(
          () -> Cases.solve(new Draft(TANK).change(1).problem(), of(1), rule(rule, 9, NO_ROWS)),
          "options.horizon_rule",
          "constraints");
    }
  }

  @Test
  void theAnalysisLeavesOutKAndSaysWhy() {
    Analysis analysis = analyze(new Draft(mass(1.1)).keep(SPEED_LIMIT).problem(), of(3, 0));
    assertThat(analysis.zeroInputTime()).isNull();
    assertThat(analysis.detail()).contains("constraints", "input bounds alone");
  }
}
