package io.handsoff.solver.problem;

/** A linear plant as the user gave it, not yet checked. The period is in seconds. */
public record Plant(double[][] a, double[][] b, TimeDomain time, double samplePeriod) {}
