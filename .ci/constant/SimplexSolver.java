package org.apache.commons.math3.optim.linear;

import java.util.Arrays;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.PointValuePair;

/** Takes the place of Commons Math's class and solves nothing, to show what depends on it. */
public final class SimplexSolver {

  public SimplexSolver(double epsilon, int maxUlps, double cutOff) {}

  /** A point of ones, whatever the programme. */
  public PointValuePair optimize(OptimizationData... data) {
    int size =
        Arrays.stream(data)
            .filter(LinearObjectiveFunction.class::isInstance)
            .mapToInt(each -> ((LinearObjectiveFunction) each).getCoefficients().getDimension())
            .sum();
    double[] point = new double[size];
    Arrays.fill(point, 1);
    return new PointValuePair(point, 0);
  }
}
