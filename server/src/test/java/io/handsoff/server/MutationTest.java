package io.handsoff.server;

import static io.handsoff.server.Messages.SPACECRAFT;
import static io.handsoff.server.Messages.measure;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.retarget;
import static io.handsoff.server.Messages.row;
import static io.handsoff.server.TestServer.refusedField;
import static io.handsoff.server.TestServer.settings;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.Command;
import io.handsoff.v1.Constraint;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Estimate;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Options;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.Sensors;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import io.handsoff.v1.Target;
import io.handsoff.v1.TimeDomain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Seeded damage to good requests gives an answer or a refusal, and never a false optimum. */
class MutationTest {
  private static final int ROUNDS = 1200;
  private static final double[] ODD_NUMBERS = {
    0,
    -0.0,
    1,
    -1,
    0.5,
    2,
    1 + 1e-9,
    1e-9,
    1e9,
    1e-160,
    1e160,
    1e-300,
    -1e300,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };
  private static final int[] ODD_COUNTS = {0, 1, 2, 3, 4, 50, 300, 301, Integer.MAX_VALUE, -1};
  private static final Problem SADDLE =
      Problem.newBuilder()
          .setPlant(
              Plant.newBuilder()
                  .setTime(TimeDomain.TIME_DOMAIN_DISCRETE)
                  .addA(row(1.5, 1))
                  .addA(row(0, 0.5))
                  .addB(row(0, 0.3))
                  .addB(row(1, 0)))
          .setAlpha(1)
          .addAllInputMax(List.of(1.0, 1.0))
          .addAllInputMin(List.of(-1.0, -0.5))
          .addAllInputWeights(List.of(1.0, 2.0))
          .build();

  /** The saddle with a value in every field that shapes a plan. */
  private static final Problem CONSTRAINED =
      SADDLE.toBuilder()
          .clearAlpha()
          .setTimeScale(10)
          .setPlant(
              SADDLE.getPlant().toBuilder().setSamplePeriod(1).addForcing(0.01).addForcing(-0.02))
          .addConstraints(
              Constraint.newBuilder().addState(0).addState(1).setMin(-0.3).setName("floor"))
          .addConstraints(
              Constraint.newBuilder()
                  .addInput(1)
                  .addInput(1)
                  .setMin(-0.5)
                  .setMax(0.5)
                  .setPenalty(3))
          .addAllInputChangeMax(List.of(0.6, 0.4))
          .setTarget(Target.newBuilder().addOutputMatrix(row(1, 0)).addOutputs(0.1))
          .build();

  private static final Problem TIMED =
      CONSTRAINED.toBuilder()
          .setTarget(CONSTRAINED.getTarget().toBuilder().setArrivalStep(6))
          .build();

  @AutoClose private final TestServer server = new TestServer(settings().maxHorizon(300));
  private final Random random = new Random(20);
  private int optimal;
  private int refused;

  @AfterEach
  void bothEndingsWereReachedAndNothingIsLeftOver() {
    assertThat(optimal).isGreaterThan(ROUNDS / 20);
    assertThat(refused).isGreaterThan(ROUNDS / 20);
    server.awaitIdle();
  }

  @Test
  void solve() throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      SolveRequest.Builder good =
          round % 3 == 0
              ? Messages.solve(SPACECRAFT, 10, 10, 0, 0)
              : Messages.solve(SADDLE, 0.9, 0.4);
      byte[] bytes =
          mutate(good.setOptions(options()).setWantCostates(true).setPredictSteps(3).build());
      for (byte[] encoded : call(SolverServiceGrpc.getSolveMethod(), bytes)) {
        SolveResponse reply = SolveResponse.parseFrom(encoded);
        assertThat(reply.getOutcome()).isNotEqualTo(Outcome.OUTCOME_UNSPECIFIED);
        if (reply.getOutcome() == Outcome.OUTCOME_OPTIMAL) {
          optimal++;
          new OptimalityCheck(SolveRequest.parseFrom(bytes), reply).run();
        }
      }
    }
  }

  @Test
  void solveUnderConstraintsAndOnTime() throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes =
          mutate(
              Messages.solve(round % 2 == 0 ? CONSTRAINED : TIMED, 0.3, 0.1)
                  .addAllPreviousInput(List.of(-0.1, 0.1))
                  .setOptions(Options.newBuilder().setEngineValue(random.nextInt(3)))
                  .setWantCostates(true)
                  .setPredictSteps(8)
                  .build());
      for (byte[] encoded : call(SolverServiceGrpc.getSolveMethod(), bytes)) {
        SolveResponse reply = SolveResponse.parseFrom(encoded);
        assertThat(reply.getOutcome()).isNotEqualTo(Outcome.OUTCOME_UNSPECIFIED);
        if (reply.getOutcome() == Outcome.OUTCOME_OPTIMAL) {
          optimal++;
          new OptimalityCheck(SolveRequest.parseFrom(bytes), reply).run();
        }
      }
    }
  }

  @Test
  void analyze() throws IOException {
    AnalyzeRequest good =
        AnalyzeRequest.newBuilder()
            .setProblem(SADDLE)
            .addStates(row(0.9, 0.4))
            .addStates(row(-0.2, 0))
            .build();
    for (int round = 0; round < ROUNDS / 3; round++) {
      call(
          SolverServiceGrpc.getAnalyzeMethod(),
          mutate(good.toBuilder().setProblem(round % 2 == 0 ? CONSTRAINED : TIMED).build()));
      for (byte[] reply : call(SolverServiceGrpc.getAnalyzeMethod(), mutate(good))) {
        optimal += AnalyzeResponse.parseFrom(reply).hasZeroInputTime() ? 1 : 0;
      }
    }
  }

  @Test
  void control() throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      ControlRequest delayed =
          ControlRequest.newBuilder()
              .setMeasurement(
                  measure(2, 0.5, 0.1).getMeasurement().toBuilder()
                      .addCommittedInputs(row(-0.5, 0)))
              .build();
      List<ControlRequest> good =
          List.of(
              request(
                  open(SADDLE)
                      .setOptions(options())
                      .setLookahead(2)
                      .addTolerance(0.01)
                      .addTolerance(0.01)),
              measure(1, 0.9, 0.4),
              delayed,
              retarget(0.4, -0.2),
              measure(5, 0.1, 0.1));
      damageOneOf(good);
    }
  }

  @Test
  void controlWithSensors() throws IOException {
    Sensors sensors =
        Sensors.newBuilder()
            .addC(row(1, 0))
            .addC(row(0, 1))
            .addAllNoise(List.of(0.01, 0.02))
            .addAllInputNoise(List.of(0.01, 0.0))
            .addAllActuatorError(List.of(0.05, 0.05))
            .addAllStateNoise(List.of(0.001, 0.001))
            .addAllLoadDrift(List.of(0.0001, 0.0001))
            .build();
    Estimate estimate =
        Estimate.newBuilder()
            .setStep(0)
            .addAllState(List.of(0.2, 0.1))
            .addAllLoad(List.of(0.0, 0.01))
            .addAllCovariance(
                List.of(
                    row(1, 0.1, 0, 0), row(0.1, 1, 0, 0), row(0, 0, 1e-4, 0), row(0, 0, 0, 1e-4)))
            .build();
    Measurement.Builder reading = Measurement.newBuilder().addAllOutputs(List.of(0.2, 0.05));
    for (int round = 0; round < ROUNDS; round++) {
      damageOneOf(
          List.of(
              request(
                  open(round % 2 == 0 ? CONSTRAINED : TIMED)
                      .setOptions(Options.newBuilder().setEngineValue(random.nextInt(3)))
                      .setLookahead(2)
                      .setSensors(sensors)
                      .setEstimate(estimate)
                      .setLoadMovesTrim(round % 3 == 0)
                      .addAllLeastInput(List.of(0.1, 0.0))),
              request(reading.clone().setStep(1).addAppliedInputs(row(0, 0.1))),
              request(
                  reading.clone().setStep(2).addMissingOutputs(1).addCommittedInputs(row(-0.2, 0))),
              ControlRequest.newBuilder()
                  .setRetarget(TIMED.getTarget().toBuilder().setArrivalStep(8))
                  .build(),
              request(reading.clone().setStep(5)),
              request(reading.clone().setStep(8))));
    }
  }

  private void damageOneOf(List<ControlRequest> good) throws IOException {
    byte[][] requests = good.stream().map(Message::toByteArray).toArray(byte[][]::new);
    int damaged = random.nextBoolean() ? 0 : random.nextInt(requests.length);
    requests[damaged] = mutate(good.get(damaged));
    List<byte[]> replies = call(SolverServiceGrpc.getControlMethod(), requests);
    assertThat(replies.size()).isIn(0, requests.length);
    for (byte[] encoded : replies) {
      Command command = ControlResponse.parseFrom(encoded).getCommand();
      Problem problem = ControlRequest.parseFrom(requests[0]).getOpen().getProblem();
      if (command.getInputCount() > 0) {
        OptimalityCheck.requireInBounds(problem, command.getInputList());
        command
            .getLookaheadList()
            .forEach(ahead -> OptimalityCheck.requireInBounds(problem, ahead.getValuesList()));
      }
      optimal += command.getOutcome() == Outcome.OUTCOME_OPTIMAL ? 1 : 0;
      assertThat(command.getEstimate().getStateList()).allMatch(Double::isFinite);
    }
  }

  private Options options() {
    int rule = random.nextBoolean() ? 0 : random.nextInt(5);
    return Options.newBuilder()
        .setEngineValue(random.nextInt(3))
        .setHorizonRuleValue(rule)
        .setHorizon(rule >= 3 ? 20 : 0)
        .build();
  }

  private List<byte[]> call(MethodDescriptor<?, ?> method, byte[]... requests) {
    try {
      return RawCalls.exchange(server.channel(), method, requests);
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode())
          .as(
              () ->
                  e
                      + " for "
                      + Arrays.stream(requests).map(Base64.getEncoder()::encodeToString).toList())
          .isEqualTo(Status.Code.INVALID_ARGUMENT);
      assertThat(refusedField(e)).isNotBlank();
      refused++;
      return List.of();
    }
  }

  /** Mostly a few fields, sometimes the bytes themselves. */
  private byte[] mutate(Message good) {
    if (random.nextInt(4) > 0) {
      Message changed = good;
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        changed = change(changed);
      }
      return changed.toByteArray();
    }
    byte[] bytes = good.toByteArray();
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    return random.nextInt(8) > 0 ? bytes : Arrays.copyOf(bytes, random.nextInt(bytes.length));
  }

  private Message change(Message message) {
    // Fields that are set count twice more, and messages among them more again, to get deep.
    List<FieldDescriptor> fields = new ArrayList<>(message.getDescriptorForType().getFields());
    message
        .getAllFields()
        .keySet()
        .forEach(
            set ->
                fields.addAll(
                    Collections.nCopies(
                        set.getType() == FieldDescriptor.Type.MESSAGE ? 6 : 2, set)));
    FieldDescriptor field = fields.get(random.nextInt(fields.size()));
    Message.Builder builder = message.toBuilder();
    int count = field.isRepeated() ? message.getRepeatedFieldCount(field) : 0;
    if (random.nextInt(25) == 0) {
      builder.clearField(field);
    } else if (!field.isRepeated()) {
      builder.setField(field, changed(field, message.getField(field)));
    } else if (count > 0 && random.nextInt(25) > 0) {
      int index = random.nextInt(count);
      builder.setRepeatedField(
          field, index, changed(field, message.getRepeatedField(field, index)));
    } else if (field.getType() != FieldDescriptor.Type.MESSAGE) {
      boolean index = field.getJavaType() == FieldDescriptor.JavaType.INT;
      builder.addRepeatedField(field, index ? (Object) 1 : (Object) 1.0);
    } else if (field.getMessageType().equals(row().getDescriptorForType())) {
      builder.addRepeatedField(field, row(1, 1));
    } else {
      builder.addRepeatedField(field, change(builder.newBuilderForField(field).build()));
    }
    return builder.build();
  }

  private Object changed(FieldDescriptor field, Object value) {
    return switch (field.getJavaType()) {
      case MESSAGE -> change((Message) value);
      case DOUBLE ->
          random.nextBoolean()
              ? ODD_NUMBERS[random.nextInt(ODD_NUMBERS.length)]
              : (Double) value + random.nextGaussian();
      case INT -> Integer.valueOf(ODD_COUNTS[random.nextInt(ODD_COUNTS.length)]);
      case LONG -> Long.valueOf(ODD_COUNTS[random.nextInt(ODD_COUNTS.length)]);
      case ENUM -> field.getEnumType().findValueByNumberCreatingIfUnknown(random.nextInt(6));
      case STRING -> value + "\n";
      default -> !(Boolean) value;
    };
  }
}
