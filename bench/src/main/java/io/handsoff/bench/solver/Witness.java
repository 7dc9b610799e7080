package io.handsoff.bench.solver;

/**
 * What a case in stage form knows beside its optimum.
 *
 * @param step of the problem's clock, at which the plan starts
 * @param sizes the largest size of each state along an optimal plan
 * @param until the step up to which the inputs may be forced to act
 * @param rows for each step of a period, what must be zero at the end of a plan over an infinite
 *     horizon. Empty if that is the whole state
 */
record Witness(long step, double[] sizes, long until, double[][][] rows) {}
