package io.handsoff.server;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.UUID;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority made for one test. Everything that it gives is PEM text. */
final class Authority {
  /** A certificate for 127.0.0.1, and its key as PKCS#8 and in OpenSSL's older form. */
  record Identity(String certificate, String key, String traditionalKey) {}

  private final X500Name name = new X500Name("CN=" + UUID.randomUUID());
  private final KeyPair keys = keys("EC");
  final String certificate = sign(name, keys, true);

  Authority() throws Exception {}

  Identity issue(String algorithm) throws Exception {
    KeyPair pair = keys(algorithm);
    return new Identity(
        sign(new X500Name("CN=test"), pair, false),
        pem(new JcaPKCS8Generator(pair.getPrivate(), null)),
        pem(pair.getPrivate()));
  }

  private String sign(X500Name subject, KeyPair pair, boolean authority) throws Exception {
    Instant now = Instant.now();
    Duration day = Duration.ofDays(1);
    return pem(
        new JcaX509v3CertificateBuilder(
                name,
                BigInteger.valueOf(System.nanoTime()).abs(),
                Date.from(now.minus(day)),
                Date.from(now.plus(day)),
                subject,
                pair.getPublic())
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(authority))
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")))
            .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
  }

  private static KeyPair keys(String algorithm) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(algorithm.equals("EC") ? 256 : 2048);
    return generator.generateKeyPair();
  }

  private static String pem(Object value) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(value);
    }
    return text.toString();
  }
}
