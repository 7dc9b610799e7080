package io.handsoff.solver.method.condensed;

/**
 * One side of a limit at one step.
 *
 * @param limit its place among those of the step
 * @param side 1 for its max, and -1 for its min
 */
record Row(int step, int limit, int side) implements Comparable<Row> {

  Row at(int other) {
    return new Row(other, limit, side);
  }

  @Override
  public int compareTo(Row other) {
    return step != other.step
        ? Integer.compare(step, other.step)
        : limit != other.limit
            ? Integer.compare(limit, other.limit)
            : Integer.compare(side, other.side);
  }
}
