package io.handsoff.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.grpc.Metadata;
import io.grpc.StatusException;
import io.grpc.stub.MetadataUtils;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no SIGTERM")
class ServeIT {
  private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");
  private static final Problem DOUBLING = Plants.diagonal(1, 1, 2);

  @TempDir private Path folder;

  @Test
  void logsOneLinePerEventAndDrainsOnSigterm() throws Exception {
    Path tokens = Files.writeString(folder.resolve("tokens"), "right-secret\n");
    Map<String, String> variables =
        Map.of(
            "HANDSOFF_LOG_FORMAT",
            "json",
            "HANDSOFF_TOKEN_FILE",
            tokens.toString(),
            "HANDSOFF_MAX_SESSIONS",
            "7");
    try (ServerProcess server =
        new ServerProcess(folder, QUICK_START, variables, "--max-sessions=9", "--warm-up=1")
            .awaitServing()) {
      assertThat(server.metric("handsoff_max_streams")).as("the flag wins").isEqualTo(9);
      assertThatThrownBy(
              () -> stub(server, "wrong-secret").solve(Plants.solve(DOUBLING, 0.4).build()))
          .hasMessageStartingWith("UNAUTHENTICATED");
      var stream = stub(server, "right-secret").control();
      stream.write(Plants.open(DOUBLING, 0));
      stream.read();
      for (int step = 0; step < 50; step++) {
        stream.write(Plants.measure(step, Plants.filled(1, 0.4), List.of()));
        assertThat(stream.read().getCommand().getInput(0)).isCloseTo(-0.8, within(1e-12));
      }
      Files.delete(tokens);
      await().atMost(ServerProcess.PATIENCE).until(() -> server.log().contains("kept"));
      Files.move(Files.writeString(folder.resolve("next"), "next-secret\n"), tokens);
      await().atMost(ServerProcess.PATIENCE).until(() -> server.log().contains("reloaded"));

      assertThat(server.terminate()).isZero();
      assertThatThrownBy(stream::read)
          .isInstanceOf(StatusException.class)
          .hasMessageContainingAll("UNAVAILABLE", "shutting down");
      assertThat(
              server
                  .log()
                  .lines()
                  .map(line -> line.replaceFirst("^\\{\"time\".*\"message\":\"(\\w+).*}$", "$1")))
          .containsExactly("listening", "serving", "kept", "reloaded", "draining", "stopped");
      assertThat(server.log()).doesNotContain("secret");
      assertThat(server.output()).isEmpty();
    }
  }

  @Test
  void servesWithoutEpollAndRefusesAPortInUse() throws Exception {
    List<String> withoutNative =
        List.of("-XX:TieredStopAtLevel=1", "-Dio.netty.transport.noNative=true");
    try (ServerProcess server = new ServerProcess(folder, withoutNative, Map.of()).awaitServing();
        ServerProcess second =
            new ServerProcess(folder, QUICK_START, Map.of(), "--port=" + server.bound("port"))) {
      assertThat(server.log()).contains("transport=nio");
      assertThat(stub(server, "unneeded").solve(Plants.solve(DOUBLING, 0.4).build()).getObjective())
          .isCloseTo(0.8, within(1e-12));
      assertThat(second.exitCode()).isEqualTo(3);
      assertThat(second.log()).contains("cannot listen", "--port").hasLineCount(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "HANDSOFF_HOST, 0.0.0.0, --allow-anonymous",
    "HANDSOFF_PORT, tcp://service:50051, enableServiceLinks",
    "HANDSOFF_MAX_QUEUE, many, HANDSOFF_MAX_QUEUE"
  })
  void aBadSettingExitsWithTwoAndItsRemedy(String variable, String value, String remedy)
      throws IOException {
    try (ServerProcess server = new ServerProcess(folder, QUICK_START, Map.of(variable, value))) {
      assertThat(server.exitCode()).isEqualTo(2);
      assertThat(server.log().lines().findFirst().orElseThrow()).contains(remedy);
      assertThat(server.log()).doesNotContain("\tat ");
    }
  }

  private static SolverServiceGrpc.SolverServiceBlockingV2Stub stub(
      ServerProcess server, String token) {
    Metadata headers = new Metadata();
    headers.put(
        Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    return SolverServiceGrpc.newBlockingV2Stub(server.connect())
        .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers));
  }
}
