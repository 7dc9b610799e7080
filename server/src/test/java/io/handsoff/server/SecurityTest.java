package io.handsoff.server;

import static io.handsoff.server.Messages.DOUBLING;
import static io.handsoff.server.Messages.open;
import static io.handsoff.server.Messages.request;
import static io.handsoff.server.Messages.solve;
import static io.handsoff.server.TestServer.code;
import static io.handsoff.server.TestServer.eventually;
import static io.handsoff.server.TestServer.failure;
import static io.handsoff.server.TestServer.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.stub.MetadataUtils;
import io.handsoff.server.security.Reloading;
import io.handsoff.server.security.Tokens;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecurityTest {
  @TempDir private Path folder;

  @Test
  void anotherHostThanLoopbackMustBeGuardedOrDeclaredOpen() throws Exception {
    Authority.Identity identity = new Authority().issue("EC");
    for (ServerSettings.Builder unguarded :
        List.of(settings(), tls(identity.certificate(), identity.key()))) {
      assertThatThrownBy(() -> HandsoffServer.start(unguarded.host("0.0.0.0").build()))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("--token-file", "--tls-client-ca", "--allow-anonymous");
    }
  }

  @Test
  void everyServiceButHealthNeedsAToken() throws IOException {
    Path tokens = write("tokens", "\uFEFF# station one\r\nfirst-secret\r\n\r\n  second-secret  \n");
    try (TestServer server = new TestServer(settings().tokenFile(tokens))) {
      for (String good : List.of("Bearer first-secret", "bearer second-secret")) {
        solveOver(with(server, good));
      }
      for (String bad :
          List.of(
              "Bearer first-secre",
              "Bearer ",
              "first-secret",
              "Basic first-secret",
              "Bearer # station one")) {
        assertThat(failure(() -> solveOver(with(server, bad))))
            .hasMessageStartingWith("UNAUTHENTICATED")
            .hasMessageNotContaining("secre");
      }
      assertThat(server.control().endCode()).isEqualTo(Status.Code.UNAUTHENTICATED);
      assertThat(
              code(
                  () ->
                      RawCalls.exchange(
                          server.channel(), ServerReflectionGrpc.getServerReflectionInfoMethod())))
          .isEqualTo(Status.Code.UNAUTHENTICATED);
      assertThat(server.rejections("unauthenticated")).isEqualTo(7);
      assertThat(
              HealthGrpc.newBlockingStub(server.channel())
                  .check(HealthCheckRequest.getDefaultInstance())
                  .getStatus())
          .isEqualTo(ServingStatus.SERVING);
    }
  }

  @Test
  void tokensRotateUnderARunningStream() throws IOException {
    try (TestServer server = new TestServer(settings().tokenFile(write("tokens", "old")))) {
      Loop loop = new Loop(with(server, "Bearer old"));
      loop.ask(request(open(DOUBLING)));
      write("tokens", "new");
      eventually(() -> failure(() -> solveOver(with(server, "Bearer old"))));
      solveOver(with(server, "Bearer new"));
      assertThat(loop.input(0, 0.4)).isCloseTo(-0.8, within(1e-12));
    }
  }

  @Test
  void aBrokenTokenFileKeepsTheEarlierTokens() throws IOException {
    Path file = write("tokens", "old");
    Reloading<Tokens> tokens = Tokens.from(file);
    Tokens before = tokens.get();
    write("tokens", "");
    tokens.refresh();
    Files.delete(file);
    tokens.refresh();
    assertThat(tokens.get()).isSameAs(before);
  }

  @ParameterizedTest
  @CsvSource({"RSA,false", "RSA,true", "EC,false", "EC,true"})
  void servesTlsWithEachFormOfKey(String algorithm, boolean traditional) throws Exception {
    Authority authority = new Authority();
    Authority.Identity identity = authority.issue(algorithm);
    String key = traditional ? identity.traditionalKey() : identity.key();
    assertThat(key)
        .startsWith("-----BEGIN " + (traditional ? algorithm + " " : "") + "PRIVATE KEY");
    try (TestServer server = new TestServer(tls(identity.certificate(), key))) {
      solveOver(server.connect(trusting(authority).build()));
      assertThat(code(() -> solveOver(server.channel())))
          .as("plaintext")
          .isEqualTo(Status.Code.UNAVAILABLE);
      assertThat(server.get("/readyz").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aNewCertificateServesNewConnectionsAndSparesOldOnes() throws Exception {
    Authority first = new Authority();
    Authority second = new Authority();
    Authority.Identity old = first.issue("EC");
    try (TestServer server = new TestServer(tls(old.certificate(), old.key()))) {
      Loop loop = new Loop(server.connect(trusting(first).build()));
      loop.ask(request(open(DOUBLING)));
      Authority.Identity renewed = second.issue("EC");
      tls(renewed.certificate(), renewed.key());
      ChannelCredentials before = trusting(first).build();
      eventually(() -> failure(() -> solveOver(server.connect(before))));
      solveOver(server.connect(trusting(second).build()));
      assertThat(loop.input(0, 0.4)).isCloseTo(-0.8, within(1e-12));
    }
  }

  @Test
  void mutualTlsAdmitsOnlyClientsOfTheCurrentAuthority() throws Exception {
    Authority ours = new Authority();
    Authority theirs = new Authority();
    Authority.Identity identity = ours.issue("EC");
    ChannelCredentials anonymous = trusting(ours).build();
    ChannelCredentials member = showing(ours.issue("EC"), trusting(ours));
    ChannelCredentials stranger = showing(theirs.issue("EC"), trusting(ours));
    try (TestServer server =
        new TestServer(
            tls(identity.certificate(), identity.key())
                .tlsClientCa(write("ca.pem", ours.certificate)))) {
      solveOver(server.connect(member));
      failure(() -> solveOver(server.connect(anonymous)));
      failure(() -> solveOver(server.connect(stranger)));
      write("ca.pem", theirs.certificate);
      eventually(() -> failure(() -> solveOver(server.connect(member))));
      solveOver(server.connect(stranger));
    }
  }

  @Test
  void anUnusableFileStopsTheStartAndSaysWhy() throws Exception {
    Authority authority = new Authority();
    Authority.Identity one = authority.issue("EC");
    refused(settings().tokenFile(folder.resolve("absent")), "absent does not exist");
    refused(settings().tokenFile(write("tokens", "# none\n")), "holds no token");
    refused(settings().tokenFile(write("tokens", "fine\ntop secret")), "tokens, line 2");
    refused(tls(one.key(), one.key()), "holds no certificate");
    refused(tls(one.certificate(), one.certificate()), "holds no unencrypted private key");
    refused(tls(one.certificate(), authority.issue("EC").key()), "is not the key of");
    refused(tls(one.certificate(), authority.issue("RSA").key()), "is not the key of");
  }

  private static void refused(ServerSettings.Builder settings, String reason) {
    assertThatThrownBy(() -> HandsoffServer.start(settings.build()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("secret");
  }

  private static void solveOver(Channel channel) {
    assertThat(
            SolverServiceGrpc.newBlockingStub(channel)
                .solve(solve(DOUBLING, 0.4).build())
                .getObjective())
        .isCloseTo(0.8, within(1e-12));
  }

  private static Channel with(TestServer server, String authorization) {
    Metadata headers = new Metadata();
    headers.put(Tokens.AUTHORIZATION, authorization);
    return ClientInterceptors.intercept(
        server.channel(), MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  private static TlsChannelCredentials.Builder trusting(Authority authority) throws IOException {
    return TlsChannelCredentials.newBuilder().trustManager(stream(authority.certificate));
  }

  private static ChannelCredentials showing(
      Authority.Identity identity, TlsChannelCredentials.Builder trust) throws IOException {
    return trust.keyManager(stream(identity.certificate()), stream(identity.key())).build();
  }

  private static InputStream stream(String pem) {
    return ByteString.copyFromUtf8(pem).newInput();
  }

  private ServerSettings.Builder tls(String certificate, String key) throws IOException {
    return settings().tls(write("tls.crt", certificate), write("tls.key", key));
  }

  private Path write(String name, String text) throws IOException {
    return Files.move(
        Files.writeString(folder.resolve("next"), text),
        folder.resolve(name),
        StandardCopyOption.ATOMIC_MOVE);
  }
}
