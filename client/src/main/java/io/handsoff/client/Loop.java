package io.handsoff.client;

import io.handsoff.client.internal.Connection;
import io.handsoff.client.internal.Exchange;
import io.handsoff.client.internal.Failure;
import io.handsoff.client.internal.Link;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Rejected;
import io.handsoff.v1.Vector;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides each step of a control loop: from its reply if that comes in time, and from the lookahead
 * if not. Confined to the session's context.
 */
final class Loop {
  private record Refusal(Change of, InvalidRequestException why) {}

  private final Connection connection;
  private final Timeline timeline;
  private final Terms terms;
  private final Link link;
  private final Set<Request<?>> unanswered = new HashSet<>();
  private @Nullable Measure measuring;

  private final Changes<Change> changes = new Changes<>(Change::replaces);

  /**
   * A refusal of a change that came when its caller had stopped waiting. The next step throws it.
   */
  private @Nullable Refusal refusal;

  private boolean closed;

  Loop(Connection connection, Executor context, Timeline timeline, Terms terms, long budget) {
    this.connection = connection;
    this.timeline = timeline;
    this.terms = terms;
    this.link = new Link(connection, context, terms, budget);
  }

  Link link() {
    return link;
  }

  Request<Step> measure(double[] values, int[] missing) {
    return new Measure(terms.measurement(values, missing));
  }

  Request<Boolean> retarget(Target target) {
    return new Change(
        ControlRequest.newBuilder().setRetarget(target.wire()).build(),
        reply -> terms.agree(target, reply));
  }

  Request<Boolean> revise(Problem problem) {
    return new Change(
        ControlRequest.newBuilder().setRevise(problem.wire()).build(),
        reply -> {
          terms.agree(problem, reply);
          timeline.revise(problem);
        });
  }

  /** Passes a step that has no measurement. */
  void skip(CompletableFuture<Step> result) {
    if (mayStep(result)) {
      result.complete(fromLookahead(null, null));
    }
  }

  void close() {
    closed = true;
    link.close();
    for (Request<?> request : List.copyOf(unanswered)) {
      request.fail(new CancellationException("the session was closed"));
    }
  }

  private boolean isOpen(CompletableFuture<?> result) {
    if (closed || connection.isClosed()) {
      result.completeExceptionally(new IllegalStateException("the session is closed"));
    }
    return !result.isDone();
  }

  private boolean mayStep(CompletableFuture<Step> result) {
    if (!isOpen(result)) {
      return false;
    }
    if (measuring != null && !measuring.result.isDone()) {
      result.completeExceptionally(new IllegalStateException("the previous step has not finished"));
    } else if (refusal != null && changes.isEmpty()) {
      result.completeExceptionally(refusal.why());
      refusal = null;
    }
    return !result.isDone();
  }

  /** The lookahead's input, unless it is for a target or problem that the caller has given up. */
  private @Nullable Vector planned() {
    return changes.isEmpty() ? timeline.planned() : null;
  }

  private Step fromLookahead(@Nullable Command command, @Nullable Failure failure) {
    long number = timeline.undecided();
    Vector input = planned();
    if (input == null) {
      // The plant leaves the plan here, so a rejected change must not bring it back.
      timeline.forgetPlan();
      // Until the caller says otherwise, actuators without a command are taken to be idle.
      timeline.commit(Vectors.vector(terms.trim()));
      return new Step(number, Step.Source.NONE, null, command, failure);
    }
    timeline.commit(input);
    return new Step(number, Step.Source.LOOKAHEAD, Vectors.array(input), command, failure);
  }

  private Step fromServer(Command command) {
    // A replica that has just taken over has no earlier plan to fall back on, but the client has.
    if (!command.outcome().hasPlan() && planned() != null) {
      return fromLookahead(command, null);
    }
    double[] input = command.input();
    timeline.commit(Vectors.vector(input));
    return new Step(command.step(), Step.Source.SERVER, input, command, null);
  }

  private static InvalidRequestException refused(Rejected rejected) {
    return new InvalidRequestException(rejected.getField(), rejected.getDetail());
  }

  /** An exchange that a caller waits for, until it is answered or its time is up. */
  abstract class Request<T> implements Exchange {
    final CompletableFuture<T> result = new CompletableFuture<>();

    abstract void start();

    /** The result when no reply came in time. */
    abstract T unansweredResult();

    final void expire() {
      if (!result.isDone()) {
        finish(unansweredResult());
        link.leaveIfSilent();
      }
    }

    final void submit() {
      unanswered.add(this);
      link.submit(this);
    }

    final void finish(T value) {
      unanswered.remove(this);
      result.complete(value);
    }

    /** False if the caller has stopped waiting. */
    final boolean fail(RuntimeException failure) {
      unanswered.remove(this);
      return result.completeExceptionally(failure);
    }
  }

  private final class Measure extends Request<Step> {
    private final Measurement.Builder state;
    private ControlRequest request = ControlRequest.getDefaultInstance();
    private long step;

    Measure(Measurement.Builder state) {
      this.state = state;
    }

    @Override
    void start() {
      if (mayStep(result)) {
        measuring = this;
        step = timeline.undecided();
        request = ControlRequest.newBuilder().setMeasurement(timeline.measurement(state)).build();
        submit();
      }
    }

    @Override
    public ControlRequest request() {
      return request;
    }

    @Override
    public void answer(ControlResponse reply) {
      long measured = request.getMeasurement().getStep();
      if (reply.hasRejected()) {
        if (reply.getRejected().getField().endsWith("applied_inputs")) {
          // More than this server takes. To send them again would stop the loop for good.
          timeline.heard(measured - 1);
        }
        fail(refused(reply.getRejected()));
        return;
      }
      Command command = terms.command(reply, step);
      timeline.heard(measured);
      timeline.learn(command);
      if (!result.isDone()) {
        finish(fromServer(command));
      }
    }

    @Override
    Step unansweredResult() {
      return fromLookahead(null, link.trouble());
    }

    @Override
    public boolean obsolete() {
      return result.isDone();
    }
  }

  /** Another target, or another problem. */
  private final class Change extends Request<Boolean> {
    private final ControlRequest request;
    private final Consumer<ControlResponse> onReady;
    private boolean reinstated;

    Change(ControlRequest request, Consumer<ControlResponse> onReady) {
      this.request = request;
      this.onReady = onReady;
    }

    /** A problem brings its own target, but a target leaves the problem as it is. */
    boolean replaces(Change earlier) {
      return request.hasRevise() || earlier.request.hasRetarget();
    }

    @Override
    void start() {
      if (isOpen(result)) {
        if (request.hasRevise()) {
          timeline.reportLastInput();
        }
        changes.add(this);
        submit();
      }
    }

    @Override
    public ControlRequest request() {
      return request;
    }

    @Override
    public void answer(ControlResponse reply) {
      if (reply.hasRejected()) {
        reject(refused(reply.getRejected()));
        return;
      }
      onReady.accept(reply);
      timeline.forgetPlan();
      if (!reinstated && outranksRefusal()) {
        refusal = null;
      }
      finish(true);
      passOn(changes.answered(this, /* rejected= */ false));
    }

    /** A server of an earlier release knows no revision, and ends the stream over one. */
    @Override
    public boolean endsWithItsStream(Failure cause) {
      if (request.hasRevise() && cause.kind() == Failure.Kind.INVALID) {
        reject(
            new InvalidRequestException(
                "revise",
                "this server cannot revise a problem. Upgrade it, or open another session"));
        return true;
      }
      return false;
    }

    private void reject(InvalidRequestException why) {
      if (!fail(why) && outranksRefusal()) {
        refusal = new Refusal(this, why);
      }
      passOn(changes.answered(this, /* rejected= */ true));
    }

    private boolean outranksRefusal() {
      return refusal == null || replaces(refusal.of());
    }

    /** Gives way to the changes that are due in this one's place, or else to the next step. */
    private void passOn(List<Change> due) {
      due.forEach(change -> change.reinstated = true);
      link.submitNext(due);
      if (changes.isEmpty()
          && refusal != null
          && measuring != null
          && measuring.fail(refusal.why())) {
        // A step that waits behind this request would go on with the old problem unawares.
        refusal = null;
      }
    }

    @Override
    Boolean unansweredResult() {
      return false;
    }

    @Override
    public boolean obsolete() {
      return result.isDone() && !changes.isDue(this);
    }
  }
}
