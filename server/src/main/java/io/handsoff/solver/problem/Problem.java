package io.handsoff.solver.problem;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A control problem as the user gave it, not yet checked. An empty array means "not given". */
public record Problem(
    Plant plant,
    OptionalDouble alpha,
    double[] inputMin,
    double[] inputMax,
    double[] inputWeights,
    @Nullable Target target) {}
