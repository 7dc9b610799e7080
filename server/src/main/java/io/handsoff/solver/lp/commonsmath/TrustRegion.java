package io.handsoff.solver.lp.commonsmath;

import static io.handsoff.solver.numerics.Tolerances.ALONG_PLANE;
import static io.handsoff.solver.numerics.Tolerances.CLEAR_SLOPE;
import static io.handsoff.solver.numerics.Tolerances.DUST;
import static io.handsoff.solver.numerics.Tolerances.EXACT;

import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.LineSearch;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Orthonormal;
import io.handsoff.solver.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of the Commons Math engine.
 *
 * <p>{@code SimplexSolver} has no bounds, duals or warm start, and its cost on the whole programme
 * grows fivefold with each doubling of the horizon. So it gets small programmes. In each round it
 * picks the best step for y among the nearest planes, within a box; a line search then follows that
 * step over all planes. At the top, the planes that the point is on give the free inputs.
 */
final class TrustRegion {

  /** The box is this many times the distance of the furthest plane, or the last step if longer. */
  private static final double BOX = 2;

  /**
   * Where many planes meet, rounding can defeat the solver. This often, y backs off and goes on.
   */
  private static final int MAX_RETREATS = 3;

  private static final double RETREAT = 1e-4;

  private final DualPoint point;
  private final Budget budget;
  private final LineSearch search;
  private final NearestPlanes nearest;
  private double @Nullable [] twoRoundsAgo;

  /** The rounds in which y has grown fourfold. */
  private int stepsOut;

  TrustRegion(DualPoint point, Budget budget) {
    this.point = point;
    this.budget = budget;
    search = new LineSearch(point);
    nearest = new NearestPlanes(point);
  }

  Engine.Result run() {
    int limit = point.iterations + 300 + 30 * point.residual.length;
    int retreats = 0;
    point.freeCount = 0;
    for (boolean first = true; point.iterations < limit; first = false) {
      Engine.Result result = round(first);
      if (result instanceof Engine.Result.Stalled && retreats++ < MAX_RETREATS) {
        point.shrink(1 - RETREAT, budget);
      } else if (result != null) {
        return result;
      }
    }
    return new Engine.Result.Stalled();
  }

  /** Returns null if there is more to do. */
  private Engine.@Nullable Result round(boolean first) {
    List<Plane> planes = nearest.choose(budget);
    List<Plane> touched = new ArrayList<>();
    double radius = search.length();
    for (Plane plane : planes) {
      radius = Math.max(radius, BOX * plane.distance());
      if (plane.distance() == 0) {
        touched.add(plane);
      }
    }
    Vertex vertex = first ? null : complete(touched);
    if (vertex != null) {
      return new Engine.Result.Solved(vertex);
    }
    point.iterations++;
    double[] step = SmallProgrammes.step(point.residual, planes, radius > 0 ? radius : 1, budget);
    if (step == null) {
      return new Engine.Result.Stalled();
    }
    double[] direction = rising(step, touched);
    if (direction == null) {
      return atTop(touched);
    }
    double[] before = point.multipliers.clone();
    if (!climb(direction)) {
      return new Engine.Result.Unbounded(direction);
    }
    if (search.length() == 0 && search.crossed() == 0) {
      return atTop(touched);
    }
    double[] ray = accelerate(search.length() < 0.9 * radius * Vectors.norm(step), before);
    twoRoundsAgo = before;
    return ray == null ? null : new Engine.Result.Unbounded(ray);
  }

  /**
   * Further line searches, where planes that the programme did not see decided the step. Returns a
   * direction that rises for ever, if it met one.
   */
  private double @Nullable [] accelerate(boolean cutShort, double[] before) {
    if (search.crossed() > point.residual.length) {
      double[] ray = NewtonApproach.run(point, search, budget);
      nearest.remember(search.stopColumn());
      // Without a plan y runs off along a curve, and is itself the direction that proves it.
      return ray == null
              && Vectors.norm(point.multipliers) > 4 * Vectors.norm(before)
              && stepsOut++ > 1
          ? follow(point.multipliers)
          : ray;
    }
    // The line through every second point runs along the ridge of a zigzag (parallel tangents).
    return cutShort && twoRoundsAgo != null
        ? follow(Vectors.plus(point.multipliers, -1, twoRoundsAgo))
        : null;
  }

  private double @Nullable [] follow(double[] way) {
    double[] direction = Vectors.unit(way);
    return Vectors.dot(direction, point.residual) > CLEAR_SLOPE * point.scale && !climb(direction)
        ? direction
        : null;
  }

  private boolean climb(double[] direction) {
    boolean bounded =
        search.climb(
            direction,
            Vectors.dot(direction, point.residual) - 2 * Vectors.EPSILON * point.scale,
            budget);
    nearest.remember(search.stopColumn());
    return bounded;
  }

  /**
   * The step's direction, exactly parallel to the planes that it stays on. Null if it gains
   * nothing.
   */
  private double @Nullable [] rising(double[] step, List<Plane> touched) {
    double length = Vectors.norm(step);
    Orthonormal normals = new Orthonormal(step.length);
    double loss = 0;
    for (Plane plane : touched) {
      double rate = Vectors.dot(plane.normal(), step) / length;
      if (Math.abs(rate) < ALONG_PLANE) {
        normals.offer(plane.normal().clone(), ALONG_PLANE);
      } else if (rate > 0) {
        loss += rate * plane.weight();
      }
    }
    double[] kept = step.clone();
    normals.remove(kept);
    if (!(Vectors.norm(kept) > length / 2)) {
      return null;
    }
    double[] direction = Vectors.unit(kept);
    return Vectors.dot(direction, point.residual) - loss > EXACT * point.scale ? direction : null;
  }

  /** More planes may meet at the top than there are rows. A last programme chooses among them. */
  private Engine.Result atTop(List<Plane> touched) {
    point.refreshResidual();
    List<Plane> between = touched;
    if (touched.size() > 1 && Vectors.norm(point.residual) > 0) {
      double[] efforts = SmallProgrammes.efforts(point.residual, touched, budget);
      if (efforts == null) {
        return new Engine.Result.Stalled();
      }
      between = new ArrayList<>();
      for (int n = 0; n < efforts.length; n++) {
        Plane plane = touched.get(n);
        if (efforts[n] > (1 - DUST) * plane.weight()) {
          point.move(plane.column(), plane.side());
        } else if (efforts[n] > 0) {
          between.add(plane);
        }
      }
    }
    Vertex vertex = complete(between);
    return vertex == null ? new Engine.Result.Stalled() : new Engine.Result.Solved(vertex);
  }

  /** The solution in which just these planes' columns are free, if they can meet the residual. */
  private @Nullable Vertex complete(List<Plane> planes) {
    if (planes.size() > point.free.length) {
      return null;
    }
    point.refreshResidual();
    for (Plane plane : planes) {
      point.addFree(plane.column(), plane.side());
    }
    Vertex vertex = point.completed(budget);
    if (vertex == null) {
      point.freeCount = 0;
    }
    return vertex;
  }
}
