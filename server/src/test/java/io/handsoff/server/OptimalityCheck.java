package io.handsoff.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.v1.Constraint;
import io.handsoff.v1.Contact;
import io.handsoff.v1.Problem;
import io.handsoff.v1.SolveRequest;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.TimeDomain;
import io.handsoff.v1.Vector;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Checks an OPTIMAL reply from the wire alone, as a wary client would: its bounds and its cost, and
 * for an unconstrained hold of a discrete plant with costates, that they obey the plant, agree with
 * the inputs (Lemma 1) and give a dual bound that meets the cost.
 */
record OptimalityCheck(SolveRequest request, SolveResponse reply) {
  private static final double TOLERANCE = 1e-6;

  static void requireInBounds(Problem problem, List<Double> input) {
    assertThat(input).hasSize(problem.getInputMaxCount());
    for (int i = 0; i < input.size(); i++) {
      double value = input.get(i);
      assertThat(
              Double.isFinite(value) && value >= min(problem, i) && value <= problem.getInputMax(i))
          .as(() -> input + " is within the bounds of " + problem)
          .isTrue();
    }
  }

  void run() {
    double cost = 0;
    for (int k = 0; k < reply.getInputsCount(); k++) {
      requireInBounds(request.getProblem(), reply.getInputs(k).getValuesList());
      for (int i = 0; i < reply.getTrimCount(); i++) {
        cost += weight(i) * Math.abs(effort(k, i));
      }
    }
    Problem problem = request.getProblem();
    for (Contact contact : reply.getContactsList()) {
      Constraint broken = problem.getConstraints(contact.getConstraint());
      assertThat(broken.hasPenalty() || contact.getExcess() == 0)
          .as(() -> contact + " in " + request)
          .isTrue();
      cost +=
          contact.getExcess() == 0
              ? 0
              : Math.pow(reply.getAlpha(), contact.getStep())
                  * contact.getExcess()
                  * broken.getPenalty();
    }
    requireClose("the objective", reply.getObjective(), cost, cost);
    if (problem.getPlant().getTime() == TimeDomain.TIME_DOMAIN_DISCRETE
        && problem.getConstraintsCount() + problem.getInputChangeMaxCount() == 0
        && !problem.getTarget().hasArrivalStep()
        && reply.getCostatesCount() > 0) {
      checkCostates();
    }
  }

  private void checkCostates() {
    Problem problem = request.getProblem();
    double residual = 0;
    double scale = 0;
    for (int j = 0; j < request.getStateCount(); j++) {
      double offset = request.getState(j) - reply.getTarget(j);
      double term = costateTimes(0, problem.getPlant().getAList(), j) * offset;
      residual += term;
      scale += Math.abs(term);
    }
    for (int k = 0; k < reply.getCostatesCount(); k++) {
      for (int i = 0; i < reply.getTrimCount(); i++) {
        double gain = costateTimes(k, problem.getPlant().getBList(), i);
        checkSwitching(k, i, gain / weight(i));
        residual += gain * effort(k, i);
        scale += Math.abs(gain * effort(k, i));
      }
    }
    // The inputs cancel the state as the costate sees it, so no plan can be cheaper.
    requireClose("the duality gap", residual, 0, scale);
  }

  private void checkSwitching(int k, int i, double gain) {
    double input = input(k, i);
    double trim = reply.getTrim(i);
    boolean couldRise = input < request.getProblem().getInputMax(i);
    boolean couldFall = input > min(request.getProblem(), i);
    boolean settled =
        (!couldRise || gain + (input >= trim ? 1 : -1) >= -TOLERANCE)
            && (!couldFall || gain + (input > trim ? 1 : -1) <= TOLERANCE);
    assertThat(settled)
        .as(() -> "u(%d)[%d] = %s at a gain of %s in %s".formatted(k, i, input, gain, request))
        .isTrue();
  }

  /** alpha q(k+1)' times a column of the matrix. */
  private double costateTimes(int k, List<Vector> matrix, int column) {
    return reply.getAlpha()
        * IntStream.range(0, matrix.size())
            .mapToDouble(j -> reply.getCostates(k).getValues(j) * matrix.get(j).getValues(column))
            .sum();
  }

  private double input(int k, int i) {
    return k < reply.getInputsCount() ? reply.getInputs(k).getValues(i) : reply.getTrim(i);
  }

  private double effort(int k, int i) {
    double offset = input(k, i) - reply.getTrim(i);
    return offset == 0 ? 0 : Math.pow(reply.getAlpha(), k) * offset;
  }

  private double weight(int i) {
    return request.getProblem().getInputWeightsCount() == 0
        ? 1
        : request.getProblem().getInputWeights(i);
  }

  private static double min(Problem problem, int i) {
    return problem.getInputMinCount() == 0 ? -problem.getInputMax(i) : problem.getInputMin(i);
  }

  private void requireClose(String what, double actual, double expected, double scale) {
    assertThat(Math.abs(actual - expected))
        .as(() -> what + " in " + request)
        .isLessThanOrEqualTo(TOLERANCE * scale + Double.MIN_NORMAL);
  }
}
