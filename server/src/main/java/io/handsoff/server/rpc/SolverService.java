package io.handsoff.server.rpc;

import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.handsoff.server.calls.OpenCall;
import io.handsoff.server.capacity.Allowance;
import io.handsoff.server.capacity.MemoryPool;
import io.handsoff.server.capacity.ProblemCache;
import io.handsoff.server.capacity.Workers;
import io.handsoff.server.metrics.Meters;
import io.handsoff.server.wire.ReplyLimit;
import io.handsoff.server.wire.Requests;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.v1.SolverServiceGrpc;
import java.time.Duration;

/**
 * The three methods, and what they share.
 *
 * @param timeout for a request or step that sets no deadline
 * @param oneOffs the workers of Solve and Analyze
 * @param streams the workers of Control, apart so that no solve can keep a stream waiting
 */
public record SolverService(
    EngineKind engine,
    Limits limits,
    ReplyLimit replyLimit,
    Duration timeout,
    MemoryPool pool,
    ProblemCache cache,
    Workers oneOffs,
    Workers streams,
    Meters meters) {

  /** The service, on raw bytes, so that large messages are decoded off the event loop. */
  public ServerServiceDefinition bind() {
    MethodDescriptor<byte[], byte[]> solve = RawBytes.of(SolverServiceGrpc.getSolveMethod());
    MethodDescriptor<byte[], byte[]> control = RawBytes.of(SolverServiceGrpc.getControlMethod());
    MethodDescriptor<byte[], byte[]> analyze = RawBytes.of(SolverServiceGrpc.getAnalyzeMethod());
    ServiceDescriptor descriptor =
        ServiceDescriptor.newBuilder(SolverServiceGrpc.SERVICE_NAME)
            .setSchemaDescriptor(SolverServiceGrpc.getServiceDescriptor().getSchemaDescriptor())
            .addMethod(solve)
            .addMethod(control)
            .addMethod(analyze)
            .build();
    return ServerServiceDefinition.builder(descriptor)
        .addMethod(solve, (call, headers) -> new SolveCall(this, open(call)).start())
        .addMethod(control, (call, headers) -> new ControlStream(this, open(call)).start())
        .addMethod(analyze, (call, headers) -> new AnalyzeCall(this, open(call)).start())
        .build();
  }

  /** The prepared problem, which the caller closes. */
  ProblemCache.Entry acquire(
      io.handsoff.v1.Problem problem, ProblemCache.Retention retention, Allowance allowance) {
    return cache.acquire(
        problem.toByteString(),
        retention,
        () -> PreparedProblem.of(Requests.problem(problem), limits, allowance),
        allowance);
  }

  private static OpenCall<byte[], byte[]> open(ServerCall<byte[], byte[]> call) {
    return (OpenCall<byte[], byte[]>) call;
  }
}
