package io.handsoff.bench.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.handsoff.server.HandsoffServer;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.Command;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.SolveResponse;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallersTest {
  private static final Flight FLIGHT = Flight.nominal();

  private final Transport transport = new Transport();
  private final List<Runnable> closers = new ArrayList<>();
  private Recording recording;

  @BeforeEach
  void recordTheRealServer() throws InterruptedException {
    try (HandsoffServer server = HandsoffServer.embedded()) {
      Flight disturbed = Flight.disturbed(Engine.ENGINE_DUAL_SIMPLEX);
      recording = Recording.of(connect(server.port()), List.of(FLIGHT, disturbed));
    }
  }

  @AfterEach
  void close() {
    closers.forEach(Runnable::run);
    transport.close();
  }

  private Channel connect(int port) {
    ManagedChannel channel =
        transport.channelTo(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    closers.add(channel::shutdownNow);
    return channel;
  }

  private Channel replaying(Recording answers) throws IOException {
    Server server = NoOpServer.start(transport, 0, answers);
    closers.add(server::shutdownNow);
    return connect(server.getPort());
  }

  @Test
  void theNoOpServerRepeatsTheRealAnswers() throws Exception {
    ByteArrayOutputStream pipe = new ByteArrayOutputStream();
    recording.write(new DataOutputStream(pipe));
    Channel channel =
        replaying(
            Recording.read(new DataInputStream(new ByteArrayInputStream(pipe.toByteArray()))));
    assertThat(Recording.of(channel, List.of(FLIGHT)).streams().get(FLIGHT.open()))
        .isEqualTo(recording.streams().get(FLIGHT.open()));
    assertThat(new SolveCaller(channel).solve()).isEqualTo(recording.solve());
    assertThat(new Fleet(List.of(channel), FLIGHT, 40).fly(Duration.ZERO)).isEqualTo(40);
  }

  @Test
  void aSpoiledCommandEndsTheRun() throws Exception {
    List<UnaryOperator<Command.Builder>> faults =
        List.of(
            command -> command.setInput(1, command.getInput(1) + 1e-5),
            command -> command.setCostToGo(command.getCostToGo() * 1.00001),
            command -> command.setOutcome(Outcome.OUTCOME_FEASIBLE));
    for (UnaryOperator<Command.Builder> fault : faults) {
      List<ControlResponse> responses = new ArrayList<>(recording.streams().get(FLIGHT.open()));
      Command.Builder spoiled = fault.apply(responses.get(1).getCommand().toBuilder());
      responses.set(1, ControlResponse.newBuilder().setCommand(spoiled).build());
      Channel channel =
          replaying(new Recording(recording.solve(), Map.of(FLIGHT.open(), responses)));
      assertThatIllegalStateException()
          .isThrownBy(new StreamCaller(channel, FLIGHT)::call)
          .withMessageContaining("a wrong answer at step 0");
      Fleet fleet = new Fleet(List.of(channel), FLIGHT, 2);
      assertThatIllegalStateException()
          .isThrownBy(() -> fleet.fly(Duration.ZERO))
          .withStackTraceContaining("a wrong answer at step 0");
    }
  }

  @Test
  void theOrbitHoldRepeatsOnANewStreamAndASpoiledEstimateEndsTheRun() throws Exception {
    try (HandsoffServer server = HandsoffServer.embedded()) {
      Channel real = connect(server.port());
      Flight hold = OrbitHold.fly(real);
      Latencies latencies = new Latencies();
      StreamCaller stream = new StreamCaller(real, hold);
      latencies.backToBack(stream, 10);
      latencies.backToBack(stream, OrbitHold.STEPS);
      assertThat(stream.last().getCommand().getStep()).isEqualTo(OrbitHold.STEPS - 1);
      ControlResponse.Builder spoiled = stream.last().toBuilder();
      spoiled.getCommandBuilder().getEstimateBuilder().setState(1, -50);
      assertThatIllegalStateException()
          .isThrownBy(() -> hold.check(OrbitHold.STEPS - 1, spoiled.build()));
      assertThatIllegalStateException()
          .isThrownBy(() -> OrbitHold.fly(real, new double[3]))
          .withMessageContaining("the orbit is not held");
    }
  }

  @Test
  void aSpoiledPlanEndsTheRun() {
    SolveResponse right = recording.solve();
    SolveCaller.check(right);
    SolveResponse late = right.toBuilder().setInputs(0, right.getInputs(15)).build();
    assertThatIllegalStateException().isThrownBy(() -> SolveCaller.check(late));
  }

  @Test
  void aStallCountsAgainstEveryCallThatItDelays() throws InterruptedException {
    AtomicBoolean first = new AtomicBoolean(true);
    Latencies latencies = new Latencies();
    latencies.atFixedRate(
        () -> {
          Thread.sleep(first.getAndSet(false) ? 50 : 0);
          return System.nanoTime();
        },
        20);
    // A slow machine only adds to this.
    assertThat(latencies.percentile(0)).isGreaterThan(30_000);
  }
}
