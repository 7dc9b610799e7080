package io.handsoff.client;

import io.handsoff.client.internal.Address;
import io.handsoff.client.internal.BearerToken;
import io.handsoff.client.internal.Connection;
import io.handsoff.client.internal.Threads;
import io.handsoff.client.internal.Tls;
import io.handsoff.client.internal.UnaryCall;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolverServiceGrpc;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one or more replicas of the service. It is thread-safe and meant to be shared:
 * make one, and close it when the program ends.
 *
 * <p>A call that fails throws a {@link HandsoffException}, or completes its future with one.
 * Cancelling a future, or interrupting a blocked caller, stops the server's work and gives a {@link
 * java.util.concurrent.CancellationException}.
 */
public final class HandsoffClient implements AutoCloseable {
  /** Twice the server's default limit, which preparing the largest plant may use up. */
  private static final Duration OPEN_TIMEOUT = Duration.ofSeconds(60);

  private final Connection connection;
  private final Executor callbacks;
  private final @Nullable Duration timeout;

  private HandsoffClient(Connection connection, Executor callbacks, @Nullable Duration timeout) {
    this.connection = connection;
    this.callbacks = callbacks;
    this.timeout = timeout;
  }

  /** A client without TLS or a token. See {@link #builder} for the addresses. */
  public static HandsoffClient connect(String... addresses) {
    return builder(addresses).build();
  }

  /**
   * Starts a client of these replicas, each {@code host:port}; one text may list several with
   * commas. Calls and sessions go in turn to every address that the names resolve to.
   */
  public static Builder builder(String... addresses) {
    return new Builder(HandsoffException.from(() -> Address.parse(addresses)));
  }

  /**
   * A view of this client whose calls, and the opening of whose sessions, each end after the given
   * time with a {@link DeadlineExceededException}. Closing either closes both.
   */
  public HandsoffClient withTimeout(Duration timeout) {
    return new HandsoffClient(connection, callbacks, Require.positive("timeout", timeout));
  }

  /** Plans all future inputs from one state. */
  public Solution solve(Problem problem, double[] state) {
    return solve(problem, state, Options.DEFAULT);
  }

  /** Plans with a chosen engine or horizon rule. */
  public Solution solve(Problem problem, double[] state, Options options) {
    return solve(problem, state, options, Extras.NONE);
  }

  /** Plans, and also returns predicted states or costates. */
  public Solution solve(Problem problem, double[] state, Options options, Extras extras) {
    return solve(problem, state, new double[0], options, extras);
  }

  /** Plans from the input of the step before, which change limits count from; empty is the trim. */
  public Solution solve(
      Problem problem, double[] state, double[] previousInput, Options options, Extras extras) {
    return solve(problem, Start.of(state).withPreviousInput(previousInput), options, extras);
  }

  /** Plans from any step of the problem's clock. */
  public Solution solve(Problem problem, Start start, Options options, Extras extras) {
    return Futures.await(startSolve(problem, start, options, extras));
  }

  /** As {@link #solve(Problem, double[])}, without blocking. */
  public CompletableFuture<Solution> solveAsync(Problem problem, double[] state) {
    return solveAsync(problem, state, Options.DEFAULT);
  }

  /** As {@link #solve(Problem, double[], Options)}, without blocking. */
  public CompletableFuture<Solution> solveAsync(Problem problem, double[] state, Options options) {
    return solveAsync(problem, state, options, Extras.NONE);
  }

  /** As {@link #solve(Problem, double[], Options, Extras)}, without blocking. */
  public CompletableFuture<Solution> solveAsync(
      Problem problem, double[] state, Options options, Extras extras) {
    return solveAsync(problem, state, new double[0], options, extras);
  }

  /** As {@link #solve(Problem, double[], double[], Options, Extras)}, without blocking. */
  public CompletableFuture<Solution> solveAsync(
      Problem problem, double[] state, double[] previousInput, Options options, Extras extras) {
    return solveAsync(problem, Start.of(state).withPreviousInput(previousInput), options, extras);
  }

  /** As {@link #solve(Problem, Start, Options, Extras)}, without blocking. */
  public CompletableFuture<Solution> solveAsync(
      Problem problem, Start start, Options options, Extras extras) {
    return cancellable(startSolve(problem, start, options, extras));
  }

  /** Analyzes a problem alone, with one state, or with the vertices of a region of states. */
  public Analysis analyze(Problem problem, double[]... states) {
    return analyze(problem, states, new double[0][]);
  }

  /** Analyzes in the coordinates of a given T, as in {@link Options#withTransform}. */
  public Analysis analyze(Problem problem, double[][] states, double[][] transform) {
    return analyze(problem, Query.of(states).withTransform(transform));
  }

  /** Analyzes at any step of the problem's clock, or asks for the plant of each step. */
  public Analysis analyze(Problem problem, Query query) {
    return Futures.await(startAnalyze(problem, query));
  }

  /** As {@link #analyze(Problem, double[][])}, without blocking. */
  public CompletableFuture<Analysis> analyzeAsync(Problem problem, double[]... states) {
    return analyzeAsync(problem, states, new double[0][]);
  }

  /** As {@link #analyze(Problem, double[][], double[][])}, without blocking. */
  public CompletableFuture<Analysis> analyzeAsync(
      Problem problem, double[][] states, double[][] transform) {
    return analyzeAsync(problem, Query.of(states).withTransform(transform));
  }

  /** As {@link #analyze(Problem, Query)}, without blocking. */
  public CompletableFuture<Analysis> analyzeAsync(Problem problem, Query query) {
    return cancellable(startAnalyze(problem, query));
  }

  /**
   * Opens a control loop, and waits until a server has accepted the problem. The caller closes it.
   */
  public ControlSession openSession(Problem problem, LoopSettings settings) {
    return openSession(problem, Options.DEFAULT, settings);
  }

  /** Opens a control loop with a chosen engine or horizon rule. */
  public ControlSession openSession(Problem problem, Options options, LoopSettings settings) {
    connection.requireOpen();
    ControlSession session =
        new ControlSession(connection, callbacks, settings.open(problem, options), settings);
    session.open(Objects.requireNonNullElse(timeout, OPEN_TIMEOUT));
    return session;
  }

  /**
   * Closes every session, cancels the calls in flight, and ends the connections and their thread.
   */
  @Override
  public void close() {
    connection.close();
  }

  private CompletableFuture<Solution> startSolve(
      Problem problem, Start start, Options options, Extras extras) {
    SolveRequest.Builder request =
        start.wire().toBuilder()
            .setProblem(problem.wire())
            .setOptions(options.wire())
            .setPredictSteps(extras.predictSteps())
            .setWantCostates(extras.costates());
    return new UnaryCall<>(
            connection, timeout, SolverServiceGrpc.getSolveMethod(), request.build(), Solution::new)
        .start();
  }

  private CompletableFuture<Analysis> startAnalyze(Problem problem, Query query) {
    AnalyzeRequest request = query.wire().toBuilder().setProblem(problem.wire()).build();
    return new UnaryCall<>(
            connection, timeout, SolverServiceGrpc.getAnalyzeMethod(), request, Analysis::new)
        .start();
  }

  private <T> CompletableFuture<T> cancellable(CompletableFuture<T> call) {
    CompletableFuture<T> result = Futures.handOver(call, callbacks);
    Threads.onDone(
        result,
        () -> {
          if (!call.isDone()) {
            call.cancel(false);
          }
        });
    return result;
  }

  /** Builds a {@link HandsoffClient}. TLS files are PEM, and are read again for each connection. */
  public static final class Builder {
    private final List<Address> addresses;
    private boolean tls;
    private @Nullable Path authorities;
    private Tls.@Nullable Identity identity;
    private @Nullable Address serverName;
    private @Nullable BearerToken token;
    private Executor callbacks = Threads.WORKERS;

    private Builder(List<Address> addresses) {
      this.addresses = addresses;
    }

    /** Uses TLS, and trusts the certificate authorities that the JVM does. */
    public Builder tls() {
      tls = true;
      return this;
    }

    /** Uses TLS, and trusts only the certificate authorities in this file. */
    public Builder tls(Path authorities) {
      this.authorities = authorities;
      return tls();
    }

    /**
     * Uses mutual TLS, with this certificate chain and its unencrypted key, which may be one file.
     */
    public Builder clientCertificate(Path certificate, Path key) {
      identity = new Tls.Identity(certificate, key);
      return tls();
    }

    /** Uses TLS, and expects this name in the server's certificate rather than the host dialled. */
    public Builder serverName(String name) {
      serverName = HandsoffException.from(() -> Address.of(name));
      return tls();
    }

    /** Sends this bearer token. Without TLS, anyone on the path can read it. */
    public Builder token(String token) {
      this.token = HandsoffException.from(() -> BearerToken.fixed(token));
      return this;
    }

    /** Asks for the bearer token at each call and each reconnection, so that it can be rotated. */
    public Builder token(Supplier<String> token) {
      this.token = BearerToken.supplied(token);
      return this;
    }

    /**
     * Completes futures here rather than on the client's own pool. {@code Runnable::run} saves a
     * thread switch, but then a continuation that blocks stalls every call and session.
     */
    public Builder callbackExecutor(Executor executor) {
      callbacks = Objects.requireNonNull(executor);
      return this;
    }

    /**
     * The client, which connects in the background.
     *
     * @throws InvalidRequestException if a TLS file cannot be read
     */
    public HandsoffClient build() {
      Tls files = tls ? HandsoffException.from(() -> new Tls(authorities, identity)) : null;
      return new HandsoffClient(
          new Connection(addresses, serverName, files, token), callbacks, null);
    }
  }
}
