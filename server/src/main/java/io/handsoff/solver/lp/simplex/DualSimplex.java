package io.handsoff.solver.lp.simplex;

import static io.handsoff.solver.numerics.Tolerances.CLEAR_SLOPE;
import static io.handsoff.solver.numerics.Tolerances.FLAT;
import static io.handsoff.solver.numerics.Tolerances.NEARLY_FLAT;
import static io.handsoff.solver.numerics.Tolerances.NO_RISE;

import io.handsoff.solver.lp.Completion;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.LineSearch;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One run of the bounded dual simplex method, with steepest-edge pricing and the long-step ratio
 * test, by which one pivot flips many inputs (Maros, "Computational Techniques of the Simplex
 * Method", 2003).
 */
final class DualSimplex {

  /** After this many rebuilds without a rise, the pivots are chasing rounding. */
  private static final int MAX_IDLE_REBUILDS = 3;

  /** The inverse is rebuilt after this many pivots, and as many more as it has rows. */
  private static final int REBUILD_AFTER = 60;

  private final DualPoint point;
  private final Budget budget;
  private final double @Nullable [] held;
  private final LineSearch search;
  private final double[] direction;
  private final double[] values;

  /** The excess of the steepest slot, and the slope along its edge. */
  private double excess;

  private double steepest;
  private Basis basis;
  private double height = Double.NEGATIVE_INFINITY;
  private int idleRebuilds;
  private int sinceRebuild;
  private double flat = FLAT;

  /** A run from the point. If {@code held} is given, y' held keeps its value throughout. */
  DualSimplex(DualPoint point, double @Nullable [] held, Budget budget) {
    this.point = point;
    this.held = held;
    this.budget = budget;
    search = new LineSearch(point);
    direction = new double[point.residual.length];
    values = new double[direction.length];
    basis = new Basis(point, held == null ? point.residual : held, firstSlot(), budget);
  }

  private int firstSlot() {
    return held == null ? 0 : 1;
  }

  /** How a run ended. */
  enum End {
    TOP,
    UNBOUNDED,
    STALLED
  }

  /** The solution at the top. */
  @Nullable Vertex completed() {

    basis.correctMultipliers();
    basis.publish(-1);
    Vertex vertex =
        Completion.of(point, rhs -> basis.solve(rhs, values), basis.column, basis.side, budget);
    if (point.programme.slacks() > 0) {
      basis.restore();
    }
    return vertex;
  }

  /**
   * Whether it can go on with a point. If so, it follows the rows that have been replaced there.
   */
  boolean resumes(DualPoint other) {
    if (other != point || point.programme.slacks() == 0) {
      return false;
    }
    for (int row = point.takeReplaced(); row >= 0; row = point.takeReplaced()) {
      budget.spend((long) values.length * values.length / 3);
      basis.rewrite(row);
    }
    height = Double.NEGATIVE_INFINITY;
    idleRebuilds = 0;
    flat = FLAT;
    return true;
  }

  /** The direction of the last line search. */
  double[] direction() {
    return direction;
  }

  End run() {
    int size = direction.length;

    int maxPivots = 2000 + 400 * size;

    for (int pivots = 1; pivots <= maxPivots && idleRebuilds < MAX_IDLE_REBUILDS; pivots++) {
      budget.spend((long) size * size / 2 + 100);
      int slot = steepestSlot();

      if (Double.isNaN(steepest)) {
        return End.STALLED;
      }
      boolean standing = point.trusted && steepest <= CLEAR_SLOPE * point.scale;
      point.trusted = false;
      if (slot < 0 || standing) {
        if (!point.refreshResidual()) {
          return End.TOP;
        }
        continue;
      }
      if (!pivot(slot)) {
        if (steepest > NEARLY_FLAT * point.scale) {
          return End.UNBOUNDED;
        }
        // Rounding has put the right-hand side just on the side that a one-way input cannot reach.
        flat = NEARLY_FLAT;
        if (basis.column[slot] != Basis.ARTIFICIAL) {
          point.move(basis.column[slot], 0);
        }
        basis.publish(-1);
      }
      if (++sinceRebuild >= REBUILD_AFTER + size) {
        rebuild();
      }
    }
    return End.STALLED;
  }

  /** Returns the slot along whose edge the dual function rises most steeply, or -1 if none does. */
  private int steepestSlot() {
    int slot = -1;
    steepest = flat * point.scale;
    basis.solve(point.residual, values);
    for (int i = firstSlot(); i < values.length && !Double.isNaN(steepest); i++) {
      double own = excess(i);
      double slope = own == 0 ? 0 : Math.abs(own) / basis.edge(i, direction);
      if (!(slope <= steepest)) {
        slot = i;
        steepest = slope;
        excess = own;
      }
    }
    return slot;
  }

  /** By how much a slot's value lies above its range, or below it if negative. */
  private double excess(int slot) {
    double value = values[slot];
    int side = basis.side[slot];
    if (basis.column[slot] == Basis.ARTIFICIAL || !(side * value >= 0)) {
      return value;
    }
    double beyond = value - point.bound(basis.column[slot], side);
    return side * beyond > 0 ? beyond : 0;
  }

  private boolean pivot(int slot) {
    point.iterations++;
    Vectors.scale(direction, Math.signum(excess) / basis.edge(slot, direction), direction);
    if (basis.column[slot] != Basis.ARTIFICIAL && basis.side[slot] * excess > 0) {
      point.move(basis.column[slot], basis.side[slot]);
    }
    basis.publish(slot);
    if (!search.climb(direction, steepest - flat * point.scale / 2, budget)) {
      return false;
    }
    basis.pivot(slot, search.stopColumn(), search.stopSide());
    return true;
  }

  private void rebuild() {
    sinceRebuild = 0;
    basis = new Basis(point, held == null ? point.residual : held, firstSlot(), budget);
    basis.correctMultipliers();
    int free = point.freeCount;
    point.reprice(budget);
    double now = point.height();
    idleRebuilds = now > height + NO_RISE * Math.abs(now) ? 0 : idleRebuilds + 1;
    height = Math.max(height, now);
    if (point.freeCount != free) {
      basis = new Basis(point, held == null ? point.residual : held, firstSlot(), budget);
    }
  }
}
