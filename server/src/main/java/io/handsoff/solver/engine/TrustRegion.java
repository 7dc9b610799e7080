package io.handsoff.solver.engine;

import io.handsoff.solver.linalg.Vectors;
import io.handsoff.solver.model.Budget;
import io.handsoff.solver.programme.Candidate;
import io.handsoff.solver.programme.ColumnTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

final class TrustRegion {
  static final double K1 = Double.parseDouble(System.getProperty("K1", "3"));
  static final int K0 = Integer.getInteger("K0", 4);
  static final double PEAK = Double.parseDouble(System.getProperty("PEAK", "4"));
  static final double RAD = Double.parseDouble(System.getProperty("RAD", "1"));
  static final double LEN = Double.parseDouble(System.getProperty("LEN", "1"));
  static final int PARTAN = Integer.getInteger("PARTAN", 1);
  static final double REC = Double.parseDouble(System.getProperty("REC", "1"));

  private final DualPoint point;
  private final Budget budget;
  private final LineSearch search;
  private final int[] recent;
  private int stops;

  TrustRegion(DualPoint point, Budget budget) {
    this.point = point;
    this.budget = budget;
    search = new LineSearch(point);
    recent = new int[(int) (REC * point.residual.length) + 1];
  }

  Engine.Result run() {
    int size = point.residual.length;
    point.freeCount = 0;
    double[] older = null;
    double length = 0;
    for (int round = 0; round < 200 + 20 * size; round++) {
      List<Plane> planes = nearestPlanes((int) (K1 * size) + K0);
      List<Plane> touched = planes.stream().filter(plane -> plane.distance() == 0).toList();
      if (touched.size() <= size && round > 0) {
        Candidate candidate = complete(touched);
        if (candidate != null) {
          return new Engine.Result.Solved(candidate);
        }
      }
      point.iterations++;
      double radius = LEN * length;
      double far = 0;
      for (Plane plane : planes) {
        far = Math.max(far, plane.distance());
      }
      radius = Math.max(radius, RAD * far);
      double[] step = SmallProgrammes.step(point.residual, planes, radius > 0 ? radius : 1, budget);
      if (step == null) {
        return new Engine.Result.Stalled();
      }
      double[] before = point.multipliers.clone();
      double[] direction = along(step, touched);
      if (direction == null) {
        return finish(touched);
      }
      if (!climb(direction)) {
        return new Engine.Result.Unbounded(direction);
      }
      length = search.length();
      if (length == 0
          && stops > 1
          && recent[(stops - 1) % recent.length] == recent[(stops - 2) % recent.length]) {
        return finish(touched);
      }
      if (PARTAN > 0 && older != null && length < 0.9 * radius * Vectors.norm(step)) {
        double[] across = Vectors.plus(point.multipliers, -1, older);
        if (Vectors.norm(across) > 0) {
          across = Vectors.unit(across);
          if (Vectors.dot(across, point.residual) > 1e-9 * point.scale && !climb(across)) {
            return new Engine.Result.Unbounded(across);
          }
        }
      }
      older = before;
    }
    return new Engine.Result.Stalled();
  }

  private boolean climb(double[] direction) {
    boolean bounded =
        search.climb(
            direction,
            Vectors.dot(direction, point.residual) - 2 * Vectors.EPSILON * point.scale,
            budget);
    point.freeCount = 0;
    recent[stops++ % recent.length] = search.stopColumn();
    return bounded;
  }

  /**
   * The step's direction, made exactly parallel to the planes that it stays on. Null if it gains
   * nothing.
   */
  private double @Nullable [] along(double[] step, List<Plane> touched) {
    double length = Vectors.norm(step);
    if (length < 1e-13) {
      return null;
    }
    List<double[]> normals = new ArrayList<>();
    double loss = 0;
    for (Plane plane : touched) {
      double rate = Vectors.dot(plane.normal(), step) / length;
      if (Math.abs(rate) < 1e-9) {
        double[] normal = plane.normal().clone();
        Vectors.orthogonalise(normal, normals);
        if (Vectors.norm(normal) > 1e-9) {
          normals.add(Vectors.unit(normal));
        }
      } else if (rate > 0) {
        loss += rate * plane.weight();
      }
    }
    Vectors.orthogonalise(step, normals);
    if (Vectors.norm(step) < 1e-3 * length) {
      return null;
    }
    double[] direction = Vectors.unit(step);
    return Vectors.dot(direction, point.residual) - loss > 1e-14 * point.scale ? direction : null;
  }

  private Engine.Result finish(List<Plane> touched) {
    List<Plane> between = touched;
    if (touched.size() > 1 && Vectors.norm(point.residual) > 0) {
      point.recomputeResidual();
      double[] shares = SmallProgrammes.shares(point.residual, touched, budget);
      if (shares == null) {
        return new Engine.Result.Stalled();
      }
      between = new ArrayList<>();
      for (int n = 0; n < shares.length; n++) {
        if (shares[n] > 1 - 1e-12) {
          point.move(touched.get(n).column(), touched.get(n).side());
        } else if (shares[n] > 0) {
          between.add(touched.get(n));
        }
      }
    }
    Candidate candidate = between.size() <= point.free.length ? complete(between) : null;
    return candidate == null ? new Engine.Result.Stalled() : new Engine.Result.Solved(candidate);
  }

  private @Nullable Candidate complete(List<Plane> between) {
    point.recomputeResidual();
    for (Plane plane : between) {
      point.addFree(plane.column(), plane.side());
    }
    Candidate candidate = point.completed(budget);
    if (candidate == null) {
      point.freeCount = 0;
    }
    return candidate;
  }

  private List<Plane> nearestPlanes(int wanted) {
    Workspace work = point.work;
    ColumnTable table = point.programme.table();
    int columns = point.columns;
    int inputs = table.inputs();
    budget.spend(4L * columns);
    double size = Vectors.norm(point.multipliers);
    double[] distance = work.rate;
    for (int j = 0; j < columns; j++) {
      distance[j] =
          Math.min(work.ceiling[j] - work.price[j], work.price[j] - work.floor[j]) / table.norm(j);
    }
    int[] chosen = new int[wanted];
    double[] score = new double[wanted];
    int count = 0;
    List<Plane> planes = new ArrayList<>();
    double worst = Double.MAX_VALUE;
    for (int j = 0; j < columns; j++) {
      double d = distance[j];
      if (d < worst) {
        if (d * table.norm(j) <= point.slack(j, size)) {
          if (planes.size() < 4 * wanted) {
            planes.add(Plane.nearest(point, j, size));
          }
          continue;
        }
        boolean peak =
            (j < inputs || d <= distance[j - inputs])
                && (j + inputs >= columns || d <= distance[j + inputs]);
        d = peak ? d : d * PEAK;
        if (d < worst) {
          int at = Math.min(count, wanted - 1);
          for (; at > 0 && score[at - 1] > d; at--) {
            score[at] = score[at - 1];
            chosen[at] = chosen[at - 1];
          }
          score[at] = d;
          chosen[at] = j;
          count = Math.min(wanted, count + 1);
          if (count == wanted) {
            worst = score[wanted - 1];
          }
        }
      }
    }
    int room = Math.max(wanted - planes.size(), wanted / 2);
    for (int n = 0; n < Math.min(count, room); n++) {
      planes.add(Plane.nearest(point, chosen[n], size));
    }
    for (int n = 0; n < Math.min(stops, recent.length); n++) {
      int column = recent[n];
      if (planes.stream().noneMatch(plane -> plane.column() == column)) {
        planes.add(Plane.nearest(point, column, size));
      }
    }
    return planes;
  }
}
