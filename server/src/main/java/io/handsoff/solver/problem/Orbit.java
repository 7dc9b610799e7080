package io.handsoff.solver.problem;

import java.util.OptionalDouble;

/** A Keplerian orbit, not yet checked: the contract's Orbit. */
public record Orbit(
    double semiMajorAxis, double eccentricity, double trueAnomaly, OptionalDouble mu) {}
