package io.handsoff.solver.problem;

/** The model of a Kalman filter, not yet checked: the contract's Sensors. */
public record Sensors(
    double[][] c,
    double[] noise,
    double[] inputNoise,
    double[] actuatorError,
    double[] stateNoise,
    double[] loadDrift) {}
