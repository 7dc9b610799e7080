package io.handsoff.server.security;

import com.google.protobuf.ByteString;
import io.grpc.Metadata;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The bearer tokens that open the server. Only their digests are compared, in constant time. */
public final class Tokens {
  public static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  public static final String SCHEME = "Bearer ";

  private static final Pattern PRINTABLE = Pattern.compile("[!-~]+");

  private final List<byte[]> digests;

  public Tokens(List<String> tokens) {
    digests = tokens.stream().map(Tokens::digest).toList();
  }

  /** The tokens of a file, one a line. Blank lines, and those that start with #, are skipped. */
  public static Reloading<Tokens> from(Path file) throws IOException {
    return new Reloading<>("tokens", List.of(file), contents -> parse(file, contents.get(0)));
  }

  /** Whether the headers carry one of the tokens. */
  public boolean admit(Metadata headers) {
    String header = headers.get(AUTHORIZATION);
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return false;
    }
    byte[] offered = digest(header.substring(SCHEME.length()).strip());
    boolean found = false;
    for (byte[] digest : digests) {
      found |= MessageDigest.isEqual(digest, offered);
    }
    return found;
  }

  private static Tokens parse(Path file, ByteString content) throws IOException {
    List<String> lines = content.toStringUtf8().replace("\uFEFF", "").lines().toList();
    List<String> tokens = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!PRINTABLE.matcher(line).matches()) {
        throw new IOException(
            file + ", line " + (i + 1) + ": a token must be printable ASCII without spaces");
      }
      tokens.add(line);
    }
    if (tokens.isEmpty()) {
      throw new IOException(file + " holds no token; write one a line");
    }
    return new Tokens(tokens);
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
