package io.handsoff.server.metrics;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import java.util.function.LongSupplier;

/** Takes the server's observations, from any thread. By default it drops them. */
public interface Meters {
  /** For a server without a metrics port, which then never loads Micrometer. */
  Meters NONE = new Meters() {};

  /** The calls that solve. */
  enum Rpc {
    SOLVE,
    CONTROL
  }

  /** Why the server turned something away. */
  enum Rejection {
    INVALID,
    UNAUTHENTICATED,
    MESSAGE_SIZE,
    SESSIONS,
    CONNECTIONS,
    QUEUE,
    MEMORY,
    STALLED
  }

  /** One solve or stream step, with the engine that was asked for. */
  default void answered(Rpc rpc, EngineKind asked, Outcome outcome, Stats stats, long nanos) {}

  /** A step whose plan needed no method. */
  default void warmStep() {}

  /** The mean squared surprise of a step's outputs, in standard deviations. */
  default void innovation(double normalised) {}

  /** How near a step is to its nearest constraint: 0 when clear of it, and 1 on its bound. */
  default void proximity(double nearness) {}

  default void rejected(Rejection reason) {}

  default void cacheLookup(boolean hit) {}

  /** Puts a method's counters at zero before its first call. */
  default void serves(MethodDescriptor<?, ?> method) {}

  default void callStarted(MethodDescriptor<?, ?> method) {}

  default void callEnded(MethodDescriptor<?, ?> method, Status.Code code) {}

  /** Reads a level at each scrape. The tags are pairs of a name and a value. */
  default void gauge(String name, String description, LongSupplier level, String... tags) {}
}
