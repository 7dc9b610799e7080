package io.handsoff.solver.plan;

/**
 * An inequality at one step of a plan.
 *
 * @param multiplier what the objective would fall by per unit of room, over alpha^step; not
 *     negative
 * @param excess by how much the plan breaks it, or if negative the room that it leaves
 */
public record Touch(Inequality inequality, int step, double multiplier, double excess) {
  /** Tells it from every other inequality and step. */
  public long key() {
    return key(inequality, step);
  }

  public static long key(Inequality inequality, int step) {
    return ((long) step << Integer.SIZE) + inequality.id();
  }
}
