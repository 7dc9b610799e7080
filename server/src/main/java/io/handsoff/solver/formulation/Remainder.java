package io.handsoff.solver.formulation;

import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plant.SplitPlant;

/** What is left of an earlier plan, from which a search can start, and the split that it is in. */
public record Remainder(SplitPlant plant, Decision decision) {}
