package io.handsoff.client.internal;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's check of a server's certificate, extended to host names with an underscore. Docker
 * Compose makes such names and DNS serves them, but the JDK matches them to no certificate.
 */
final class ServerTrust extends X509ExtendedTrustManager {
  /** The tag of a DNS name among a certificate's alternative names (RFC 5280). */
  private static final Integer DNS_NAME = 2;

  private final X509ExtendedTrustManager jdk;

  /** Trusts these authorities, or those of the JVM. */
  ServerTrust(@Nullable List<X509Certificate> authorities)
      throws GeneralSecurityException, IOException {
    KeyStore store = null;
    if (authorities != null) {
      store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (X509Certificate authority : authorities) {
        store.setCertificateEntry("authority-" + store.size(), authority);
      }
    }
    var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    jdk =
        Arrays.stream(factory.getTrustManagers())
            .filter(X509ExtendedTrustManager.class::isInstance)
            .map(X509ExtendedTrustManager.class::cast)
            .findFirst()
            .orElseThrow(() -> new CertificateException("this JVM cannot check host names"));
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    String peer = engine.getPeerHost();
    if (peer != null && peer.contains("_")) {
      // gRPC cannot parse such a name either, and leaves the port on it.
      requireName(chain[0], peer.replaceFirst("\\.?(:\\d+)?$", ""));
      SSLParameters nameChecked = engine.getSSLParameters();
      nameChecked.setEndpointIdentificationAlgorithm("");
      engine.setSSLParameters(nameChecked);
    }
    jdk.checkServerTrusted(chain, authType, engine);
  }

  /** As in RFC 9525: only alternative names count, and a wildcard is the whole first label. */
  private static void requireName(X509Certificate certificate, String host)
      throws CertificateException {
    String wildcard = host.replaceFirst("^[^.]+(?=\\.[^.]+\\.)", "*");
    Collection<List<?>> names = certificate.getSubjectAlternativeNames();
    if (names == null
        || names.stream()
            .filter(name -> DNS_NAME.equals(name.get(0)))
            .map(name -> (String) name.get(1))
            .noneMatch(name -> name.equalsIgnoreCase(host) || name.equalsIgnoreCase(wildcard))) {
      throw new CertificateException("No subject alternative DNS name matching " + host + " found");
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    jdk.checkServerTrusted(chain, authType, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    jdk.checkServerTrusted(chain, authType);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    jdk.checkClientTrusted(chain, authType, engine);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    jdk.checkClientTrusted(chain, authType, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    jdk.checkClientTrusted(chain, authType);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return jdk.getAcceptedIssuers();
  }
}
