package io.handsoff.bench.service;

import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.SolverServiceGrpc;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Many open streams, each of which sends its next measurement as soon as it has a command. */
final class Fleet {
  private final Flight flight;
  private final List<Member> members = new ArrayList<>();
  private final LongAdder steps = new LongAdder();
  private final Semaphore resting = new Semaphore(0);
  private volatile long deadline = System.nanoTime();
  private volatile @Nullable Throwable failure;

  /** Opens the streams, spread over the channels and over the moments of the flight. */
  Fleet(List<Channel> channels, Flight flight, int streams) throws InterruptedException {
    this.flight = flight;
    for (int n = 0; n < streams; n++) {
      Member member = new Member(channels.get(n % channels.size()), n);
      members.add(member);
      member.requests.onNext(flight.opening());
    }
    awaitRest();
  }

  /** Steps every stream at least once and for that long, and returns the steps taken. */
  long fly(Duration time) throws InterruptedException {
    deadline = System.nanoTime() + time.toNanos();
    members.forEach(Member::send);
    awaitRest();
    return steps.sumThenReset();
  }

  private void awaitRest() throws InterruptedException {
    long patience = ServerProcess.PATIENCE.toSeconds();
    if (!resting.tryAcquire(members.size(), patience, TimeUnit.SECONDS) || failure != null) {
      throw new IllegalStateException("a stream failed or fell silent", failure);
    }
  }

  private final class Member implements StreamObserver<ControlResponse> {
    private final StreamObserver<ControlRequest> requests;
    private long step;

    Member(Channel channel, long firstStep) {
      step = firstStep;
      requests = SolverServiceGrpc.newStub(channel).control(this);
    }

    /** A reply can arrive, on another thread, before the first send of a flight has returned. */
    synchronized void send() {
      requests.onNext(flight.measurement(step));
    }

    @Override
    public synchronized void onNext(ControlResponse response) {
      if (!response.hasReady()) {
        try {
          flight.check(step++, response);
        } catch (IllegalStateException wrong) {
          onError(wrong);
          return;
        }
        steps.increment();
      }
      if (System.nanoTime() - deadline < 0) {
        send();
      } else {
        resting.release();
      }
    }

    @Override
    public void onError(Throwable cause) {
      failure = cause;
      resting.release();
    }

    @Override
    public void onCompleted() {
      onError(new IllegalStateException("the server ended a stream"));
    }
  }
}
