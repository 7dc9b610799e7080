package io.handsoff.client;

import static io.handsoff.client.Script.PROBLEM;
import static io.handsoff.client.Script.STATE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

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
        .hasMessageContaining("PKCS#8");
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
