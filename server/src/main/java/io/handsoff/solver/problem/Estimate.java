package io.handsoff.solver.problem;

import java.util.OptionalLong;

/** What a Kalman filter believes: the contract's Estimate. The step is unsigned. */
public record Estimate(OptionalLong step, double[] state, double[] load, double[][] covariance) {}
