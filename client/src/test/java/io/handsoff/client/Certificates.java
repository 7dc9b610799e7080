package io.handsoff.client;

import io.handsoff.client.internal.Tls;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Throwaway certificates, each its own authority. */
final class Certificates {
  /** A kind of key, and whether it is written in OpenSSL's older form rather than as PKCS#8. */
  enum Key {
    EC("EC", "SHA256withECDSA", false),
    OLDER_EC("EC", "SHA256withECDSA", true),
    RSA("RSA", "SHA256withRSA", false),
    OLDER_RSA("RSA", "SHA256withRSA", true),
    RSA_PSS("RSASSA-PSS", "SHA256withRSA", false),
    ED25519("Ed25519", "Ed25519", false),
    ED448("Ed448", "Ed448", false);

    private final String algorithm;
    private final String signature;
    private final boolean older;

    Key(String algorithm, String signature, boolean older) {
      this.algorithm = algorithm;
      this.signature = signature;
      this.older = older;
    }
  }

  private Certificates() {}

  static Tls.Identity selfSigned(Path folder, String name, String alternativeNames)
      throws Exception {
    return selfSigned(folder, name, alternativeNames, Key.EC);
  }

  /** The alternative names are written as in {@code dns:localhost,ip:127.0.0.1}. */
  static Tls.Identity selfSigned(Path folder, String name, String alternativeNames, Key key)
      throws Exception {
    KeyPair pair = KeyPairGenerator.getInstance(key.algorithm).generateKeyPair();
    X500Name subject = new X500Name("CN=" + name);
    GeneralName[] names =
        Arrays.stream(alternativeNames.split(","))
            .map(text -> text.split(":"))
            .map(
                parts ->
                    new GeneralName(
                        parts[0].equals("ip") ? GeneralName.iPAddress : GeneralName.dNSName,
                        parts[1]))
            .toArray(GeneralName[]::new);
    Instant now = Instant.now();
    Duration day = Duration.ofDays(1);
    Object certificate =
        new JcaX509v3CertificateBuilder(
                subject,
                BigInteger.ONE,
                Date.from(now.minus(day)),
                Date.from(now.plus(day)),
                subject,
                pair.getPublic())
            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
            .build(new JcaContentSignerBuilder(key.signature).build(pair.getPrivate()));
    return new Tls.Identity(
        pem(folder.resolve(name + ".pem"), certificate),
        pem(
            folder.resolve(name + ".key"),
            key.older ? pair.getPrivate() : new JcaPKCS8Generator(pair.getPrivate(), null)));
  }

  private static Path pem(Path file, Object value) throws IOException {
    try (Writer text = Files.newBufferedWriter(file);
        JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(value);
    }
    return file;
  }
}
