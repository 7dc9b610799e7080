package io.handsoff.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.ScriptedServer.Call;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Ready;
import io.handsoff.v1.Rejected;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.Vector;

/** A problem with one state and one input, and the replies that scripted servers give to it. */
final class Script {
  static final Problem PROBLEM =
      Problem.builder(Plant.discrete(new double[][] {{2}}, new double[][] {{1}}))
          .inputMax(1)
          .build();
  static final double[] STATE = {0.5};
  static final double ALPHA = 1.25;
  static final double TRIM = 0.125;
  static final SolveResponse SOLVED =
      SolveResponse.newBuilder().setOutcome(Outcome.OUTCOME_OPTIMAL).build();

  /** No step runs out of time unless the test interrupts it. */
  static final LoopSettings PATIENT = LoopSettings.DEFAULT.withStepBudget(ScriptedServer.FOREVER);

  private Script() {}

  static ControlResponse ready(double trim) {
    return ControlResponse.newBuilder()
        .setReady(Ready.newBuilder().setAlpha(ALPHA).addTrim(trim))
        .build();
  }

  static ControlResponse rejected(String field) {
    return ControlResponse.newBuilder()
        .setRejected(Rejected.newBuilder().setField(field).setDetail("is bad"))
        .build();
  }

  static ControlResponse plan(long step, double input, double... lookahead) {
    return command(Outcome.OUTCOME_OPTIMAL, step, input, lookahead);
  }

  static ControlResponse command(Outcome outcome, long step, double input, double... lookahead) {
    var command =
        io.handsoff.v1.Command.newBuilder().setOutcome(outcome).setStep(step).addInput(input);
    for (double later : lookahead) {
      command.addLookahead(Vector.newBuilder().addValues(later));
    }
    return ControlResponse.newBuilder().setCommand(command).build();
  }

  /** Answers at once, with a plan whose input at each step is the number of that step. */
  static void countSteps(Call<ControlRequest, ControlResponse> call) {
    Measurement measurement = call.request().getMeasurement();
    long step = measurement.getStep() + measurement.getCommittedInputsCount();
    call.reply(
        call.request().hasMeasurement() ? plan(step, step, step + 1, step + 2) : ready(TRIM));
  }

  /** A step whose time runs out before any reply that the test has not yet sent. */
  static Step lateStep(ControlSession session) {
    Thread.currentThread().interrupt();
    Step step = session.step(STATE);
    assertThat(Thread.interrupted()).as("the interrupt stays set").isTrue();
    return step;
  }

  /** A change of target whose time runs out in the same way. */
  static void lateRetarget(ControlSession session, Target target) {
    Thread.currentThread().interrupt();
    boolean confirmed = session.retarget(target);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(confirmed).isFalse();
  }

  static void assertStep(Step step, long number, Step.Source source, double input) {
    assertThat(step.number()).isEqualTo(number);
    assertThat(step.source()).isEqualTo(source);
    assertThat(step.input()).containsExactly(input);
  }
}
