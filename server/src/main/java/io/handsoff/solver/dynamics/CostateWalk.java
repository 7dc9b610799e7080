package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;

/** Follows the prices y' G_k over any number of steps, a block at a time, without a long table. */
public final class CostateWalk {
  private final Columns columns;
  private final ColumnTable table;
  private final Budget budget;
  private final double[] prices;
  private double[] costate;
  private int firstStep;

  /** Starts at the block that holds the given step. */
  public CostateWalk(Columns columns, double[] multipliers, int step, Budget budget) {
    this.columns = columns;
    this.budget = budget;
    table = columns.table();
    prices = new double[columns.blockSteps() * table.inputs()];
    costate = multipliers;
    while (endStep() <= step) {
      advance();
    }
  }

  /** The first step of the block. */
  public int firstStep() {
    return firstStep;
  }

  /** The step after the block. */
  public int endStep() {
    return firstStep + columns.blockSteps();
  }

  /** The 2-norm of y' M^k at the block's first step. It never grows. */
  public double costateNorm() {
    return Vectors.norm(costate);
  }

  /** The prices of the block's columns, valid until the next call. */
  public double[] prices() {
    table.price(costate, prices, prices.length);
    return prices;
  }

  /** Moves on to the next block. */
  public void advance() {
    budget.spend((long) costate.length * (costate.length + prices.length));
    costate = Matrices.times(costate, columns.blockInverse());
    firstStep += columns.blockSteps();
  }
}
