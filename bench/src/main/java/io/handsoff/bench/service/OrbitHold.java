package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.bench.service.Flight.Moment;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.v1.AnalyzeRequest;
import io.handsoff.v1.Command;
import io.handsoff.v1.Estimate;
import io.handsoff.v1.Open;
import io.handsoff.v1.Outcome;
import io.handsoff.v1.Plant;
import io.handsoff.v1.Problem;
import io.handsoff.v1.Sensors;
import io.handsoff.v1.SolverServiceGrpc;
import io.handsoff.v1.Target;
import io.handsoff.v1.TimeDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Holding 50 m behind a target against unknown drag, from noisy positions, on thrusters 5% off. */
final class OrbitHold {
  static final int STEPS = 3_000;

  /** A right loop never strays further than this, in metres. */
  static final int BOX = 3;

  /** The orbital rate, in rad/s. */
  private static final double N = 0.0011;

  /** The three positions come first, and then their rates. */
  private static final double[] POINT = {0, -50, 0, 0, 0, 0};

  private static final double[] GAINS = {1.05, 0.95, 1.05};
  private static final double[] DRAG = {0, -2e-6, 0};
  private static final double NOISE = 0.1;

  private OrbitHold() {}

  /**
   * Closes the loop through a server once, to have readings that follow from its commands. Throws
   * unless those hold the true plant.
   */
  static Flight fly(Channel channel) throws InterruptedException {
    return fly(channel, GAINS);
  }

  /** The same with thrusters that give these shares of what is asked. */
  static Flight fly(Channel channel, double[] gains) throws InterruptedException {
    Flight flight = new Flight(open(), new ArrayList<>());
    AnalyzeRequest request = AnalyzeRequest.newBuilder().setProblem(problem()).build();
    Plant sampled = SolverServiceGrpc.newBlockingStub(channel).analyze(request).getPlant();
    double[][] a = Messages.matrix(sampled.getAList());
    double[][] b = Messages.matrix(sampled.getBList());
    StreamCaller stream = new StreamCaller(channel, flight);
    Random random = new Random(1);
    double[] state = POINT;
    for (int k = 0; k < STEPS; k++) {
      double[] reading = Arrays.copyOf(state, 3);
      Arrays.setAll(reading, i -> reading[i] + NOISE * random.nextGaussian());
      Command command = stream.exchange(flight.measurement(k, reading)).getCommand();
      if (command.getOutcome() != Outcome.OUTCOME_OPTIMAL
          || !(Vectors.norm(Vectors.plus(state, -1, POINT)) <= BOX)) {
        throw new IllegalStateException("the orbit is not held at step " + k + ": " + command);
      }
      double[] input = Messages.array(command.getInputList());
      double[] estimate = Messages.array(command.getEstimate().getStateList());
      flight.moments().add(new Moment(reading, input, command.getCostToGo(), estimate));
      double[] felt = new double[input.length];
      Arrays.setAll(felt, i -> gains[i] * input[i] + DRAG[i]);
      state = Vectors.plus(Matrices.times(a, state), 1, Matrices.times(b, felt));
    }
    return flight;
  }

  private static Problem problem() {
    double[][] a = {
      {0, 0, 0, 1, 0, 0},
      {0, 0, 0, 0, 1, 0},
      {0, 0, 0, 0, 0, 1},
      {3 * N * N, 0, 0, 0, 2 * N, 0},
      {0, 0, 0, -2 * N, 0, 0},
      {0, 0, -N * N, 0, 0, 0}
    };
    double[][] b = {{0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    return Problem.newBuilder()
        .setPlant(
            Plant.newBuilder()
                .addAllA(Messages.rows(a))
                .addAllB(Messages.rows(b))
                .setTime(TimeDomain.TIME_DOMAIN_CONTINUOUS)
                .setSamplePeriod(10))
        .setTarget(Target.newBuilder().addAllState(Messages.values(POINT)))
        .setTimeScale(2000)
        .addAllInputMax(perAxis(0.01))
        .build();
  }

  private static Open open() {
    double[] variances = {1, 1e-4, 2.5e-11};
    double[][] identity = Matrices.identity(9);
    double[][] covariance = Matrices.mapRows(9, r -> Vectors.scaled(variances[r / 3], identity[r]));
    return Open.newBuilder()
        .setProblem(problem())
        .setLookahead(3)
        .setSensors(
            Sensors.newBuilder()
                .addAllC(Messages.rows(Arrays.copyOf(Matrices.identity(6), 3)))
                .addAllNoise(perAxis(NOISE))
                .addAllInputNoise(perAxis(1e-6))
                .addAllActuatorError(perAxis(0.05))
                .addAllLoadDrift(perAxis(1e-8)))
        .setEstimate(
            Estimate.newBuilder()
                .addAllState(Messages.values(POINT))
                .addAllCovariance(Messages.rows(covariance)))
        .build();
  }

  private static List<Double> perAxis(double value) {
    return Collections.nCopies(3, value);
  }
}
