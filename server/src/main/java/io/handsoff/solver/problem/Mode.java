package io.handsoff.solver.problem;

/** An eigenvalue of the discrete A, and whether alpha puts it outside the unit circle. */
public record Mode(double real, double imaginary, boolean antiStable) {}
