package io.handsoff.solver.problem;

import org.jspecify.annotations.Nullable;

/** Other values for some steps, not yet checked. An empty array changes nothing. */
public record Phase(
    @Nullable Steps steps,
    double[][] a,
    double[][] b,
    double[] forcing,
    double[] inputMin,
    double[] inputMax,
    double[] inputWeights) {}
