package io.handsoff.client;

import static io.handsoff.client.Script.PATIENT;
import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static io.handsoff.client.Script.TRIM;
import static io.handsoff.client.Script.assertStep;
import static io.handsoff.client.Script.lateRetarget;
import static io.handsoff.client.Script.plan;
import static io.handsoff.client.Script.ready;
import static io.handsoff.client.Script.rejected;
import static io.handsoff.client.ScriptedServer.next;
import static io.handsoff.client.Step.Source.LOOKAHEAD;
import static io.handsoff.client.Step.Source.NONE;
import static io.handsoff.client.Step.Source.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Changes of problem: alone, among changes of target, and while no server answers. */
@Timeout(120)
class ReviseTest {
  @AutoClose private final ScriptedServer server = new ScriptedServer();
  @AutoClose private final HandsoffClient client = HandsoffClient.connect(server.address());
  private ControlSession session;

  @BeforeEach
  void openAndPlan() {
    server.onControl =
        call -> {
          if (call.request().hasOpen()) {
            call.reply(ready(TRIM));
          } else {
            server.controls.add(call);
          }
        };
    session = client.openSession(PROBLEM, PATIENT);
    var step = session.stepAsync(STATE);
    answer(plan(0, 0.5, 0.75, 1));
    step.join();
  }

  @Test
  void aRevisionVoidsTheLookaheadAndBringsItsOwnChangeLimit() {
    var confirmed = session.reviseAsync(PROBLEM.toBuilder().inputChangeMax(0.25).build());
    assertThat(session.skip().source()).isEqualTo(NONE);
    var step = session.stepAsync(STATE);
    answer(ready(0));

    assertThat(answer(plan(2, 0.25, 0.5)).getMeasurement().getAppliedInputsList())
        .containsExactly(Vectors.vector(new double[] {TRIM}));
    assertThat(confirmed.join()).isTrue();
    assertStep(step.join(), 2, SERVER, 0.25);
    session.applied(2, new double[] {0});
    assertStep(session.skip(), 3, LOOKAHEAD, 0.25);
  }

  @Test
  void aRejectedRevisionChangesNothing() {
    var confirmed = session.reviseAsync(bounded(2));
    answer(rejected("revise.plant"));

    assertThatThrownBy(confirmed::join).hasCauseInstanceOf(InvalidRequestException.class);
    assertStep(session.skip(), 1, LOOKAHEAD, 0.75);
  }

  @Test
  void anOutageLeavesOnlyTheLastRevisionAndTheLastTargetAfterIt() {
    lateRevisionsAndTargets();

    answer(ready(0));
    assertThat(answer(ready(0)).getRevise()).isEqualTo(bounded(9).wire());
    assertThat(answer(ready(0)).getRetarget()).isEqualTo(Target.of(9).wire());
  }

  @Test
  void whatARejectedRevisionReplacedGoesOutInItsOrder() {
    lateRevisionsAndTargets();
    var step = session.stepAsync(STATE);

    answer(ready(0));
    answer(rejected("revise.plant"));
    assertThat(answer(ready(0)).getRevise()).isEqualTo(bounded(8).wire());
    assertThat(answer(ready(0)).getRetarget()).isEqualTo(Target.of(8).wire());
    assertThat(answer(ready(0)).getRetarget()).isEqualTo(Target.of(9).wire());

    assertThatThrownBy(step::join)
        .as("no later target makes it moot")
        .hasMessageContaining("revise.plant");
  }

  @Test
  void aRevisionWhoseStreamIsLostIsSentAgain() {
    var confirmed = session.reviseAsync(bounded(2));
    next(server.controls).fail(Status.UNAVAILABLE);

    assertThat(answer(ready(0)).getRevise()).isEqualTo(bounded(2).wire());
    assertThat(confirmed.join()).isTrue();
  }

  @Test
  void aServerThatKnowsNoRevisionCostsOneErrorAndNotTheLoop() {
    var confirmed = session.reviseAsync(bounded(2));
    next(server.controls).fail(Status.INVALID_ARGUMENT);

    assertThatThrownBy(confirmed::join).hasMessageContaining("cannot revise");
    var step = session.stepAsync(STATE);
    answer(plan(1, 0.25));
    assertStep(step.join(), 1, SERVER, 0.25);
  }

  /** The first goes out at once, and the others wait behind it. */
  private void lateRevisionsAndTargets() {
    for (int i = 1; i <= 9; i++) {
      Thread.currentThread().interrupt();
      assertThat(session.revise(bounded(i))).isFalse();
      assertThat(Thread.interrupted()).isTrue();
      lateRetarget(session, Target.of(-i));
      lateRetarget(session, Target.of(i));
    }
  }

  private ControlRequest answer(ControlResponse reply) {
    var call = next(server.controls);
    call.reply(reply);
    return call.request();
  }

  private static Problem bounded(double max) {
    return PROBLEM.toBuilder().inputMax(max).build();
  }
}
