package io.handsoff.pem;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Certificates and private keys, as OpenSSL and cert-manager write them. One file may hold both, in
 * any order.
 */
public final class Pem {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([A-Za-z0-9+/=\\s]+)-----END \\1-----");

  // DER tags.
  private static final int SEQUENCE = 0x30;
  private static final int OCTET_STRING = 0x04;
  private static final ByteString VERSION_0 = ByteString.copyFrom(new byte[] {0x02, 1, 0});

  /** Far more than any list of tokens or bundle of certificates. */
  private static final int LARGEST_FILE = 4 << 20;

  private Pem() {}

  /** The content of a file of credentials. Every failure here names the file and its fault. */
  public static ByteString read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST_FILE + 1);
    } catch (NoSuchFileException e) {
      throw new IOException(file + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException(file + " may not be read by this user", e);
    } catch (IOException e) {
      throw new IOException(file + " cannot be read: " + e.getMessage(), e);
    }
    if (bytes.length > LARGEST_FILE) {
      throw new IOException(file + " is too large to hold tokens, certificates or a key");
    }
    return ByteString.copyFrom(bytes);
  }

  /** The certificates in a file's content, of which there is at least one. */
  public static List<X509Certificate> certificates(Path file, ByteString content)
      throws IOException {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (Matcher block = BLOCK.matcher(content.toStringUtf8()); block.find(); ) {
        if (block.group(1).equals("CERTIFICATE")) {
          certificates.add((X509Certificate) factory.generateCertificate(decode(block).newInput()));
        }
      }
    } catch (CertificateException | IllegalArgumentException e) {
      throw new IOException(file + " holds a damaged certificate", e);
    }
    return certificates.isEmpty() ? inAnotherForm(file, content) : certificates;
  }

  /** The JDK also reads DER and PKCS#7, but only from a file that holds nothing else. */
  private static List<X509Certificate> inAnotherForm(Path file, ByteString content)
      throws IOException {
    String none = file + " holds no certificate in PEM form (BEGIN CERTIFICATE)";
    try {
      var found = CertificateFactory.getInstance("X.509").generateCertificates(content.newInput());
      if (found.isEmpty()) {
        throw new IOException(none);
      }
      return found.stream().map(X509Certificate.class::cast).toList();
    } catch (CertificateException e) {
      throw new IOException(none, e);
    }
  }

  /** The key of a certificate, from PKCS#8, PKCS#1 or SEC 1. */
  public static PrivateKey privateKey(Path file, ByteString content, X509Certificate certificate)
      throws IOException {
    PublicKey publicKey = certificate.getPublicKey();
    for (Matcher block = BLOCK.matcher(content.toStringUtf8()); block.find(); ) {
      String label = block.group(1);
      if (label.matches("(RSA |EC )?PRIVATE KEY")) {
        try {
          ByteString pkcs8 =
              label.equals("PRIVATE KEY") ? decode(block) : wrap(decode(block), publicKey);
          PrivateKey key =
              KeyFactory.getInstance(publicKey.getAlgorithm())
                  .generatePrivate(new PKCS8EncodedKeySpec(pkcs8.toByteArray()));
          requirePair(key, publicKey);
          return key;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
          throw new IOException(file + " is not the key of the first certificate in the chain", e);
        }
      }
    }
    throw new IOException(
        file + " holds no unencrypted private key in PEM form; 'openssl pkey' removes a password");
  }

  /** The JDK reads only PKCS#8, which is the older form behind the name of its algorithm. */
  private static ByteString wrap(ByteString key, PublicKey publicKey) {
    // A public key is a sequence that starts with that very name.
    ByteString info = ByteString.copyFrom(publicKey.getEncoded());
    int length = info.byteAt(1);
    int start = 2 + (length < 0 ? length & 0x7f : 0);
    ByteString algorithm = info.substring(start, start + 2 + info.byteAt(start + 1));
    return der(SEQUENCE, VERSION_0.concat(algorithm).concat(der(OCTET_STRING, key)));
  }

  private static ByteString der(int tag, ByteString value) {
    int size = value.size();
    byte[] head =
        size < 0x80
            ? new byte[] {(byte) tag, (byte) size}
            : size < 0x100
                ? new byte[] {(byte) tag, (byte) 0x81, (byte) size}
                : new byte[] {(byte) tag, (byte) 0x82, (byte) (size >> 8), (byte) size};
    return ByteString.copyFrom(head).concat(value);
  }

  /** A rotation replaces two files, and may be seen between them. */
  private static void requirePair(PrivateKey key, PublicKey publicKey)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    signature.update(publicKey.getEncoded());
    byte[] signed = signature.sign();
    signature.initVerify(publicKey);
    signature.update(publicKey.getEncoded());
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("the keys are no pair");
    }
  }

  private static ByteString decode(Matcher block) {
    return ByteString.copyFrom(Base64.getMimeDecoder().decode(block.group(2)));
  }
}
