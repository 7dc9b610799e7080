package io.handsoff.client;

import io.grpc.ChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.util.AdvancedTlsX509KeyManager;
import io.grpc.util.AdvancedTlsX509TrustManager;
import io.grpc.util.CertificateUtils;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The PEM files of a TLS connection, which can be read again after they were renewed. */
final class Tls {
  /** The client's own certificate chain and its key, for mutual TLS. */
  record Identity(Path certificate, Path key) {}

  private interface Load {
    void run() throws IOException, GeneralSecurityException;
  }

  private final List<Runnable> loads = new ArrayList<>();
  private final ChannelCredentials credentials;

  Tls(@Nullable Path authorities, @Nullable Identity identity) {
    TlsChannelCredentials.Builder tls = TlsChannelCredentials.newBuilder();
    if (authorities != null) {
      AdvancedTlsX509TrustManager trust = hostCheckingTrust();
      tls.trustManager(trust);
      add(
          "tls_ca",
          "a PEM certificate from " + authorities,
          () -> trust.updateTrustCredentials(certificates(authorities)));
    }
    if (identity != null) {
      AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
      tls.keyManager(keys);
      add(
          "tls_identity",
          "a PEM certificate from "
              + identity.certificate()
              + " and an unencrypted PKCS#8 key (BEGIN PRIVATE KEY) from "
              + identity.key(),
          () -> {
            try (InputStream key = Files.newInputStream(identity.key())) {
              keys.updateIdentityCredentials(
                  certificates(identity.certificate()), CertificateUtils.getPrivateKey(key));
            }
          });
    }
    credentials = tls.build();
  }

  ChannelCredentials credentials() {
    return credentials;
  }

  /** Reads the files again. One that is half written leaves what was read before. */
  void reload() {
    for (Runnable load : loads) {
      try {
        load.run();
      } catch (InvalidRequestException e) {
        Logger.getLogger(Tls.class.getName()).log(Level.FINE, "keeping the earlier TLS files", e);
      }
    }
  }

  private void add(String field, String what, Load load) {
    Runnable checked =
        () -> {
          try {
            load.run();
          } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new InvalidRequestException(field, "cannot read " + what + ": " + e);
          }
        };
    checked.run();
    loads.add(checked);
  }

  private static X509Certificate[] certificates(Path file)
      throws IOException, CertificateException {
    try (InputStream pem = Files.newInputStream(file)) {
      X509Certificate[] certificates = CertificateUtils.getX509Certificates(pem);
      if (certificates.length == 0) {
        throw new CertificateException("the file holds none");
      }
      return certificates;
    }
  }

  private static AdvancedTlsX509TrustManager hostCheckingTrust() {
    try {
      return AdvancedTlsX509TrustManager.newBuilder()
          .setVerification(
              AdvancedTlsX509TrustManager.Verification.CERTIFICATE_AND_HOST_NAME_VERIFICATION)
          .build();
    } catch (CertificateException e) {
      throw new IllegalStateException("this JVM cannot check certificates", e);
    }
  }
}
