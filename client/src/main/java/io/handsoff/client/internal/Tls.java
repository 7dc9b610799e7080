package io.handsoff.client.internal;

import io.grpc.ChannelCredentials;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettySslContextChannelCredentials;
import io.handsoff.pem.Pem;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/**
 * TLS from PEM files that may be renewed. A change makes a whole new context, since a resumed
 * session would carry on with the old certificate and the old trust. Thread-safe.
 */
public final class Tls {
  /** The client's own certificate chain and its key, for mutual TLS. */
  public record Identity(Path certificate, Path key) {}

  private record Signer(List<X509Certificate> chain, PrivateKey key) {}

  private final @Nullable Path authorities;
  private final @Nullable Identity identity;
  private @Nullable List<X509Certificate> trusted;
  private @Nullable Signer signer;
  private volatile SslContext current;

  public Tls(@Nullable Path authorities, @Nullable Identity identity) {
    this.authorities = authorities;
    this.identity = identity;
    trusted = authorities == null ? null : readAuthorities(authorities);
    signer = identity == null ? null : readSigner(identity);
    current = context(trusted, signer);
  }

  ChannelCredentials credentials() {
    return NettySslContextChannelCredentials.create(new Current());
  }

  /** Reads the files again. One that is half written leaves what was read before. */
  synchronized void reload() {
    if (authorities != null) {
      unlessUnreadable(() -> adopt(readAuthorities(authorities), signer));
    }
    if (identity != null) {
      unlessUnreadable(() -> adopt(trusted, readSigner(identity)));
    }
  }

  private void adopt(@Nullable List<X509Certificate> newTrusted, @Nullable Signer newSigner) {
    if (!Objects.equals(newTrusted, trusted) || !Objects.equals(newSigner, signer)) {
      current = context(newTrusted, newSigner);
      trusted = newTrusted;
      signer = newSigner;
    }
  }

  private static void unlessUnreadable(Runnable load) {
    try {
      load.run();
    } catch (Failure e) {
      Logger.getLogger(Tls.class.getName()).log(Level.FINE, "keeping the earlier TLS files", e);
    }
  }

  private static List<X509Certificate> readAuthorities(Path file) {
    try {
      return Pem.certificates(file, Pem.read(file));
    } catch (IOException e) {
      throw Failure.invalid("tls_ca", String.valueOf(e.getMessage()));
    }
  }

  private static Signer readSigner(Identity files) {
    try {
      var chain = Pem.certificates(files.certificate(), Pem.read(files.certificate()));
      return new Signer(chain, Pem.privateKey(files.key(), Pem.read(files.key()), chain.get(0)));
    } catch (IOException e) {
      throw Failure.invalid("tls_identity", String.valueOf(e.getMessage()));
    }
  }

  private static SslContext context(
      @Nullable List<X509Certificate> trusted, @Nullable Signer signer) {
    try {
      // The JDK's TLS even beside Netty's OpenSSL, so that the same files work in every program.
      SslContextBuilder builder =
          GrpcSslContexts.configure(SslContextBuilder.forClient(), SslProvider.JDK)
              .trustManager(new ServerTrust(trusted));
      if (signer != null) {
        builder.keyManager(signer.key(), signer.chain());
      }
      return builder.build();
    } catch (IOException | GeneralSecurityException e) {
      throw Failure.invalid(
          signer == null ? "tls_ca" : "tls_identity", "the TLS files cannot be used: " + e);
    }
  }

  /** gRPC keeps one context for good, so this one stands for whichever is current. */
  private final class Current extends SslContext {
    @Override
    public boolean isClient() {
      return true;
    }

    @Override
    public List<String> cipherSuites() {
      return current.cipherSuites();
    }

    @Override
    @SuppressWarnings("deprecation") // Abstract in Netty, and gRPC checks it for HTTP/2.
    public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
      return current.applicationProtocolNegotiator();
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator) {
      return current.newEngine(allocator);
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator, String peerHost, int peerPort) {
      return current.newEngine(allocator, peerHost, peerPort);
    }

    @Override
    public SSLSessionContext sessionContext() {
      return current.sessionContext();
    }
  }
}
