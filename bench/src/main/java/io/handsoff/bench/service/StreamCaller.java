package io.handsoff.bench.service;

import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A control stream on the generated stub, stepped from the calling thread. */
final class StreamCaller implements Caller {
  private final Flight flight;
  private final Channel channel;

  /** Responses, and last the exception that ended the stream. */
  private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

  private StreamObserver<ControlRequest> requests;
  private ControlResponse last;
  private long step;

  /** Opens the stream, which ends with its channel. */
  StreamCaller(Channel channel, Flight flight) throws InterruptedException {
    this.flight = flight;
    this.channel = channel;
    requests = SolverServiceGrpc.newStub(channel).control(new Listener());
    last = exchange(flight.opening());
  }

  /** The latest response: at first, that to the opening. */
  ControlResponse last() {
    return last;
  }

  @Override
  public long call() throws InterruptedException {
    last = exchange(flight.measurement(step));
    long answered = System.nanoTime();
    flight.check(step++, last);
    return answered;
  }

  /** Opens the stream anew if its flight would not last. */
  @Override
  public void ready(int calls) throws InterruptedException {
    if (flight.endsWithin(step + calls)) {
      end();
      requests = SolverServiceGrpc.newStub(channel).control(new Listener());
      last = exchange(flight.opening());
      step = 0;
    }
  }

  /** Closes the stream, and waits for the server to do the same. */
  void end() throws InterruptedException {
    requests.onCompleted();
    events.poll(ServerProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  /** Sends a request and waits for its response, which is not checked. */
  ControlResponse exchange(ControlRequest request) throws InterruptedException {
    requests.onNext(request);
    Object event = events.poll(ServerProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    if (event instanceof ControlResponse response) {
      return response;
    }
    throw new IllegalStateException("no answer at step " + step, (Throwable) event);
  }

  private final class Listener implements StreamObserver<ControlResponse> {
    @Override
    public void onNext(ControlResponse response) {
      events.add(response);
    }

    @Override
    public void onError(Throwable cause) {
      events.add(cause);
    }

    @Override
    public void onCompleted() {
      events.add(new IllegalStateException("the server ended the stream"));
    }
  }
}
