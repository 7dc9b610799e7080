package io.handsoff.server.security;

import com.google.protobuf.ByteString;
import io.grpc.netty.GrpcSslContexts;
import io.handsoff.pem.Pem;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/**
 * TLS from the current files. A change makes a whole new context, so that no session from before it
 * can be resumed past a client CA that has since been withdrawn.
 */
public final class ReloadingTls extends SslContext {
  private final Reloading<SslContext> current;

  private ReloadingTls(Reloading<SslContext> current) {
    this.current = current;
  }

  /**
   * Reads the files. With a client CA, every client must show a certificate that it has signed.
   *
   * @param schedule is given the task that takes up changed files for new connections
   */
  public static SslContext from(
      Path certificate, Path key, @Nullable Path clientCa, Consumer<Runnable> schedule)
      throws IOException {
    List<Path> files =
        clientCa == null ? List.of(certificate, key) : List.of(certificate, key, clientCa);
    Reloading<SslContext> current =
        new Reloading<>("certificates", files, contents -> build(files, contents));
    schedule.accept(current::refresh);
    return new ReloadingTls(current);
  }

  @Override
  public boolean isClient() {
    return false;
  }

  @Override
  public List<String> cipherSuites() {
    return current.get().cipherSuites();
  }

  @Override
  @SuppressWarnings("deprecation") // Abstract in Netty, and gRPC checks it for HTTP/2.
  public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
    return current.get().applicationProtocolNegotiator();
  }

  @Override
  public SSLEngine newEngine(ByteBufAllocator allocator) {
    return current.get().newEngine(allocator);
  }

  @Override
  public SSLEngine newEngine(ByteBufAllocator allocator, String peerHost, int peerPort) {
    return current.get().newEngine(allocator, peerHost, peerPort);
  }

  @Override
  public SSLSessionContext sessionContext() {
    return current.get().sessionContext();
  }

  private static SslContext build(List<Path> files, List<ByteString> contents) throws IOException {
    List<X509Certificate> chain = Pem.certificates(files.get(0), contents.get(0));
    PrivateKey key = Pem.privateKey(files.get(1), contents.get(1), chain.get(0));
    SslContextBuilder builder = GrpcSslContexts.configure(SslContextBuilder.forServer(key, chain));
    if (files.size() > 2) {
      builder
          .trustManager(Pem.certificates(files.get(2), contents.get(2)))
          .clientAuth(ClientAuth.REQUIRE);
    }
    return builder.build();
  }
}
