package io.handsoff.solver.method;

import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has worked on one answer. It belongs to one thread. */
public final class Tally {

  private final EngineKind asked;
  private List<String> methods = List.of();
  private @Nullable EngineKind engine;
  private int iterations;

  public Tally(EngineKind asked) {
    this.asked = asked;
  }

  public EngineKind asked() {
    return asked;
  }

  /** Notes some iterations of an engine. The last to work is the one that gave the answer. */
  public void worked(EngineKind kind, int count) {
    engine = kind == EngineKind.INTERIOR_POINT && asked != kind ? null : kind;
    worked(kind.label(), count);
  }

  void worked(String method, int count) {
    iterations += count;
    if (!methods.contains(method)) {
      methods =
          methods.isEmpty()
              ? List.of(method)
              : Stream.concat(methods.stream(), Stream.of(method)).toList();
    }
  }

  public Stats stats(int horizon, int activeRows) {
    return new Stats(horizon, engine, iterations, activeRows, methods);
  }
}
