package io.handsoff.bench.service;

import io.grpc.Server;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.stub.StreamObserver;
import io.handsoff.server.transport.Transport;
import io.handsoff.v1.Command;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;

/** The floor under every latency: the real server's transport, repeating recorded answers. */
final class NoOpServer extends SolverServiceGrpc.SolverServiceImplBase {
  private final Recording recording;

  private NoOpServer(Recording recording) {
    this.recording = recording;
  }

  /** Reads a recording from standard input, and serves on the given port until that closes. */
  public static void main(String[] arguments) throws IOException {
    try (Transport transport = new Transport()) {
      Recording recording = Recording.read(new DataInputStream(System.in));
      Server server = start(transport, Integer.parseInt(arguments[0]), recording);
      System.in.transferTo(OutputStream.nullOutputStream());
      server.shutdownNow();
    }
  }

  static Server start(Transport transport, int port, Recording recording) throws IOException {
    return transport
        .serverOn(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
        .addService(new NoOpServer(recording))
        .addService(new HealthStatusManager().getHealthService())
        .build()
        .start();
  }

  @Override
  public void solve(SolveRequest request, StreamObserver<SolveResponse> responses) {
    responses.onNext(recording.solve());
    responses.onCompleted();
  }

  @Override
  public StreamObserver<ControlRequest> control(StreamObserver<ControlResponse> responses) {
    return new StreamObserver<>() {
      private List<ControlResponse> recorded = List.of();

      @Override
      public void onNext(ControlRequest request) {
        if (request.hasOpen()) {
          recorded = Objects.requireNonNull(recording.streams().get(request.getOpen()));
          responses.onNext(recorded.get(0));
        } else {
          long step = request.getMeasurement().getStep();
          Command command = recorded.get(1 + (int) (step % (recorded.size() - 1))).getCommand();
          responses.onNext(
              ControlResponse.newBuilder().setCommand(command.toBuilder().setStep(step)).build());
        }
      }

      @Override
      public void onError(Throwable cause) {
        // The client has gone, and nothing was held for it.
      }

      @Override
      public void onCompleted() {
        responses.onCompleted();
      }
    };
  }
}
