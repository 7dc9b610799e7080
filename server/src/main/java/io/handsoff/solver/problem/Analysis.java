package io.handsoff.solver.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Design-time facts about a problem: the fields of the contract's AnalyzeResponse. */
public record Analysis(
    Plant plant,
    double alpha,
    double timeScale,
    List<Mode> modes,
    double[][] transform,
    double contraction,
    int norm,
    double[] reach,
    @Nullable ZeroInputTime zeroInputTime,
    String detail,
    List<Plant> plants) {}
