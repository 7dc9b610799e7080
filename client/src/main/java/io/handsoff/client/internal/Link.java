package io.handsoff.client.internal;

import io.handsoff.v1.ControlResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a control stream open to some replica, and carries exchanges over it in order. Only one is
 * in flight at a time: a reply can then belong to no other request, and a slow server never has a
 * backlog of stale measurements. Confined to the session's context.
 */
public final class Link {
  /** Shorter silences are garbage collection or a lost packet, and leaving would not help. */
  private static final long LEAST_PATIENCE = Duration.ofMillis(250).toNanos();

  /** Patience doubles with each silent stream in a row, in case the network is just slow. */
  private static final int MOST_DOUBLINGS = 6;

  private final Connection connection;
  private final Executor context;
  private final Exchange opening;
  private final Tries firstOpen;
  private final long patience;

  /** Made in advance, since a step that needs it has no time left to load classes. */
  private final Failure overdue;

  private final Deque<Exchange> waiting = new ArrayDeque<>();
  private final CompletableFuture<Boolean> opened = new CompletableFuture<>();
  private @Nullable ControlStream stream;
  private @Nullable Exchange inFlight;
  private @Nullable Failure loss;
  private long sentAt;
  private long firstOpenNanos;
  private int failures;
  private int silences;
  private boolean closed;

  public Link(Connection connection, Executor context, Exchange opening, long stepBudgetNanos) {
    this.connection = connection;
    this.context = context;
    this.opening = opening;
    this.firstOpen = connection.tries();
    this.patience = Math.max(LEAST_PATIENCE, 2 * stepBudgetNanos);
    this.overdue = connection.silence(stepBudgetNanos);
  }

  /**
   * Completes when the first stream is open. Only that one can fail: later ones are tried for ever.
   */
  public CompletableFuture<Boolean> opened() {
    return opened;
  }

  public void connect() {
    if (!closed) {
      stream = new ControlStream(connection, context, this::replied, this::lost);
      send(stream, opening);
    }
  }

  public void submit(Exchange exchange) {
    leaveIfSilent();
    waiting.add(exchange);
    sendNext();
  }

  /** For an exchange that is being answered: puts others ahead of all that wait. */
  public void submitNext(List<? extends Exchange> exchanges) {
    for (int i = exchanges.size() - 1; i >= 0; i--) {
      waiting.addFirst(exchanges.get(i));
    }
  }

  /** Why an exchange has had no reply within the step budget. */
  public Failure trouble() {
    return loss != null ? loss : overdue;
  }

  /** Leaves a replica that has owed a reply for too long. Needs no timer: every step asks. */
  public void leaveIfSilent() {
    if (stream == null || inFlight == null) {
      return;
    }
    long silence = System.nanoTime() - sentAt;
    long allowed = patience + (inFlight.equals(opening) ? 2 * firstOpenNanos : 0);
    if (silence >> Math.min(silences, MOST_DOUBLINGS) >= allowed) {
      silences++;
      connection.avoid(stream.replica());
      lost(connection.silence(silence));
    }
  }

  public void close() {
    closed = true;
    opened.completeExceptionally(new CancellationException("the client was closed"));
    waiting.clear();
    if (stream != null) {
      stream.end(inFlight != null);
      stream = null;
    }
  }

  private void sendNext() {
    waiting.removeIf(Exchange::obsolete);
    if (stream != null && inFlight == null && !waiting.isEmpty()) {
      send(stream, waiting.remove());
    }
  }

  private void send(ControlStream to, Exchange exchange) {
    inFlight = exchange;
    sentAt = System.nanoTime();
    to.send(exchange.request());
  }

  private void replied(ControlResponse reply) {
    Exchange exchange = inFlight;
    if (exchange == null) {
      lost(Failure.brokenContract("it replied to no request"));
      return;
    }
    try {
      exchange.answer(reply);
    } catch (Failure e) {
      lost(e);
      return;
    }
    inFlight = null;
    loss = null;
    if (!exchange.equals(opening)) {
      // Ready alone is no recovery: a server may accept every Open and fail on every step.
      failures = 0;
      silences = 0;
    } else if (!opened.isDone()) {
      firstOpenNanos = System.nanoTime() - sentAt;
      failures = 0;
      opened.complete(true);
    }
    sendNext();
  }

  private void lost(Failure cause) {
    Replica replica = stream == null ? null : stream.replica();
    if (stream != null) {
      stream.end(/* replyOwed= */ true);
      stream = null;
    }
    if (inFlight != null && !inFlight.equals(opening) && !inFlight.endsWithItsStream(cause)) {
      waiting.addFirst(inFlight);
    }
    inFlight = null;
    loss = cause;
    failures++;
    if (!opened.isDone() && !firstOpen.another(cause, failures, replica)) {
      opened.completeExceptionally(cause);
      return;
    }
    connection.redial();
    long pause = Backoff.pause(failures);
    if (pause == 0) {
      context.execute(this::connect);
    } else {
      Threads.after(pause, () -> context.execute(this::connect));
    }
  }
}
