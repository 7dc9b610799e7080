package io.handsoff.client;

import static io.handsoff.client.Script.PATIENT;
import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static io.handsoff.client.Script.TRIM;
import static io.handsoff.client.Script.assertStep;
import static io.handsoff.client.Script.plan;
import static io.handsoff.client.Script.ready;
import static io.handsoff.client.Script.rejected;
import static io.handsoff.client.ScriptedServer.next;
import static io.handsoff.client.Step.Source.LOOKAHEAD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a session tells a server of the past, so that any replica can take the loop over. */
@Timeout(120)
class ResumeTest {
  private static final Problem SLEWED = PROBLEM.toBuilder().inputChangeMax(0.25).build();
  private static final LoopSettings SENSED =
      PATIENT.withSensors(
          Sensors.of(new double[][] {{1}, {2}}, 0.1), Estimate.guess(STATE, new double[] {3}));

  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());
  private ControlSession session;

  static Stream<Problem> problemsThatAReplyMustNotRestate() {
    Problem.Builder scaled = PROBLEM.toBuilder().timeScale(20);
    return Stream.of(
        PROBLEM.toBuilder().target(Target.of(3).withArrivalStep(40)).build(),
        PROBLEM.toBuilder().target(Target.ofWindow(40)).build(),
        scaled.target(Target.ofOutputs(new double[][] {{2}}, 1)).build(),
        scaled.target(Target.of(3).withTrim(TRIM)).build());
  }

  @ParameterizedTest
  @MethodSource("problemsThatAReplyMustNotRestate")
  void theNextReplicaGetsTheArrivalTheOutputsAndTheTimeScaleAsGiven(Problem problem) {
    Open first = open(problem, PATIENT);
    step(plan(0, 1));

    assertThat(failOver()).isEqualTo(first);
    assertThat(session.alpha()).isEqualTo(Script.ALPHA);
    assertThat(session.trim()).containsExactly(TRIM);
  }

  @Test
  void theNextReplicaGetsTheLastEstimateAndEveryInputSince() {
    assertThat(open(PROBLEM, SENSED).getSensors().getNoiseList()).containsExactly(0.1, 0.1);
    assertThat(applied(step(estimated(plan(0, 10), 0)))).isEmpty();
    assertThat(applied(step(estimated(plan(1, 11, 12), 1)))).containsExactly(10.0);
    session.applied(1, new double[] {5});
    for (int k = 2; k < 200; k++) {
      session.skip();
    }

    assertThat(failOver().getEstimate())
        .isEqualTo(estimated(plan(1, 0), 1).getCommand().getEstimate());
    Measurement resent = next(server.controls).request().getMeasurement();
    assertThat(resent.getStep()).isEqualTo(200);
    assertThat(applied(resent)).hasSize(199).startsWith(5.0, 12.0, TRIM).endsWith(TRIM);
  }

  @Test
  void outputsGoInPlaceOfTheStateAndSomeMayBeMissing() {
    open(PROBLEM, SENSED);
    var step = session.stepAsync(new double[] {0.5, Double.NaN}, 1);
    var call = next(server.controls);
    call.reply(estimated(plan(0, 1), 0));

    assertThat(call.request().getMeasurement())
        .isEqualTo(
            Measurement.newBuilder()
                .addOutputs(0.5)
                .addOutputs(Double.NaN)
                .addMissingOutputs(1)
                .build());
    Estimate estimate = step.join().command().orElseThrow().estimate().orElseThrow();
    assertThat(estimate.step()).hasValue(0);
    assertThat(estimate.spread()).containsExactly(2);
  }

  @Test
  void aPastThatIsTooLongForTheServerIsRefusedOnceAndThenCut() {
    open(PROBLEM, SENSED);
    step(estimated(plan(0, 1), 0));
    for (int k = 1; k < 25_000; k++) {
      session.skip();
    }
    var refused = session.stepAsync(STATE);
    var call = next(server.controls);
    call.reply(rejected("measurement.applied_inputs"));

    assertThat(call.request().getMeasurement().getAppliedInputsCount()).isEqualTo(10_000);
    assertThatThrownBy(refused::join).hasCauseInstanceOf(InvalidRequestException.class);
    assertThat(applied(step(estimated(plan(25_000, 1), 25_000)))).containsExactly(TRIM);
  }

  @Test
  void aChangeLimitCountsFromThePreviousInputOnEveryReplica() {
    open(SLEWED, PATIENT.withPreviousInput(-1));

    assertThat(applied(step(plan(0, -0.75, -0.5)))).containsExactly(-1.0);
    session.skip();
    failOver();
    assertThat(applied(next(server.controls).request().getMeasurement())).containsExactly(-0.5);
  }

  @Test
  void aDelayedLoopHoldsThePreviousInputUntilItsFirstCommand() {
    open(SLEWED, PATIENT.withPreviousInput(-1).withDelay(2));

    assertThat(step(plan(2, -0.75)).getCommittedInputsList())
        .containsExactly(Vectors.vector(new double[] {-1}), Vectors.vector(new double[] {-1}));
  }

  @Test
  void theLookaheadKeepsTheChangeLimitAfterAnOverride() {
    open(SLEWED, PATIENT);
    step(plan(0, 0.25, 0.5, 0.5, 0.5, 0.5));
    session.applied(0, new double[] {-0.125});

    assertStep(session.skip(), 1, LOOKAHEAD, 0.125);
    assertStep(session.skip(), 2, LOOKAHEAD, 0.375);
    assertStep(session.skip(), 3, LOOKAHEAD, 0.5);
    session.applied(3, new double[] {2});
    assertThat(session.skip().hasInput()).as("1.75 is out of bounds").isFalse();
  }

  @Test
  void theLookaheadKeepsTheBoundOfItsOwnStep() {
    open(SLEWED.toBuilder().phases(Phase.during(Steps.at(1)).withInputMax(0)).build(), PATIENT);
    step(plan(0, 0.25, 0));
    session.applied(0, new double[] {0.5});

    assertThat(session.skip().hasInput()).as("0.25 in an eclipse").isFalse();
  }

  @Test
  void theLookaheadKeepsAGroupsRoundBound() {
    Plant plane = Plant.discrete(new double[][] {{1}}, new double[][] {{1, 1}});
    Problem.Builder square = Problem.builder(plane).inputMax(1).inputChangeMax(0.8, 0.2);
    var from = Vectors.vector(new double[] {0, 1});
    var to = Vectors.vector(new double[] {1, 0});
    Actuators apart = new Actuators(square.build(), new double[0]);

    assertThat(apart.towards(to, from, 0)).isEqualTo(Vectors.vector(new double[] {0.8, 0.8}));
    assertThat(apart.revised(square.groups(Group.of(0, 1)).build()).towards(to, from, 0)).isNull();
  }

  @Test
  void aSessionMayBeginAtAnyStepOfTheClock() {
    long first = 5_000_000_000L;
    open(SLEWED, PATIENT.withFirstStep(first).withPreviousInput(-1));

    Measurement measurement = step(plan(first, -0.75, -0.5));

    assertThat(measurement.getStep()).isEqualTo(first);
    assertThat(applied(measurement)).containsExactly(-1.0);
    assertStep(session.skip(), first + 1, LOOKAHEAD, -0.5);
  }

  @Test
  void theNextReplicaGetsTheRevisedProblemWithTheEstimateFromBefore() {
    Problem revised = SLEWED.toBuilder().target(Target.ofWindow(9)).build();
    open(PROBLEM, SENSED);
    step(estimated(plan(0, 1), 0));
    var confirmed = session.reviseAsync(revised);
    next(server.controls).reply(ready(0));

    assertThat(confirmed.join()).isTrue();
    assertThat(session.target()).isEqualTo(Target.ofWindow(9));
    Open next = failOver();
    assertThat(next.getProblem()).isEqualTo(revised.wire());
    assertThat(next.getEstimate()).isEqualTo(estimated(plan(0, 1), 0).getCommand().getEstimate());
  }

  @Test
  void aLoopWithoutLimitsOrSensorsSendsNothingThatAnOlderServerWouldRefuse() {
    open(PROBLEM, PATIENT);
    step(plan(0, 1));

    assertThat(applied(step(plan(1, 1)))).isEmpty();
  }

  @Test
  void aPreviousInputThatIsNoInputIsRefusedAtOnce() {
    assertThatThrownBy(() -> client.openSession(SLEWED, PATIENT.withPreviousInput(1, 2)))
        .isInstanceOfSatisfying(
            InvalidRequestException.class, e -> assertThat(e.field()).isEqualTo("previous_input"));
  }

  private Open open(Problem problem, LoopSettings settings) {
    var opening = CompletableFuture.supplyAsync(() -> client.openSession(problem, settings));
    Open open = accept();
    session = opening.join();
    return open;
  }

  private Open accept() {
    var call = next(server.controls);
    call.reply(ready(TRIM));
    return call.request().getOpen();
  }

  private Measurement step(ControlResponse reply) {
    var step = session.stepAsync(STATE);
    var call = next(server.controls);
    call.reply(reply);
    step.join();
    return call.request().getMeasurement();
  }

  /** Loses the stream under a step, and returns what opens the next. */
  @SuppressWarnings("FutureReturnValueIgnored") // The step is left unanswered.
  private Open failOver() {
    session.stepAsync(STATE);
    next(server.controls).fail(Status.UNAVAILABLE);
    return accept();
  }

  private static ControlResponse estimated(ControlResponse reply, long step) {
    var estimate = Estimate.guess(new double[] {step}, new double[] {2}).wire().toBuilder();
    return reply.toBuilder()
        .setCommand(reply.getCommand().toBuilder().setEstimate(estimate.setStep(step)))
        .build();
  }

  private static List<Double> applied(Measurement measurement) {
    return measurement.getAppliedInputsList().stream().map(input -> input.getValues(0)).toList();
  }
}
