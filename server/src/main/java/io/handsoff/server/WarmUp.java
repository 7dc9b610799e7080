package io.handsoff.server;

import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.MetadataUtils;
import io.handsoff.server.metrics.PrometheusMeters;
import io.handsoff.server.security.Tokens;
import io.handsoff.server.transport.Transport;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.v1.Constraint;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Options;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolverServiceGrpc;
import io.handsoff.v1.Target;
import io.handsoff.v1.TimeDomain;
import io.handsoff.v1.Vector;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Gets the path of a step compiled before a client needs it. The calls go over loopback to a twin
 * of the server, which has the same code and event loops, but a port, token, cache and meters of
 * its own: nothing is counted or left behind.
 */
final class WarmUp {
  /** About 7,500 steps. With fewer, the JIT is still at work when the first client comes. */
  private static final int CONNECTIONS = 10;

  private static final int VARIANTS = 8;

  private static final int STEPS_PER_ROUND = 80;
  private static final int SOLVES_PER_ROUND = 10;
  private static final int FLIGHT_STEPS = 20;
  private static final Duration LOOK = Duration.ofMillis(50);
  private static final int MAX_LOOKS = 20;
  private static final int REPLY_SECONDS = 30;

  /** A mass on a rail in each of two directions, and a pendulum upside down. */
  private static final List<Problem> PROBLEMS =
      List.of(
          problem(
              new double[][] {{1, 0, 1, 0}, {0, 1, 0, 1}, {0, 0, 1, 0.002}, {0, 0, -0.002, 1}},
              new double[][] {{0.5, 0}, {0, 0.5}, {1, 0}, {0, 1}},
              1.05),
          problem(new double[][] {{1, 0.02}, {0.02, 1}}, new double[][] {{0}, {2}}, 1));

  private final Random random;
  private final Channel channel;

  private WarmUp(Channel channel, long seed) {
    random = new Random(seed);
    this.channel = channel;
  }

  /** Runs until warm, or until told that it is enough. */
  static void run(Environment environment, Transport transport, BooleanSupplier enough)
      throws IOException {
    String token = UUID.randomUUID().toString();
    Metadata headers = new Metadata();
    headers.put(Tokens.AUTHORIZATION, Tokens.SCHEME + token);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    Endpoint.Access access =
        new Endpoint.Access(
            new InetSocketAddress(loopback, 0), null, new Tokens(List.of(token))::admit);
    try (PrometheusMeters meters = new PrometheusMeters()) {
      Endpoint twin =
          new Endpoint(ServerSettings.builder().build(), environment, access, transport, meters);
      try {
        for (int round = 0; round < CONNECTIONS && !enough.getAsBoolean(); round++) {
          // New connections too, or the first real one would undo what the JIT had assumed.
          ManagedChannel channel =
              transport.channelTo(new InetSocketAddress(loopback, twin.port()));
          try {
            WarmUp warmUp =
                new WarmUp(
                    ClientInterceptors.intercept(
                        channel, MetadataUtils.newAttachHeadersInterceptor(headers)),
                    round);
            for (int variant = 0; variant < VARIANTS && !enough.getAsBoolean(); variant++) {
              warmUp.round(variant);
            }
            if (!enough.getAsBoolean()) {
              warmUp.flights();
            }
          } finally {
            channel.shutdownNow();
          }
        }
      } finally {
        twin.stop(Duration.ZERO);
      }
    }
    settle(enough);
  }

  /**
   * Waits briefly for the compilers, which would otherwise take a processor from the first client.
   */
  private static void settle(BooleanSupplier enough) {
    Duration before = processorTime();
    for (int look = 0; look < MAX_LOOKS && !enough.getAsBoolean(); look++) {
      LockSupport.parkNanos(LOOK.toNanos());
      Duration now = processorTime();
      if (now.minus(before).compareTo(LOOK.dividedBy(2)) < 0) {
        return;
      }
      before = now;
    }
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  /** The variant's bits choose the plant, the engine, and whether the loop has a tolerance. */
  private void round(int variant) {
    Problem problem = PROBLEMS.get(variant & 1);
    Options options =
        Options.newBuilder()
            .setEngine((variant & 2) == 0 ? Engine.ENGINE_COMMONS_MATH : Engine.ENGINE_DUAL_SIMPLEX)
            .build();
    int states = problem.getPlant().getACount();
    for (int i = 0; i < SOLVES_PER_ROUND; i++) {
      SolveRequest request =
          SolveRequest.newBuilder()
              .setProblem(problem)
              .setOptions(options)
              .addAllState(farState(states))
              .build();
      SolverServiceGrpc.newBlockingStub(channel)
          .withDeadlineAfter(REPLY_SECONDS, TimeUnit.SECONDS)
          .solve(request);
    }
    Open.Builder open = Open.newBuilder().setProblem(problem).setOptions(options);
    if ((variant & 4) != 0) {
      open.addAllTolerance(Collections.nCopies(states, 0.02)).setLookahead(4);
    }
    loop(open.build(), STEPS_PER_ROUND);
  }

  /** Short loops under limits, to an arrival, and with sensors. */
  private void flights() {
    Problem plain = PROBLEMS.get(0);
    Constraint speed =
        Constraint.newBuilder()
            .addAllState(List.of(0.0, 0.0, 1.0, 0.0))
            .setMin(-4)
            .setMax(4)
            .build();
    loop(
        Open.newBuilder()
            .setProblem(
                plain.toBuilder().addConstraints(speed).addAllInputChangeMax(List.of(1.0, 1.0)))
            .build(),
        FLIGHT_STEPS);
    Target.Builder arrival =
        Target.newBuilder()
            .addAllState(Collections.nCopies(4, 0.0))
            .setArrivalStep(2 * FLIGHT_STEPS);
    loop(Open.newBuilder().setProblem(plain.toBuilder().setTarget(arrival)).build(), FLIGHT_STEPS);
    Open.Builder sensed = Open.newBuilder().setProblem(plain);
    for (double[] axis : Matrices.identity(4)) {
      sensed.getSensorsBuilder().addC(row(axis)).addNoise(0.01).addStateNoise(0.001);
      sensed.getEstimateBuilder().addState(0).addCovariance(row(axis));
    }
    loop(sensed.build(), STEPS_PER_ROUND);
  }

  /** A closed loop: undisturbed at first, then disturbed at every step. */
  private void loop(Open open, int steps) {
    BlockingClientCall<ControlRequest, ControlResponse> call =
        SolverServiceGrpc.newBlockingV2Stub(channel)
            .withDeadlineAfter(REPLY_SECONDS, TimeUnit.SECONDS)
            .control();
    try {
      call.write(ControlRequest.newBuilder().setOpen(open).build());
      call.read();
      Plant plant = open.getProblem().getPlant();
      List<Double> state = farState(plant.getACount());
      for (int step = 0; step < steps; step++) {
        Measurement.Builder measurement = Measurement.newBuilder().setStep(step);
        if (open.hasSensors()) {
          measurement.addAllOutputs(state);
        } else {
          measurement.addAllState(state);
        }
        call.write(ControlRequest.newBuilder().setMeasurement(measurement).build());
        List<Double> input = Objects.requireNonNull(call.read()).getCommand().getInputList();
        state = advance(plant, state, input, step < 0.7 * steps ? 0 : 0.01);
      }
      call.halfClose();
      call.read();
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.asRuntimeException();
    }
  }

  private List<Double> farState(int states) {
    return IntStream.range(0, states)
        .mapToObj(i -> (2 * i < states ? 30 : 1) * random.nextGaussian())
        .toList();
  }

  private List<Double> advance(Plant plant, List<Double> state, List<Double> input, double noise) {
    return IntStream.range(0, state.size())
        .mapToObj(
            i ->
                dot(plant.getA(i), state)
                    + dot(plant.getB(i), input)
                    + noise * random.nextGaussian())
        .toList();
  }

  private static double dot(Vector row, List<Double> values) {
    return IntStream.range(0, values.size())
        .mapToDouble(i -> row.getValues(i) * values.get(i))
        .sum();
  }

  private static Problem problem(double[][] a, double[][] b, double alpha) {
    Plant.Builder plant = Plant.newBuilder().setTime(TimeDomain.TIME_DOMAIN_DISCRETE);
    for (int i = 0; i < a.length; i++) {
      plant.addA(row(a[i])).addB(row(b[i]));
    }
    return Problem.newBuilder()
        .setPlant(plant)
        .setAlpha(alpha)
        .addAllInputMax(Collections.nCopies(b[0].length, 1.0))
        .build();
  }

  private static Vector row(double[] values) {
    return Vector.newBuilder().addAllValues(Arrays.stream(values).boxed().toList()).build();
  }
}
