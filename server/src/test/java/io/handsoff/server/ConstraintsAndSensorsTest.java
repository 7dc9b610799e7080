package io.handsoff.server;

import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.row;
import static io.handsoff.server.Messages.scalar;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.failure;
import static io.handsoff.server.TestServer.refusedField;
import static io.handsoff.server.TestServer.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.grpc.StatusRuntimeException;
import io.handsoff.v1.Command;
import io.handsoff.v1.Constraint;
import io.handsoff.v1.Estimate;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Problem;
import io.handsoff.v1.Sensors;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.Target;
import io.handsoff.v1.Vector;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Constraints, transfers and sensors on the wire: their answers, their limits and their metrics.
 */
class ConstraintsAndSensorsTest {
  private static final Constraint BRIM =
      Constraint.newBuilder().addState(1).setMax(1).setName("brim").build();

  /** x(k+1) = x(k) + u(k), at most 1, and each step costs twice what the one before does. */
  private static final Problem TANK =
      scalar(1).toBuilder().setAlpha(2).addConstraints(BRIM).build();

  private static final Sensors GAUGE = Sensors.newBuilder().addC(row(1)).addNoise(1).build();

  @AutoClose
  private final TestServer server =
      new TestServer(
          settings()
              .maxConstraints(2)
              .maxOutputs(2)
              .maxAppliedInputs(3)
              .maxActiveRows(10)
              .maxHorizon(50));

  private static Open.Builder gauged(Sensors sensors) {
    return open(TANK)
        .setSensors(sensors)
        .setEstimate(Estimate.newBuilder().addState(0).addCovariance(row(3)));
  }

  private static Problem arriving(long step) {
    return TANK.toBuilder()
        .setTarget(Target.newBuilder().addState(0.5).setArrivalStep(step))
        .build();
  }

  @Test
  void aBrokenConstraintIsReportedAndCounted() {
    SolveResponse broken = server.solve(solve(TANK, 2.5));
    assertThat(broken.getOutcome()).isEqualTo(Outcome.OUTCOME_CONSTRAINTS_BROKEN);
    assertThat(broken.getViolation()).isCloseTo(1, within(1e-9));
    assertThat(broken.getInputsCount()).isEqualTo(3);
    assertThat(broken.getContacts(0).getStep()).isEqualTo(1);
    assertThat(broken.getContacts(0).getExcess()).isCloseTo(0.5, within(1e-9));

    server.solve(solve(TANK, 0.5));
    server.open(open(TANK)).input(0, 2.5);
    assertThat(server.metric("handsoff_constraints_broken_total")).isEqualTo(2);
    assertThat(server.metric("handsoff_active_rows_count")).isEqualTo(2);
    assertThat(server.metric("handsoff_active_rows_sum")).isEqualTo(2);
  }

  @Test
  void aChangeLimitStartsFromThePreviousOrTheAppliedInput() {
    Problem slow = TANK.toBuilder().addInputChangeMax(0.25).build();
    assertThat(server.solve(solve(slow, -2).addPreviousInput(0.5)).getInputs(0).getValues(0))
        .isCloseTo(0.75, within(1e-12));
    Command command =
        server
            .open(open(slow))
            .ask(
                request(
                    Measurement.newBuilder().addState(-2).setStep(9).addAppliedInputs(row(-0.5))))
            .getCommand();
    assertThat(command.getInput(0)).isCloseTo(-0.25, within(1e-12));
  }

  @Test
  void aLateTransferGivesItsEarliestArrival() {
    SolveResponse late = server.solve(solve(arriving(2), -4));
    assertThat(late.getOutcome()).isEqualTo(Outcome.OUTCOME_HORIZON_TOO_SHORT);
    assertThat(late.getEarliestArrival()).isEqualTo(5);
    SolveResponse onTime = server.solve(solve(arriving(5), -4));
    assertThat(onTime.hasEarliestArrival()).isFalse();
    assertThat(onTime.getTargetList()).containsExactly(0.5);
    assertThat(onTime.getObjective()).isCloseTo(4.5, within(1e-12));
  }

  @Test
  void theEstimateComesBackAndItsSurpriseIsObserved() {
    Loop loop = server.open(gauged(GAUGE));
    Estimate estimate =
        loop.ask(request(Measurement.newBuilder().setStep(4).addOutputs(-4)))
            .getCommand()
            .getEstimate();
    assertThat(estimate.getStep()).isEqualTo(4);
    assertThat(estimate.getState(0)).isCloseTo(-3, within(1e-12));
    assertThat(estimate.getCovariance(0).getValues(0)).isCloseTo(0.75, within(1e-12));

    loop.ask(request(Measurement.newBuilder().setStep(5).addOutputs(99).addMissingOutputs(0)));
    assertThat(server.metric("handsoff_innovation_count")).isEqualTo(1);
    assertThat(server.metric("handsoff_innovation_sum")).isCloseTo(16 / 4.0, within(1e-12));
  }

  @Test
  void eachLimitRefusesByItsFieldBeforeAnyWork() {
    // The rows past a limit are malformed too, and are never looked at.
    List<Vector> three = List.of(row(), row(), row());
    Map.of(
            TANK.toBuilder()
                    .addConstraints(BRIM)
                    .addConstraints(Constraint.getDefaultInstance())
                    .build(),
                "problem.constraints",
            TANK.toBuilder().setTarget(Target.newBuilder().addAllOutputMatrix(three)).build(),
                "problem.target.output_matrix",
            arriving(51), "problem.target.arrival_step")
        .forEach(
            (problem, field) -> {
              StatusRuntimeException refusal = failure(() -> server.solve(solve(problem, 0)));
              assertThat(refusedField(refusal)).isEqualTo(field);
              assertThat(refusal).hasMessageContaining("limit");
            });
    assertThat(
            refusedField(
                failure(() -> server.open(gauged(GAUGE.toBuilder().addAllC(three).build())))))
        .isEqualTo("open.sensors.c");

    Loop loop = server.open(open(TANK));
    Measurement.Builder full =
        Measurement.newBuilder().addState(0).addAllAppliedInputs(Collections.nCopies(3, row(0)));
    assertThat(loop.ask(request(full.clone().addAppliedInputs(row()))).getRejected().getField())
        .isEqualTo("measurement.applied_inputs");
    assertThat(loop.ask(request(full)).hasCommand()).isTrue();
    loop.cancel();
    server.awaitIdle();
  }

  @Test
  void aPlanWithTooManyActiveRowsGoesToTheInteriorPoint() {
    Problem gentle =
        TANK.toBuilder()
            .setAlpha(1.1)
            .addConstraints(Constraint.newBuilder().addInput(1).setMax(0.1))
            .build();
    assertThat(server.solve(solve(gentle, -0.55)).getContactsCount()).isEqualTo(5);
    SolveResponse handedOver = server.solve(solve(gentle, -3));
    assertThat(handedOver.getOutcome()).isEqualTo(Outcome.OUTCOME_OPTIMAL);
    assertThat(handedOver.getStats().getMethodsList()).endsWith("interior-point");
    server.awaitIdle();
  }
}
