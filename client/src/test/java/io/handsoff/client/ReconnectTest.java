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
import static io.handsoff.client.ScriptedServer.eventually;
import static io.handsoff.client.ScriptedServer.next;
import static io.handsoff.client.Step.Source.LOOKAHEAD;
import static io.handsoff.client.Step.Source.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.InsecureServerCredentials;
import io.grpc.Status;
import io.handsoff.v1.ControlResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How a session leaves a server and resumes on another. */
@Timeout(120)
class ReconnectTest {
  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());

  @Test
  void aLostStreamResumesOnTheSameTermsWithTheSameMeasurement() {
    ControlSession session = open(PATIENT.withDelay(1));
    var confirmed = session.retargetAsync(Target.of(0.25));
    next(server.controls).reply(ready(-0.25));
    assertThat(confirmed.join()).isTrue();

    var step = session.stepAsync(STATE);
    var lost = next(server.controls);
    lost.fail(Status.UNAVAILABLE);

    var reopened = next(server.controls);
    Problem agreed =
        PROBLEM.toBuilder()
            .alpha(ALPHA)
            .target(Target.of(new double[] {0.25}, new double[] {-0.25}))
            .build();
    assertThat(reopened.request().getOpen()).isEqualTo(PATIENT.open(agreed, Options.DEFAULT));
    reopened.reply(ready(-0.25));
    var again = next(server.controls);
    assertThat(again.request()).isEqualTo(lost.request());
    again.reply(plan(1, 11));
    assertStep(step.join(), 1, SERVER, 11);
  }

  @Test
  void onlyTheLastOfTheTargetsSetDuringAnOutageGoesOutAndItGoesFirst() {
    ControlSession session = open(PATIENT);
    lateRetarget(session, Target.of(0.1));
    next(server.controls).fail(Status.UNAVAILABLE);
    var reopened = next(server.controls);
    lateRetarget(session, Target.of(0.2));
    lateRetarget(session, Target.of(0.3));
    var step = session.stepAsync(STATE);

    assertThat(reopened.request().getOpen().getProblem().getTarget())
        .isEqualTo(Target.of(new double[1], new double[] {TRIM}).wire());
    reopened.reply(ready(TRIM));
    var retarget = next(server.controls);
    assertThat(retarget.request().getRetarget()).isEqualTo(Target.of(0.3).wire());
    retarget.reply(ready(-0.3));
    next(server.controls).reply(plan(0, 10));

    assertStep(step.join(), 0, SERVER, 10);
    assertThat(session.trim()).containsExactly(-0.3);
  }

  @Test
  void aTargetSetDuringAnOutageStillGoesOutIfItsSuccessorIsRejected() {
    ControlSession session = open(PATIENT);
    lateStep(session);
    next(server.controls).fail(Status.UNAVAILABLE);
    var reopened = next(server.controls);
    lateRetarget(session, Target.of(0.2));
    var bad = session.retargetAsync(Target.of(9));
    var step = session.stepAsync(STATE);

    reopened.reply(ready(TRIM));
    next(server.controls).reply(rejected("retarget.state"));
    var retarget = next(server.controls);
    assertThat(retarget.request().getRetarget()).isEqualTo(Target.of(0.2).wire());
    retarget.reply(ready(-0.2));
    next(server.controls).reply(plan(1, 10));

    assertStep(step.join(), 1, SERVER, 10);
    assertThatThrownBy(bad::join).hasCauseInstanceOf(InvalidRequestException.class);
    assertThat(session.target().state()).containsExactly(0.2);
  }

  static List<ControlResponse> wrongReplies() {
    ControlResponse.Builder twoInputs = plan(0, 1).toBuilder();
    twoInputs.getCommandBuilder().addInput(2);
    return List.of(
        plan(1, 1),
        plan(0, Double.NaN),
        plan(0, 1, Double.POSITIVE_INFINITY),
        twoInputs.build(),
        command(io.handsoff.v1.Outcome.OUTCOME_UNSPECIFIED, 0, 1),
        ready(TRIM),
        ControlResponse.getDefaultInstance());
  }

  @ParameterizedTest
  @MethodSource("wrongReplies")
  void aReplyThatBreaksTheContractIsNeverApplied(ControlResponse wrong) {
    ControlSession session = open(PATIENT);
    var step = session.stepAsync(STATE);
    var call = next(server.controls);

    server.onControl = Script::countSteps;
    call.reply(wrong);

    assertStep(step.join(), 0, SERVER, 0);
    assertThat(next(server.streamEnds)).isEqualTo("cancelled");
  }

  @Test
  void theFirstOpenReportsItsFailure() {
    server.onControl = call -> call.fail(Status.INVALID_ARGUMENT.withDescription("no such plant"));
    assertThatThrownBy(() -> client.openSession(PROBLEM, PATIENT))
        .isInstanceOf(InvalidRequestException.class)
        .hasMessage("no such plant");

    server.close();
    assertThatThrownBy(() -> client.openSession(PROBLEM, PATIENT))
        .isInstanceOf(UnavailableException.class);
  }

  @Test
  void aSessionOutlivesItsOnlyServer() {
    server.onControl = Script::countSteps;
    ControlSession session = client.openSession(PROBLEM, PATIENT);
    session.step(STATE);

    server.close();
    assertStep(lateStep(session), 1, LOOKAHEAD, 1);
    eventually(() -> lateStep(session).failure().orElseThrow() instanceof UnavailableException);

    var step = session.stepAsync(STATE);
    try (var restarted = new ScriptedServer(server.port(), InsecureServerCredentials.create())) {
      Script.countSteps(next(restarted.controls));
      Script.countSteps(next(restarted.controls));
      assertStep(step.join(), step.join().number(), SERVER, step.join().number());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"UNAVAILABLE", "RESOURCE_EXHAUSTED", "UNAUTHENTICATED", "INTERNAL"})
  void aReplicaThatRefusesEverythingCostsNoStep(Status.Code code) {
    server.onControl = Script::countSteps;
    try (var other = new ScriptedServer();
        var both = HandsoffClient.connect(server.address(), other.address())) {
      other.onControl = Script::countSteps;
      ControlSession session = openOnFirst(both, PATIENT);

      server.onControl = call -> call.fail(code.toStatus());

      assertStep(session.step(STATE), 0, SERVER, 0);
      assertThat(other.authorizations).isNotEmpty();
    }
  }

  @Test
  void aSilentReplicaIsLeftForAnother() {
    server.onControl = Script::countSteps;
    try (var other = new ScriptedServer();
        var both = HandsoffClient.connect(server.address(), other.address())) {
      other.onControl = Script::countSteps;
      ControlSession session = openOnFirst(both, PATIENT.withStepBudget(Duration.ofMillis(50)));

      server.onControl = server.controls::add;

      eventually(() -> session.step(STATE).source() == SERVER);
      assertThat(next(server.controls).cancelled()).succeedsWithin(ScriptedServer.FOREVER);
    }
  }

  @Test
  void aLoneAddressThatFallsSilentIsDialledAnew() {
    ControlSession session = open(PATIENT.withStepBudget(Duration.ofMillis(50)));

    server.onControl =
        call -> {
          if (server.peers.size() > 1) {
            Script.countSteps(call);
          }
        };

    eventually(() -> session.step(STATE).source() == SERVER);
    assertThat(server.peers).hasSizeGreaterThan(1);
  }

  /** Opens a session, and leaves every later request to the test. */
  private ControlSession open(LoopSettings settings) {
    server.onControl = Script::countSteps;
    ControlSession session = client.openSession(PROBLEM, settings);
    server.onControl = server.controls::add;
    return session;
  }

  private ControlSession openOnFirst(HandsoffClient both, LoopSettings settings) {
    while (true) {
      ControlSession session = both.openSession(PROBLEM, settings);
      if (!server.authorizations.isEmpty()) {
        return session;
      }
      session.close();
    }
  }
}
