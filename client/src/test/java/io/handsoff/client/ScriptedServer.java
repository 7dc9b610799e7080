package io.handsoff.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Deadline;
import io.grpc.Grpc;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** A server on loopback that does no solving: it hands each request to the test, or to a script. */
final class ScriptedServer implements AutoCloseable {
  static final Duration FOREVER = Duration.ofSeconds(60);

  /** A request, and the means to answer it. */
  record Call<Q, R>(
      Q request, ServerCallStreamObserver<R> out, CompletableFuture<Boolean> cancelled) {
    void reply(R response) {
      out.onNext(response);
    }

    void complete(R response) {
      out.onNext(response);
      out.onCompleted();
    }

    void fail(Status status) {
      out.onError(status.asRuntimeException());
    }
  }

  final BlockingQueue<Call<SolveRequest, SolveResponse>> solves = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<AnalyzeRequest, AnalyzeResponse>> analyses = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<ControlRequest, ControlResponse>> controls = new LinkedBlockingQueue<>();
  final BlockingQueue<String> authorizations = new LinkedBlockingQueue<>();
  final BlockingQueue<String> streamEnds = new LinkedBlockingQueue<>();
  final Set<SocketAddress> peers = ConcurrentHashMap.newKeySet();
  volatile Consumer<Call<SolveRequest, SolveResponse>> onSolve = solves::add;
  volatile Consumer<Call<ControlRequest, ControlResponse>> onControl = controls::add;

  /** Calls to this name are UNAVAILABLE. */
  volatile String refusedAuthority = "";

  /** Whose certificate came with the latest call over TLS. */
  volatile String lastClient = "";

  private final Server server;
  private final int port;

  ScriptedServer() {
    this(0, InsecureServerCredentials.create());
  }

  ScriptedServer(int port, ServerCredentials credentials) {
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", port), credentials)
              .addService(new Service())
              .intercept(new Recorder())
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.port = server.getPort();
  }

  int port() {
    return port;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  static <T> T next(BlockingQueue<T> queue) {
    try {
      return Objects.requireNonNull(
          queue.poll(FOREVER.toSeconds(), TimeUnit.SECONDS), "nothing came");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Repeats an attempt until it succeeds. */
  static void eventually(BooleanSupplier attempt) {
    Deadline deadline = Deadline.after(FOREVER.toSeconds(), TimeUnit.SECONDS);
    while (!attempt.getAsBoolean()) {
      assertThat(deadline.isExpired()).as("gave up waiting").isFalse();
    }
  }

  @Override
  public void close() {
    try {
      server.shutdownNow().awaitTermination();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static <R> CompletableFuture<Boolean> cancellation(StreamObserver<R> out) {
    CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
    ((ServerCallStreamObserver<R>) out).setOnCancelHandler(() -> cancelled.complete(true));
    return cancelled;
  }

  private final class Service extends SolverServiceGrpc.SolverServiceImplBase {
    @Override
    public void solve(SolveRequest request, StreamObserver<SolveResponse> out) {
      onSolve.accept(
          new Call<>(request, (ServerCallStreamObserver<SolveResponse>) out, cancellation(out)));
    }

    @Override
    public void analyze(AnalyzeRequest request, StreamObserver<AnalyzeResponse> out) {
      analyses.add(
          new Call<>(request, (ServerCallStreamObserver<AnalyzeResponse>) out, cancellation(out)));
    }

    @Override
    public StreamObserver<ControlRequest> control(StreamObserver<ControlResponse> out) {
      CompletableFuture<Boolean> cancelled = cancellation(out);
      return new StreamObserver<>() {
        @Override
        public void onNext(ControlRequest request) {
          onControl.accept(
              new Call<>(request, (ServerCallStreamObserver<ControlResponse>) out, cancelled));
        }

        @Override
        public void onError(Throwable cause) {
          streamEnds.add("cancelled");
        }

        @Override
        public void onCompleted() {
          streamEnds.add("completed");
          out.onCompleted();
        }
      };
    }
  }

  private final class Recorder implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      peers.add(call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR));
      SSLSession tls = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
      try {
        lastClient = tls == null ? "" : tls.getPeerPrincipal().getName();
      } catch (SSLPeerUnverifiedException e) {
        lastClient = "";
      }
      authorizations.add(
          String.valueOf(
              headers.get(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER))));
      if (refusedAuthority.equals(call.getAuthority())) {
        call.close(Status.UNAVAILABLE, new Metadata());
        return new ServerCall.Listener<>() {};
      }
      return next.startCall(call, headers);
    }
  }
}
