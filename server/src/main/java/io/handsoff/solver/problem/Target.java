package io.handsoff.solver.problem;

/** An equilibrium to steer to. An empty trim asks for the one of least weighted fuel. */
public record Target(double[] state, double[] trim) {}
