package io.handsoff.client;

import io.grpc.SynchronizationContext;
import io.handsoff.client.internal.Connection;
import io.handsoff.client.internal.Threads;
import io.handsoff.v1.Open;
import io.handsoff.v1.Vector;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A running control loop: give it one measurement every period, and apply what it returns.
 *
 * <p>Once open, it outlives any server. A lost stream is opened again on any replica, with the
 * latest problem, target, arrival, alpha and trim, from the last estimate and the inputs applied
 * since, and the unanswered measurement is sent again. A step whose budget runs out meanwhile
 * returns the input that the last lookahead has for it, or says that there is none.
 *
 * <p>Any thread may call any method, but a step must finish before the next begins.
 */
public final class ControlSession implements AutoCloseable {
  private final Connection connection;
  private final Executor callbacks;
  private final long budget;
  private final Timeline timeline;
  private final Terms terms;
  private final Loop loop;
  private final Runnable closer = this::close;

  /** Runs events one at a time, on whichever thread brings them, and never blocks that thread. */
  private final SynchronizationContext context = new SynchronizationContext(this::crashed);

  ControlSession(Connection connection, Executor callbacks, Open open, LoopSettings settings) {
    this.connection = connection;
    this.callbacks = callbacks;
    this.budget = settings.stepBudget().toNanos();
    double[] previous = settings.previousInput(new Problem(open.getProblem()).plant().inputCount());
    this.timeline = new Timeline(open, settings.firstStep(), settings.delay(), previous);
    this.terms = new Terms(open, timeline::start);
    if (previous.length > 0) {
      requireInput("previous_input", previous);
    }
    this.loop = new Loop(connection, context, timeline, terms, budget);
  }

  /** Waits for the first stream, and closes the session if it does not open. */
  void open(Duration timeout) {
    connection.adopt(closer);
    CompletableFuture<Boolean> opened = loop.link().opened();
    context.execute(loop.link()::connect);
    Threads.unlessDone(
        opened,
        timeout.toNanos(),
        () -> opened.completeExceptionally(connection.silence(timeout.toNanos())));
    try {
      Futures.await(opened);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Sends this period's state, or with sensors their outputs, and returns within the step budget.
   * An interrupt ends the wait early, as if the budget had run out, and stays set.
   *
   * @throws InvalidRequestException if the server rejects the state, or has now rejected a change
   *     that {@link #retarget} or {@link #revise} left unconfirmed. The step does not count: repeat
   *     it, or {@link #skip} it.
   */
  public Step step(double[] state) {
    return step(state, new int[0]);
  }

  /**
   * A step in which some sensors have no reading.
   *
   * @param outputs a value for every output
   * @param missing the indexes of those to ignore
   */
  public Step step(double[] outputs, int... missing) {
    return await(loop.measure(outputs, missing));
  }

  /** As {@link #step(double[])}, without blocking. Cancelling does not take the step back. */
  public CompletableFuture<Step> stepAsync(double[] state) {
    return stepAsync(state, new int[0]);
  }

  /** As {@link #step(double[], int...)}, without blocking. */
  public CompletableFuture<Step> stepAsync(double[] outputs, int... missing) {
    return later(loop.measure(outputs, missing));
  }

  /** Passes a period that has no usable measurement, and returns the lookahead's input for it. */
  public Step skip() {
    CompletableFuture<Step> result = new CompletableFuture<>();
    context.execute(() -> loop.skip(result));
    return Futures.join(result);
  }

  /**
   * Says what the actuators really got, or will get, at a step that is already decided. Otherwise
   * the session assumes the input that it returned, and the trim where it returned none or before
   * the first one acts. A delay, a change limit and the estimate all rest on these inputs, so say
   * it before the measurement that follows that step.
   *
   * @param step the step at which the input acts, as in {@link Step#number}
   * @param input the input, which may be out of bounds
   */
  public void applied(long step, double[] input) {
    if (step < 0 || step >= timeline.undecided()) {
      throw new InvalidRequestException(
          "step",
          "step "
              + step
              + " is not decided: the next one to be decided is "
              + timeline.undecided());
    }
    requireInput("input", input);
    Vector copy = Vectors.vector(input);
    context.execute(() -> timeline.correct(step, copy));
  }

  private void requireInput(String field, double[] input) {
    if (!terms.isInput(input)) {
      throw new InvalidRequestException(
          field,
          "the input is %s: give %s finite numbers"
              .formatted(Arrays.toString(input), terms.inputCount()));
    }
  }

  /**
   * Steers to another target from the next measurement on, and voids the lookahead.
   *
   * @return whether a server confirmed it within the step budget. If not, it still goes out before
   *     the next measurement.
   * @throws InvalidRequestException if the server rejects the target; nothing has changed then
   */
  public boolean retarget(Target target) {
    return await(loop.retarget(target));
  }

  /** As {@link #retarget}, without blocking. */
  public CompletableFuture<Boolean> retargetAsync(Target target) {
    return later(loop.retarget(target));
  }

  /**
   * Goes on with another problem from the next measurement on, and voids the lookahead: for a new
   * forecast, a failed thruster or a better model. It has its own target, and as many states and
   * inputs and the same sample period as the last. The clock and the estimate carry over.
   *
   * @return as {@link #retarget} does
   * @throws InvalidRequestException if the server rejects the problem; nothing has changed then
   */
  public boolean revise(Problem problem) {
    return await(loop.revise(problem));
  }

  /** As {@link #revise}, without blocking. */
  public CompletableFuture<Boolean> reviseAsync(Problem problem) {
    return later(loop.revise(problem));
  }

  /** The alpha in use, whether given or chosen. */
  public double alpha() {
    return terms.alpha();
  }

  /** The last target that a server confirmed, with its trim unless it is a window. */
  public Target target() {
    return terms.target();
  }

  /** The state that the loop steers to: for a target on outputs, the one that the server took. */
  public double[] targetState() {
    return terms.targetState();
  }

  /** The idle input, which holds the plant at {@link #target}. */
  public double[] trim() {
    return terms.trim();
  }

  /** Ends the stream, and cancels a step that is under way. The client stays open. */
  @Override
  public void close() {
    connection.release(closer);
    context.execute(loop::close);
  }

  /** The caller's thread is the timer, so a step costs one switch to the transport and one back. */
  private <T> T await(Loop.Request<T> request) {
    long began = System.nanoTime();
    context.execute(request::start);
    try {
      return request.result.get(budget - (System.nanoTime() - began), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | ExecutionException e) {
      context.execute(request::expire);
    } catch (InterruptedException e) {
      context.execute(request::expire);
      Thread.currentThread().interrupt();
    }
    return Futures.join(request.result);
  }

  private <T> CompletableFuture<T> later(Loop.Request<T> request) {
    long began = System.nanoTime();
    context.execute(request::start);
    Threads.unlessDone(
        request.result,
        budget - (System.nanoTime() - began),
        () -> context.execute(request::expire));
    return Futures.handOver(request.result, callbacks);
  }

  /** A fault in the client itself: no input is better than one from a broken session. */
  private void crashed(Thread thread, Throwable fault) {
    close();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, fault);
  }
}
