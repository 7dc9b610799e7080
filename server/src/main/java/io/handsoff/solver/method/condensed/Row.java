package io.handsoff.solver.method.condensed;

/**
 * One side of a limit at one step.
 *
 * @param limit its place among those of the step
 * @param side 1 for its max, and -1 for its min
 */
record Row(int step, int limit, int side) {

  Row at(int other) {
    return new Row(other, limit, side);
  }
}
