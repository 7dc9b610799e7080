package io.handsoff.server;

import com.google.protobuf.UnknownFieldSet;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.Target;
import io.handsoff.v1.TimeDomain;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.List;

/** Problems and requests for the server's tests. */
final class Messages {
  /** x(k+1) = 2 x(k) + u(k) with |u| at most 1: from |x| up to 0.5 the plan is u = -2 x. */
  static final Problem DOUBLING = scalar(2);

  /** The paper's second example. */
  static final Problem SPACECRAFT = spacecraft();

  private Messages() {}

  static Problem scalar(double a) {
    return Problem.newBuilder()
        .setPlant(
            Plant.newBuilder().setTime(TimeDomain.TIME_DOMAIN_DISCRETE).addA(row(a)).addB(row(1)))
        .addInputMax(1)
        .build();
  }

  static Vector row(double... values) {
    return Vector.newBuilder().addAllValues(list(values)).build();
  }

  static SolveRequest.Builder solve(Problem problem, double... state) {
    return SolveRequest.newBuilder().setProblem(problem).addAllState(list(state));
  }

  static Open.Builder open(Problem problem) {
    return Open.newBuilder().setProblem(problem);
  }

  static ControlRequest request(Open.Builder open) {
    return ControlRequest.newBuilder().setOpen(open).build();
  }

  static ControlRequest request(Measurement.Builder measurement) {
    return ControlRequest.newBuilder().setMeasurement(measurement).build();
  }

  static ControlRequest measure(long step, double... state) {
    return ControlRequest.newBuilder()
        .setMeasurement(Measurement.newBuilder().setStep(step).addAllState(list(state)))
        .build();
  }

  static ControlRequest retarget(double... state) {
    return ControlRequest.newBuilder()
        .setRetarget(Target.newBuilder().addAllState(list(state)))
        .build();
  }

  static ControlRequest revise(Problem problem) {
    return ControlRequest.newBuilder().setRevise(problem).build();
  }

  /** Many minutes of work, in pieces that can be stopped: 100,000 plans of 40,000 steps or so. */
  static AnalyzeRequest endless() {
    AnalyzeRequest.Builder request = AnalyzeRequest.newBuilder().setProblem(scalar(1.0001));
    for (int i = 0; i < TestServer.ANALYZED_STATES; i++) {
      request.addStates(row(9800 + i * 1e-4));
    }
    return request.build();
  }

  /** A field that no message of the contract has. */
  static UnknownFieldSet fromTheFuture() {
    return UnknownFieldSet.newBuilder()
        .addField(1000, UnknownFieldSet.Field.newBuilder().addVarint(1).build())
        .build();
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  private static Problem spacecraft() {
    double rate = 0.0011259147763845406;
    Plant.Builder plant =
        Plant.newBuilder()
            .setTime(TimeDomain.TIME_DOMAIN_CONTINUOUS)
            .setSamplePeriod(1)
            .addAllA(
                List.of(
                    row(0, 0, 1, 0),
                    row(0, 0, 0, 1),
                    row(3 * rate * rate, 0, 0, 2 * rate),
                    row(0, 0, -2 * rate, 0)))
            .addAllB(List.of(row(0, 0), row(0, 0), row(1, 0), row(0, 1)));
    return Problem.newBuilder()
        .setPlant(plant)
        .setAlpha(1.05)
        .addInputMax(1)
        .addInputMax(1)
        .build();
  }
}
