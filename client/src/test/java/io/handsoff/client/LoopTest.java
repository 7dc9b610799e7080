package io.handsoff.client;

import static io.handsoff.client.Script.ALPHA;
import static io.handsoff.client.Script.PATIENT;
import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static io.handsoff.client.Script.TRIM;
import static io.handsoff.client.Script.assertStep;
import static io.handsoff.client.Script.command;
import static io.handsoff.client.Script.lateRetarget;
import static io.handsoff.client.Script.lateStep;
import static io.handsoff.client.Script.plan;
import static io.handsoff.client.Script.ready;
import static io.handsoff.client.Script.rejected;
import static io.handsoff.client.ScriptedServer.next;
import static io.handsoff.client.Step.Source.LOOKAHEAD;
import static io.handsoff.client.Step.Source.NONE;
import static io.handsoff.client.Step.Source.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.handsoff.client.ScriptedServer.Call;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Measurement;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a session decides at each step, with the test playing the server one request at a time. */
@Timeout(120)
class LoopTest {
  private static final Target TARGET = Target.of(0.25);

  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());
  private ControlSession session;

  @BeforeEach
  void open() {
    server.onControl =
        call -> {
          if (call.request().hasOpen()) {
            call.reply(ready(TRIM));
          } else {
            server.controls.add(call);
          }
        };
    session = client.openSession(PROBLEM, PATIENT);
  }

  @Test
  void stepsAreNumberedFromZero() {
    for (int k = 0; k < 3; k++) {
      var step = session.stepAsync(new double[] {k + 0.5});
      var call = request();
      assertThat(call.request().getMeasurement())
          .isEqualTo(Measurement.newBuilder().setStep(k).addState(k + 0.5).build());
      call.reply(plan(k, -k));
      assertStep(step.join(), k, SERVER, -k);
      assertThat(step.join().failure()).isEmpty();
    }
    assertThat(session.alpha()).isEqualTo(ALPHA);
    assertThat(session.trim()).containsExactly(TRIM);
  }

  @Test
  void withoutRepliesTheLookaheadServesAndThenThereIsNoInput() {
    step(plan(0, 10, 11, 12));

    assertStep(lateStep(session), 1, LOOKAHEAD, 11);
    Step last = lateStep(session);
    assertStep(last, 2, LOOKAHEAD, 12);
    assertThat(last.command()).isEmpty();
    assertThat(last.failure()).containsInstanceOf(DeadlineExceededException.class);

    Step none = lateStep(session);
    assertThat(none.source()).isEqualTo(NONE);
    assertThat(none.hasInput()).isFalse();
    assertThatThrownBy(none::input)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageStartingWith("step 3: no input");
  }

  @Test
  void theBudgetEndsBothFormsOfStep() {
    ControlSession hurried =
        client.openSession(PROBLEM, PATIENT.withStepBudget(Duration.ofMillis(20)));

    assertThat(hurried.step(STATE).source()).isEqualTo(NONE);
    assertThat(hurried.stepAsync(STATE).join().source()).isEqualTo(NONE);
    assertThat(hurried.retarget(TARGET)).isFalse();
    assertThat(hurried.retargetAsync(TARGET).join()).isFalse();
  }

  @Test
  void aLateReplyIsNotAppliedAndStaleMeasurementsAreNotSent() {
    lateStep(session);
    lateStep(session);
    var third = session.stepAsync(STATE);

    request().reply(plan(0, 10, 11, 12));
    var call = request();

    assertThat(call.request().getMeasurement().getStep()).isEqualTo(2);
    assertThat(third).isNotDone();
    call.reply(plan(2, 22));
    assertStep(third.join(), 2, SERVER, 22);
  }

  @Test
  void aLatePlanThatWasFollowedRenewsTheLookahead() {
    step(plan(0, 10, 11, 12));
    lateStep(session);

    deliverLate(plan(1, 11, 22, 23));

    assertStep(session.skip(), 2, LOOKAHEAD, 22);
    assertStep(session.skip(), 3, LOOKAHEAD, 23);
  }

  @Test
  void aLatePlanThatWasNotFollowedCannotRepeatABurn() {
    step(plan(0, 0, 1, 0));
    assertStep(lateStep(session), 1, LOOKAHEAD, 1);

    deliverLate(plan(1, 0, 1, 0));

    assertStep(session.skip(), 2, LOOKAHEAD, 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"OUTCOME_INFEASIBLE", "OUTCOME_HORIZON_TOO_SHORT"})
  void aStateOutOfReachVoidsTheLookaheadEvenWhenTheNewsIsLate(io.handsoff.v1.Outcome outcome) {
    step(plan(0, 10, 11, 12, 13));
    assertStep(step(command(outcome, 1, -1)), 1, SERVER, -1);
    assertThat(session.skip().source()).isEqualTo(NONE);

    step(plan(3, 13, 14, 15, 16));
    lateStep(session);
    deliverLate(command(outcome, 4, -1));
    assertThat(session.skip().source()).isEqualTo(NONE);
  }

  @ParameterizedTest
  @EnumSource(names = {"OUTCOME_OUT_OF_TIME", "OUTCOME_ILL_CONDITIONED"})
  void aServerThatGivesUpLeavesTheLookaheadInForce(io.handsoff.v1.Outcome outcome) {
    step(plan(0, 10, 11));

    Step bridged = step(command(outcome, 1, TRIM));

    assertStep(bridged, 1, LOOKAHEAD, 11);
    assertThat(bridged.command().orElseThrow().outcome()).isEqualTo(Outcome.of(outcome));
    assertStep(step(command(outcome, 2, TRIM)), 2, SERVER, TRIM);
  }

  @Test
  void aRejectedMeasurementChangesNothing() {
    step(plan(0, 10, 11, 12));

    var rejected = session.stepAsync(new double[] {Double.NaN});
    request().reply(rejected("measurement.state[0]"));

    assertThatThrownBy(rejected::join)
        .cause()
        .isInstanceOfSatisfying(
            InvalidRequestException.class,
            e -> assertThat(e.field()).isEqualTo("measurement.state[0]"));
    assertStep(session.skip(), 1, LOOKAHEAD, 11);
    assertStep(step(plan(2, 22)), 2, SERVER, 22);
  }

  @Test
  void aDelayedLoopSendsWhatIsCommitted() {
    session = client.openSession(PROBLEM, PATIENT.withDelay(2));

    assertStep(stepCommitting(plan(2, 12), TRIM, TRIM), 2, SERVER, 12);
    stepCommitting(plan(3, 13, 14), TRIM, 12);
    session.applied(2, new double[] {11.5});
    session.applied(0, new double[] {99});
    stepCommitting(plan(4, 24, 25), 11.5, 13);
    assertStep(session.skip(), 5, LOOKAHEAD, 25);
    assertThat(session.skip().source()).isEqualTo(NONE);
    stepCommitting(plan(7, 0), 25, TRIM);
  }

  @Test
  void aCorrectionOfALongGoneStepTouchesNoOther() {
    session = client.openSession(PROBLEM, PATIENT.withDelay(1));
    for (int k = 0; k < 200; k++) {
      session.skip();
    }
    for (int k = 0; k < 200; k++) {
      session.applied(k, new double[] {99});
    }

    stepCommitting(plan(201, 0), TRIM);
  }

  @Test
  void onlyAWholeInputOfADecidedStepCanBeCorrected() {
    step(plan(0, 10));

    assertThatThrownBy(() -> session.applied(1, new double[] {0}))
        .hasMessageContaining("step 1 is not decided");
    assertThatThrownBy(() -> session.applied(0, new double[2]))
        .hasMessageContaining("give 1 finite");
    assertThatThrownBy(() -> session.applied(0, new double[] {Double.NaN}))
        .hasMessageContaining("give 1 finite");
  }

  @Test
  void aNewTargetVoidsTheLookaheadFromTheMomentItIsAsked() {
    step(plan(0, 10, 11, 12, 13));

    var confirmed = session.retargetAsync(TARGET);
    assertThat(session.skip().source()).isEqualTo(NONE);
    request().reply(ready(-0.25));

    assertThat(confirmed.join()).isTrue();
    assertThat(session.skip().source()).isEqualTo(NONE);
    assertThat(session.target()).isEqualTo(Target.of(TARGET.state(), new double[] {-0.25}));
  }

  @Test
  void aLatePlanForTheOldTargetIsVoidToo() {
    step(plan(0, 10, 11));
    lateStep(session);
    var confirmed = session.retargetAsync(TARGET);

    request().reply(plan(1, 11, 12, 13));
    var retarget = request();
    assertThat(session.skip().source()).isEqualTo(NONE);
    retarget.reply(ready(0));

    assertThat(confirmed.join()).isTrue();
    assertThat(session.skip().source()).isEqualTo(NONE);
  }

  @Test
  void aRejectedTargetChangesNothing() {
    step(plan(0, 10, 11));

    var confirmed = session.retargetAsync(TARGET);
    request().reply(rejected("retarget.state"));

    assertThatThrownBy(confirmed::join).hasCauseInstanceOf(InvalidRequestException.class);
    assertStep(session.skip(), 1, LOOKAHEAD, 11);
    assertThat(session.target().state()).containsExactly(0);
  }

  @Test
  void aTargetThatIsRejectedLateFailsOneStep() {
    lateRetarget(session, TARGET);
    var waiting = session.stepAsync(STATE);

    request().reply(rejected("retarget.state"));

    assertThatThrownBy(waiting::join).hasRootCauseMessage("retarget.state: is bad");
    assertStep(step(plan(0, 10)), 0, SERVER, 10);

    lateRetarget(session, TARGET);
    request().reply(rejected("retarget.trim"));
    ScriptedServer.eventually(
        () -> {
          try {
            session.skip();
            return false;
          } catch (InvalidRequestException e) {
            return e.field().equals("retarget.trim");
          }
        });
  }

  @Test
  void aPlanThatWasLeftForATargetStaysVoidWhenTheTargetIsRejected() {
    step(plan(0, 10, 11, 12));
    var confirmed = session.retargetAsync(TARGET);
    assertThat(session.skip().source()).isEqualTo(NONE);

    request().reply(rejected("retarget.state"));

    assertThatThrownBy(confirmed::join).hasCauseInstanceOf(InvalidRequestException.class);
    assertThat(session.skip().source()).isEqualTo(NONE);
  }

  @Test
  void aLateRejectionIsToldThoughTheNextTargetIsRejectedToo() {
    lateRetarget(session, TARGET);
    var second = session.retargetAsync(Target.of(9));

    request().reply(rejected("retarget.state"));
    request().reply(rejected("retarget.trim"));

    assertThatThrownBy(second::join).hasRootCauseMessage("retarget.trim: is bad");
    assertThatThrownBy(session::skip).hasMessage("retarget.state: is bad");
  }

  @Test
  void aLateRejectionIsMootOnceTheNextTargetIsConfirmed() {
    lateRetarget(session, Target.of(9));
    var second = session.retargetAsync(TARGET);
    var waiting = session.stepAsync(STATE);

    request().reply(rejected("retarget.state"));
    request().reply(ready(0));
    request().reply(plan(0, 10));

    assertThat(second.join()).isTrue();
    assertStep(waiting.join(), 0, SERVER, 10);
  }

  @Test
  void stepsMayNotOverlap() {
    var first = session.stepAsync(STATE);

    assertThatThrownBy(() -> session.step(STATE))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("previous step");
    request().reply(plan(0, 10));
    assertStep(first.join(), 0, SERVER, 10);
  }

  @Test
  void aContinuationMayTakeABlockingStep() {
    var second = session.stepAsync(STATE).thenApply(first -> session.step(STATE));

    request().reply(plan(0, 10));
    request().reply(plan(1, 11));

    assertStep(second.join(), 1, SERVER, 11);
  }

  @Test
  void closingEndsTheStream() {
    session.close();
    session.close();

    assertThat(next(server.streamEnds)).isEqualTo("completed");
    assertThatThrownBy(() -> session.step(STATE))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("the session is closed");
  }

  @Test
  void closingTheClientCancelsTheStepUnderWay() {
    var step = session.stepAsync(STATE);
    request();

    client.close();

    assertThatThrownBy(step::join).isInstanceOf(CancellationException.class);
    assertThat(next(server.streamEnds)).isEqualTo("cancelled");
  }

  private Call<ControlRequest, ControlResponse> request() {
    return next(server.controls);
  }

  private Step step(ControlResponse reply) {
    return stepCommitting(reply);
  }

  private Step stepCommitting(ControlResponse reply, double... committed) {
    var step = session.stepAsync(STATE);
    var call = request();
    assertThat(
            call.request().getMeasurement().getCommittedInputsList().stream()
                .mapToDouble(input -> input.getValues(0))
                .toArray())
        .containsExactly(committed);
    call.reply(reply);
    return step.join();
  }

  /**
   * Answers the step that was late. A rejected step, which changes nothing, shows that it arrived.
   */
  private void deliverLate(ControlResponse reply) {
    request().reply(reply);
    var probe = session.stepAsync(STATE);
    request().reply(rejected("measurement.state"));
    assertThatThrownBy(probe::join).hasCauseInstanceOf(InvalidRequestException.class);
  }
}
