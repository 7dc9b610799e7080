package io.handsoff.client;

import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.TlsServerCredentials;
import io.handsoff.client.internal.Tls;
import io.handsoff.server.HandsoffServer;
import io.handsoff.server.ServerSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class TlsTest {

  @TempDir static Path folder;
  private static Tls.Identity service;
  private static Tls.Identity station;

  @BeforeAll
  static void makeCertificates() throws Exception {
    service = Certificates.selfSigned(folder, "service", "dns:localhost,dns:solver.example");
    station = Certificates.selfSigned(folder, "station", "dns:station.example");
  }

  @Test
  void theServerMustBeTrustedAndCarryTheNameThatWasDialled() throws IOException {
    try (ScriptedServer server = serve(serverTls())) {
      String named = "localhost:" + server.port();
      assertServed(HandsoffClient.builder(named).tls(service.certificate()));
      assertServed(
          HandsoffClient.builder(server.address())
              .tls(service.certificate())
              .serverName("solver.example"));

      assertRefused(HandsoffClient.builder(server.address()).tls(service.certificate()));
      assertRefused(
          HandsoffClient.builder(named).tls(service.certificate()).serverName("other.example"));
      assertRefused(HandsoffClient.builder(named).tls(station.certificate()));
      assertRefused(HandsoffClient.builder(named).tls());
      assertRefused(HandsoffClient.builder(named));
    }
  }

  @Test
  void eachOfSeveralAddressesIsCheckedAgainstItsOwnName() throws IOException {
    try (ScriptedServer misnamed = serve(serverTls());
        ScriptedServer server = serve(serverTls())) {
      assertServed(
          HandsoffClient.builder(misnamed.address(), "localhost:" + server.port())
              .tls(service.certificate()));
      assertThat(misnamed.authorizations).isEmpty();
    }
  }

  @Test
  void mutualTlsNeedsTheRightCertificateAndFindsARenewedOne() throws IOException {
    Path certificate = Files.copy(service.certificate(), folder.resolve("renewed.crt"));
    Path key = Files.copy(service.key(), folder.resolve("renewed.key"));
    var mutual =
        serverTls()
            .trustManager(station.certificate().toFile())
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
    try (ScriptedServer server = serve(mutual)) {
      var builder = HandsoffClient.builder("localhost:" + server.port()).tls(service.certificate());
      assertRefused(builder);

      try (HandsoffClient client = builder.clientCertificate(certificate, key).build()) {
        assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
            .isInstanceOf(UnavailableException.class);
        Files.copy(station.certificate(), certificate, REPLACE_EXISTING);
        Files.copy(station.key(), key, REPLACE_EXISTING);
        ScriptedServer.eventually(
            () -> client.solveAsync(PROBLEM, STATE).handle((solution, e) -> e == null).join());
      }
      assertServed(builder);
    }
  }

  @Test
  void renewedFilesHoldFromTheNextConnectionThoughNoCallFailed() throws Exception {
    Tls.Identity old = Certificates.selfSigned(folder, "old", "dns:station.example");
    Path both = joined("both.pem", old.certificate(), station.certificate());
    Path authorities = Files.copy(service.certificate(), folder.resolve("authorities.pem"));
    var mutual =
        serverTls().trustManager(both.toFile()).clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
    try (ScriptedServer server = serve(mutual);
        Front front = new Front(server.port(), Front.Manner.FORWARD);
        HandsoffClient client =
            HandsoffClient.builder(front.address())
                .serverName("localhost")
                .tls(authorities)
                .clientCertificate(old.certificate(), old.key())
                .build()) {
      client.solve(PROBLEM, STATE);
      assertThat(server.lastClient).isEqualTo("CN=old");

      Files.copy(station.certificate(), old.certificate(), REPLACE_EXISTING);
      reconnect(front);
      client.solve(PROBLEM, STATE);
      assertThat(server.lastClient).as("between the two files").isEqualTo("CN=old");

      Files.copy(station.key(), old.key(), REPLACE_EXISTING);
      reconnect(front);
      client.solve(PROBLEM, STATE);
      assertThat(server.lastClient).isEqualTo("CN=station");

      Files.copy(station.certificate(), authorities, REPLACE_EXISTING);
      reconnect(front);
      assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
          .isInstanceOf(UnavailableException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "my_solver, my_solver, true",
    "my_solver, MY_Solver., true",
    "solver_1.my_net.example, solver_1.my_net.example, true",
    "*.my_net.example, solver_1.my_net.example, true",
    "*.net.example, solver_1.net.example, true",
    "my_solver, my_other, false",
    "my_solver, my_solver.example, false",
    "my-solver, my_solver, false",
    "*.net.example, a.solver_1.net.example, false",
    "*.example, solver_1.example, false",
    "*, my_solver, false"
  })
  void aNameWithAnUnderscoreIsCheckedLikeAnyOther(String certified, String expected, boolean valid)
      throws Exception {
    Tls.Identity named = Certificates.selfSigned(folder, "named", "dns:" + certified);
    var tls =
        TlsServerCredentials.newBuilder()
            .keyManager(named.certificate().toFile(), named.key().toFile());
    try (ScriptedServer server = serve(tls)) {
      var builder = HandsoffClient.builder(server.address()).serverName(expected);
      if (valid) {
        assertServed(builder.tls(named.certificate()));
        assertRefused(builder.tls(station.certificate()));
      } else {
        assertRefused(builder.tls(named.certificate()));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothEndsTakeEachKindOfKeyFromOneFileWithItsCertificate(Certificates.Key kind)
      throws Exception {
    Tls.Identity made = Certificates.selfSigned(folder, "kind", "ip:127.0.0.1", kind);
    Path keyFirst = joined("key-first.pem", made.key(), made.certificate());
    Path keyLast = joined("key-last.pem", made.certificate(), made.key());
    ServerSettings settings =
        ServerSettings.builder()
            .port(0)
            .withoutMetrics()
            .warmUp(Duration.ZERO)
            .tls(keyFirst, keyFirst)
            .tlsClientCa(keyLast)
            .build();
    try (HandsoffServer server = HandsoffServer.start(settings)) {
      for (Path file : List.of(keyFirst, keyLast)) {
        assertServed(
            HandsoffClient.builder("127.0.0.1:" + server.port())
                .tls(file)
                .clientCertificate(file, file));
      }
    }
  }

  @Test
  void aFileThatCannotBeUsedIsNamed() throws IOException {
    Path empty = Files.writeString(folder.resolve("empty.pem"), "");
    for (Path bad : List.of(empty, folder.resolve("missing.pem"), service.key())) {
      assertThatThrownBy(HandsoffClient.builder("localhost:1").tls(bad)::build)
          .isInstanceOf(InvalidRequestException.class)
          .hasMessageContaining(bad.toString());
    }
    assertThatThrownBy(
            HandsoffClient.builder("localhost:1").clientCertificate(station.certificate(), empty)
                ::build)
        .isInstanceOf(InvalidRequestException.class)
        .hasMessageContainingAll(empty.toString(), "no unencrypted private key");
    assertThatThrownBy(
            HandsoffClient.builder("localhost:1")
                    .clientCertificate(station.certificate(), service.key())
                ::build)
        .isInstanceOf(InvalidRequestException.class)
        .hasMessageContaining(service.key() + " is not the key of");
  }

  private static Path joined(String name, Path first, Path second) throws IOException {
    return Files.writeString(
        folder.resolve(name), Files.readString(first) + Files.readString(second));
  }

  /** Breaks the connection of an idle client, and waits for its next one. */
  private static void reconnect(Front front) throws IOException {
    front.accepted.clear();
    front.dropAll();
    ScriptedServer.next(front.accepted);
  }

  private static TlsServerCredentials.Builder serverTls() throws IOException {
    return TlsServerCredentials.newBuilder()
        .keyManager(service.certificate().toFile(), service.key().toFile());
  }

  private static ScriptedServer serve(TlsServerCredentials.Builder tls) {
    ScriptedServer server = new ScriptedServer(0, tls.build());
    server.onSolve = call -> call.complete(Script.SOLVED);
    server.onControl = Script::countSteps;
    return server;
  }

  private static void assertServed(HandsoffClient.Builder builder) {
    try (HandsoffClient client = builder.build()) {
      assertThat(client.solve(PROBLEM, STATE).outcome()).isEqualTo(Outcome.OPTIMAL);
      assertThat(client.openSession(PROBLEM, Script.PATIENT).step(STATE).source())
          .isEqualTo(Step.Source.SERVER);
    }
  }

  private static void assertRefused(HandsoffClient.Builder builder) {
    try (HandsoffClient client = builder.build()) {
      assertThatThrownBy(() -> client.solve(PROBLEM, STATE))
          .isInstanceOf(UnavailableException.class);
    }
  }
}
