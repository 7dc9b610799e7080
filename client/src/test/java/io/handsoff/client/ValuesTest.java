package io.handsoff.client;

import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.ScriptedServer.next;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import io.handsoff.client.internal.Address;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.SolveResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every field of the contract gets across, and no array is shared with the caller. */
@Timeout(120)
class ValuesTest {
  private static final String STATS =
      "stats {horizon: 32 engine: ENGINE_DUAL_SIMPLEX iterations: 7 solve_seconds: 0.5}";
  private static final double[][] ROW = {{1, 2}};

  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());

  @Test
  void solve() throws IOException {
    Problem problem =
        Problem.builder(Plant.continuous(new double[][] {{3}}, ROW, 0.1))
            .alpha(1.5)
            .inputMin(0, -1)
            .inputMax(4)
            .inputWeights(5, 6)
            .target(Target.of(new double[] {7}, new double[] {8, 9}))
            .build();
    Options options =
        Options.DEFAULT
            .withHorizonRule(HorizonRule.FIXED)
            .withHorizon(40)
            .withEngine(Engine.COMMONS_MATH)
            .withTransform(ROW);

    var pending = client.solveAsync(problem, new double[] {0.5}, options, new Extras(3, true));
    var call = next(server.solves);
    assertWire(
        call.request(),
        """
        problem {
          plant {a {values: 3} b {values: [1, 2]} time: TIME_DOMAIN_CONTINUOUS sample_period: 0.1}
          alpha: 1.5 input_min: [0, -1] input_max: [4, 4] input_weights: [5, 6]
          target {state: 7 trim: [8, 9]}
        }
        options {
          horizon_rule: HORIZON_RULE_FIXED horizon: 40 engine: ENGINE_COMMONS_MATH
          transform {values: [1, 2]}
        }
        state: 0.5 predict_steps: 3 want_costates: true
        """);
    call.complete(
        TextFormat.parse(
            """
        outcome: OUTCOME_FEASIBLE detail: "short" inputs {values: [1, 2]} trim: [8, 9]
        objective: 10 fuel: 11 alpha: 1.5 states {values: 12} costates {values: 13}
        escape_direction: 14
        """
                + STATS,
            SolveResponse.class));

    Solution solution = pending.join();
    assertThat(solution.outcome()).isEqualTo(Outcome.FEASIBLE);
    assertThat(solution.detail()).isEqualTo("short");
    assertThat(solution.inputs()).isDeepEqualTo(ROW);
    assertThat(solution.idleFrom()).isEqualTo(1);
    assertThat(solution.input(0)).containsExactly(1, 2);
    assertThat(solution.input(1)).containsExactly(8, 9).isEqualTo(solution.trim());
    assertThat(solution.objective()).hasValue(10);
    assertThat(solution.fuel()).hasValue(11);
    assertThat(solution.alpha()).isEqualTo(1.5);
    assertThat(solution.states()).isDeepEqualTo(new double[][] {{12}});
    assertThat(solution.costates()).isDeepEqualTo(new double[][] {{13}});
    assertThat(solution.escapeDirection()).containsExactly(14);
    assertThat(solution.stats()).isEqualTo(new Stats(32, Optional.of(Engine.DUAL_SIMPLEX), 7, 0.5));
  }

  @Test
  void aSolutionWithoutAPlanGivesNoInput() throws IOException {
    Solution none =
        new Solution(TextFormat.parse("outcome: OUTCOME_INFEASIBLE trim: 0", SolveResponse.class));

    assertThat(none.objective()).isEmpty();
    assertThat(none.fuel()).isEmpty();
    assertThat(none.stats().engine()).isEmpty();
    assertThatThrownBy(() -> none.input(0))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("INFEASIBLE");
  }

  @Test
  void longValuesPrintShortly() {
    var plan = Script.SOLVED.toBuilder().setObjective(2).setFuel(1.5);
    plan.addAllInputs(Vectors.rows(new double[100_000][3]));

    assertThat(new Solution(plan.build()))
        .hasToString("Solution{OPTIMAL, objective 2.0, fuel 1.5, idle from step 100000}");
    assertThat(new Solution(plan.clear().setOutcomeValue(3).setDetail("too far").build()))
        .hasToString("Solution{INFEASIBLE: too far}");
    assertThat(Plant.discrete(new double[200][200], ROW).toString()).hasSizeLessThan(1100);
  }

  @Test
  void analyze() throws IOException {
    var pending = client.analyzeAsync(PROBLEM, new double[][] {{3}, {4}}, ROW);
    var call = next(server.analyses);
    assertWire(
        call.request(),
        """
        problem {plant {a {values: 2} b {values: 1} time: TIME_DOMAIN_DISCRETE} input_max: 1}
        states {values: 3} states {values: 4} transform {values: [1, 2]}
        """);
    call.complete(
        TextFormat.parse(
            """
        plant {a {values: 5} b {values: [1, 2]} time: TIME_DOMAIN_DISCRETE sample_period: 0.1}
        alpha: 1.5 modes {real: 6 imaginary: 7 anti_stable: true} transform {values: [1, 2]}
        contraction: 0.9 reach: [8, inf] detail: "fragile" norm: 2
        zero_input_time {steps: 5000000009 k0: 9 k1: 5000000000 feasible_horizon: 10 cost_bound: 11}
        """,
            AnalyzeResponse.class));

    Analysis analysis = pending.join();
    assertThat(analysis.plant()).isEqualTo(Plant.discrete(new double[][] {{5}}, ROW, 0.1));
    assertThat(analysis.alpha()).isEqualTo(1.5);
    assertThat(analysis.modes()).containsExactly(new Analysis.Mode(6, 7, true));
    assertThat(analysis.transform()).isDeepEqualTo(ROW);
    assertThat(analysis.contraction()).isEqualTo(0.9);
    assertThat(analysis.norm()).isEqualTo(2);
    assertThat(analysis.reach()).containsExactly(8, Double.POSITIVE_INFINITY);
    assertThat(analysis.detail()).isEqualTo("fragile");
    assertThat(analysis.zeroInputTime())
        .contains(new Analysis.ZeroInputTime(5000000009L, 9, 5000000000L, 10, 11));
    assertThat(new Analysis(AnalyzeResponse.getDefaultInstance()).zeroInputTime()).isEmpty();
  }

  @Test
  void control() throws IOException {
    Problem problem = Problem.builder(Plant.discrete(new double[2][0], new double[0][])).build();
    LoopSettings settings =
        LoopSettings.DEFAULT
            .withLookahead(5)
            .withTolerance(0.1)
            .withStepBudget(Duration.ofSeconds(10));
    assertWire(
        settings.open(problem, Options.DEFAULT.withHorizon(3)),
        """
        problem {plant {a {} a {} time: TIME_DOMAIN_DISCRETE}} options {horizon: 3}
        tolerance: [0.1, 0.1] lookahead: 5 step_budget: 8
        """);

    Command command =
        new Command(
            TextFormat.parse(
                """
        step: 4 input: [5, 6] outcome: OUTCOME_OPTIMAL detail: "fine" lookahead {values: [1, 2]}
        cost_to_go: 7 replanned: true
        """
                    + STATS,
                io.handsoff.v1.Command.class));
    assertThat(command.step()).isEqualTo(4);
    assertThat(command.input()).containsExactly(5, 6);
    assertThat(command.outcome()).isEqualTo(Outcome.OPTIMAL);
    assertThat(command.detail()).isEqualTo("fine");
    assertThat(command.lookahead()).isDeepEqualTo(ROW);
    assertThat(command.costToGo()).hasValue(7);
    assertThat(command.replanned()).isTrue();
    assertThat(command.stats().horizon()).isEqualTo(32);
  }

  @Test
  void enumsKeepTheirNamesOnTheWire() {
    for (HorizonRule rule : HorizonRule.values()) {
      assertThat(Options.DEFAULT.withHorizonRule(rule).wire().getHorizonRule().name())
          .isEqualTo("HORIZON_RULE_" + (rule == HorizonRule.SELF_CHOSEN ? "UNSPECIFIED" : rule));
    }
    for (Engine engine : Engine.values()) {
      var wire = Options.DEFAULT.withEngine(engine).wire().getEngine();
      assertThat(wire.name()).isEqualTo("ENGINE_" + engine);
      assertThat(Stats.of(io.handsoff.v1.Stats.newBuilder().setEngine(wire).build()).engine())
          .contains(engine);
    }
    for (Outcome outcome : Outcome.values()) {
      assertThat(Outcome.of(io.handsoff.v1.Outcome.valueOf("OUTCOME_" + outcome)))
          .isEqualTo(outcome);
    }
  }

  @Test
  void aProblemFillsInItsDefaultsAndSharesNoArray() {
    double[][] a = {{3}};
    Problem problem = Problem.builder(Plant.discrete(a, ROW)).inputMax(4, 5).build();
    a[0][0] = 0;
    problem.plant().a()[0][0] = 0;

    assertThat(problem.plant().a()).isDeepEqualTo(new double[][] {{3}});
    assertThat(problem.inputMin()).containsExactly(-4, -5);
    assertThat(problem.inputWeights()).containsExactly(1, 1);
    assertThat(problem.alpha()).isEmpty();
    assertThat(problem.target()).isEmpty();
    assertThat(problem.toBuilder().inputMax(6).build().inputMax()).containsExactly(6, 6);
    assertThat(problem.toBuilder().build()).isEqualTo(problem).hasSameHashCodeAs(problem);
    assertThat(Target.of(1)).hasToString("Target{state: 1.0}");
  }

  @Test
  void whatTheWireCannotCarryIsRefusedAtOnce() {
    Map<String, Runnable> mistakes =
        Map.of(
            "options.horizon", () -> Options.DEFAULT.withHorizon(-1),
            "predict_steps", () -> new Extras(-1, false),
            "lookahead", () -> LoopSettings.DEFAULT.withLookahead(-1),
            "delay", () -> LoopSettings.DEFAULT.withDelay(Integer.MAX_VALUE),
            "step_budget", () -> LoopSettings.DEFAULT.withStepBudget(Duration.ZERO),
            "timeout", () -> client.withTimeout(Duration.ofSeconds(-1)),
            "token", () -> HandsoffClient.builder("localhost").token(" "));

    mistakes.forEach(
        (field, mistake) ->
            assertThat(catchThrowableOfType(InvalidRequestException.class, mistake::run))
                .hasMessageStartingWith(field)
                .returns(field, InvalidRequestException::field));
  }

  @Test
  void addressesAreReadAsPeopleWriteThem() {
    assertThat(Address.parse("a.example:1, [::1]:2", "b", "a.example:1"))
        .containsExactly(
            new Address("a.example", 1), new Address("[::1]", 2), new Address("b", 50051));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ":1", "a:", "a:0", "a:65536", "a:b", "::1", "http://a:1", "a:1,", "a b:1"})
  void otherAddressesAreRefused(String address) {
    assertThatThrownBy(() -> HandsoffClient.builder(address))
        .isInstanceOf(InvalidRequestException.class)
        .hasMessageContaining("write HOST:PORT");
  }

  private static void assertWire(Message actual, String expected) throws IOException {
    assertThat(actual).isEqualTo(TextFormat.parse(expected, actual.getClass()));
  }
}
