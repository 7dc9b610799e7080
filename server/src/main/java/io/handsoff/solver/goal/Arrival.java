package io.handsoff.solver.goal;

import io.handsoff.solver.plan.Setpoint;

/**
 * The end of a timed transfer.
 *
 * @param step unsigned
 * @param setpoint the end state, or the origin for outputs, and the trim until then
 * @param drift what one step at that trim moves that state by
 * @param outputMatrix empty if the whole state is given
 */
public record Arrival(
    long step, Setpoint setpoint, double[] drift, double[][] outputMatrix, double[] outputs) {}
