package io.handsoff.server.metrics;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The meters in Micrometer. Those of a step are made at the start: a step then looks nothing up,
 * and Prometheus sees the zero before a rare event, without which {@code rate} would miss it.
 */
@SuppressWarnings("EnumOrdinal") // Indices into arrays that live in this object alone.
public final class PrometheusMeters implements Meters, AutoCloseable {
  private static final Duration[] DURATION_BUCKETS =
      Arrays.stream(
              new long[] {
                5,
                10,
                25,
                50,
                100,
                250,
                500,
                1_000,
                2_500,
                5_000,
                10_000,
                25_000,
                50_000,
                100_000,
                250_000,
                1_000_000,
                5_000_000,
                30_000_000
              })
          .mapToObj(micros -> Duration.ofNanos(1000 * micros))
          .toArray(Duration[]::new);
  private static final double[] HORIZON_BUCKETS = {
    1, 4, 16, 32, 64, 128, 256, 1_024, 4_096, 16_384, 100_000
  };

  /** The index after the engines': no linear programme had to be solved. */
  private static final int NO_ENGINE = EngineKind.values().length;

  private static final double WILDEST = 1e6;

  private record Histograms(Timer duration, DistributionSummary horizon) {}

  private record Calls(Counter started, Map<Status.Code, Counter> ended) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Histograms[][][] histograms =
      new Histograms[Rpc.values().length][NO_ENGINE + 1][Outcome.values().length];
  private final Counter[] fallbacks = new Counter[Rpc.values().length];
  private final Counter[] rejections = new Counter[Rejection.values().length];
  private final Map<String, Counter[]> methods = new HashMap<>();
  private final Map<String, Calls> calls = new ConcurrentHashMap<>();
  private final Counter warmSteps =
      counter("handsoff.warm.steps", "Stream steps that needed no engine");
  private final Counter hits = counter("handsoff.cache.hits", "Problems found prepared");
  private final Counter misses = counter("handsoff.cache.misses", "Problems newly prepared");
  private final Counter broken =
      counter(
          "handsoff.constraints.broken", "Answers for which no plan keeps the hard constraints");
  private final DistributionSummary activeRows =
      DistributionSummary.builder("handsoff.active.rows")
          .description("Steps of constraints and change limits that shape a plan, where any do")
          .serviceLevelObjectives(1, 4, 16, 64, 256, 1_024)
          .register(registry);
  private final DistributionSummary innovations =
      DistributionSummary.builder("handsoff.innovation")
          .description(
              "Squared surprise of a measurement per output, in standard deviations: near 1 if the model holds")
          .serviceLevelObjectives(0.25, 1, 2, 4, 9, 25, 100, 10_000)
          .register(registry);
  private final DistributionSummary proximities =
      DistributionSummary.builder("handsoff.limit.proximity")
          .description("How near a step is to its nearest constraint: 0 when clear, 1 on its bound")
          .serviceLevelObjectives(0.01, 0.25, 0.5, 0.8, 1.001)
          .register(registry);
  private @Nullable JvmGcMetrics collections;

  /** The server's own meters, all at zero. */
  public PrometheusMeters() {
    for (Rpc rpc : Rpc.values()) {
      fallbacks[rpc.ordinal()] =
          counter(
              "handsoff.fallbacks",
              "Answers on which another engine worked than the one asked for",
              "rpc",
              label(rpc));
      for (int engine = 0; engine <= NO_ENGINE; engine++) {
        String engineLabel = engine == NO_ENGINE ? "none" : label(EngineKind.values()[engine]);
        for (Outcome outcome : Outcome.values()) {
          histograms[rpc.ordinal()][engine][outcome.ordinal()] =
              histograms(
                  Tags.of("rpc", label(rpc), "engine", engineLabel, "outcome", label(outcome)));
        }
      }
    }
    countMethod(Stats.CLOSED_FORM);
    for (EngineKind engine : EngineKind.values()) {
      countMethod(engine.label());
    }
    for (Rejection reason : Rejection.values()) {
      rejections[reason.ordinal()] =
          counter(
              "handsoff.rejections",
              "Requests, streams and connections turned away",
              "reason",
              label(reason));
    }
  }

  private void countMethod(String method) {
    methods.put(
        method,
        Arrays.stream(Rpc.values())
            .map(
                rpc ->
                    counter(
                        "handsoff.methods",
                        "Answers on which a method worked",
                        "rpc",
                        label(rpc),
                        "method",
                        method.replace('-', '_')))
            .toArray(Counter[]::new));
  }

  /** Adds the meters of the JVM and the process. */
  public void watchJvm() {
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    collections = new JvmGcMetrics();
    collections.bindTo(registry);
    // Micrometer's ProcessorMetrics has names that promtool rejects.
    FunctionCounter.builder("process.cpu", this, unused -> processorSeconds())
        .baseUnit("seconds")
        .description("Processor time used by the process")
        .register(registry);
  }

  @Override
  public void answered(Rpc rpc, EngineKind asked, Outcome outcome, Stats stats, long nanos) {
    boolean handedOver = false;
    for (String method : stats.methods()) {
      Objects.requireNonNull(methods.get(method))[rpc.ordinal()].increment();
      handedOver |= !method.equals(asked.label()) && !method.equals(Stats.CLOSED_FORM);
    }
    // The contract names no engine where the interior point took over unasked.
    EngineKind engine =
        stats.engine() == null && stats.methods().contains(EngineKind.INTERIOR_POINT.label())
            ? EngineKind.INTERIOR_POINT
            : stats.engine();
    Histograms pair =
        histograms[rpc.ordinal()][engine == null ? NO_ENGINE : engine.ordinal()][outcome.ordinal()];
    pair.duration().record(nanos, TimeUnit.NANOSECONDS);
    pair.horizon().record(stats.horizon());
    if (stats.activeRows() > 0) {
      activeRows.record(stats.activeRows());
    }
    if (outcome == Outcome.CONSTRAINTS_BROKEN) {
      broken.increment();
    }
    if (handedOver) {
      fallbacks[rpc.ordinal()].increment();
    }
  }

  @Override
  public void warmStep() {
    warmSteps.increment();
  }

  @Override
  public void innovation(double normalised) {
    // One wild measurement must not make the sum useless for ever.
    innovations.record(Math.min(WILDEST, normalised));
  }

  @Override
  public void proximity(double nearness) {
    proximities.record(Math.min(WILDEST, nearness));
  }

  @Override
  public void rejected(Rejection reason) {
    rejections[reason.ordinal()].increment();
  }

  @Override
  public void cacheLookup(boolean hit) {
    (hit ? hits : misses).increment();
  }

  @Override
  public void serves(MethodDescriptor<?, ?> method) {
    calls.computeIfAbsent(method.getFullMethodName(), this::registerCalls);
  }

  @Override
  public void callStarted(MethodDescriptor<?, ?> method) {
    callsOf(method).started().increment();
  }

  @Override
  public void callEnded(MethodDescriptor<?, ?> method, Status.Code code) {
    Objects.requireNonNull(callsOf(method).ended().get(code)).increment();
  }

  @Override
  public void gauge(String name, String description, LongSupplier level, String... tags) {
    Gauge.builder(name, level::getAsLong).description(description).tags(tags).register(registry);
  }

  /** Everything, in Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    if (collections != null) {
      collections.close();
    }
    registry.close();
  }

  private Calls callsOf(MethodDescriptor<?, ?> method) {
    return Objects.requireNonNull(calls.get(method.getFullMethodName()));
  }

  private Calls registerCalls(String method) {
    Map<Status.Code, Counter> ended = new EnumMap<>(Status.Code.class);
    for (Status.Code code : Status.Code.values()) {
      ended.put(
          code,
          counter("grpc.server.handled", "Calls ended", "method", method, "code", code.name()));
    }
    return new Calls(counter("grpc.server.started", "Calls started", "method", method), ended);
  }

  private Histograms histograms(Tags tags) {
    return new Histograms(
        Timer.builder("handsoff.solve.duration")
            .description("Time from the arrival of a solve or stream step to its answer")
            .serviceLevelObjectives(DURATION_BUCKETS)
            .tags(tags)
            .register(registry),
        DistributionSummary.builder("handsoff.horizon.steps")
            .description("Length of the subproblem that gave the answer")
            .serviceLevelObjectives(HORIZON_BUCKETS)
            .tags(tags)
            .register(registry));
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder(name).description(description).tags(tags).register(registry);
  }

  private static double processorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
