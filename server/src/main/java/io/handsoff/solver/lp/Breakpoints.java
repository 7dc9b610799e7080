package io.handsoff.solver.lp;

import java.util.Arrays;

/** The planes that a line crosses, each at some distance and each taking a weight off the slope. */
final class Breakpoints {
  private double[] distance = new double[16];
  private double[] weight = new double[16];
  private int[] plane = new int[16];
  private int count;

  void clear() {
    count = 0;
  }

  void add(int column, int side, double at, double drop) {
    if (count == plane.length) {
      distance = Arrays.copyOf(distance, 2 * count);
      weight = Arrays.copyOf(weight, 2 * count);
      plane = Arrays.copyOf(plane, 2 * count);
    }
    distance[count] = at;
    weight[count] = drop;
    plane[count++] = 2 * column + (side > 0 ? 1 : 0);
  }

  double distance(int index) {
    return distance[index];
  }

  int column(int index) {
    return plane[index] >> 1;
  }

  int side(int index) {
    return 2 * (plane[index] & 1) - 1;
  }

  /**
   * Finds the breakpoint at which the weights, nearest first, add up to the slope, and puts just
   * the nearer ones before it. This is Hoare's selection, in linear time; there must be a
   * breakpoint.
   */
  int select(double slope) {
    int from = 0;
    int to = count - 1;
    double left = slope;
    while (from < to) {
      swap(medianOfThree(from + (to - from) / 4, (from + to) >>> 1, to), from);
      double pivot = distance[from];
      double nearer = 0;
      int low = from + 1;
      int high = to;
      // Equal distances stop both scans, which deals them to both sides.
      while (true) {
        for (; low <= high && distance[low] < pivot; low++) {
          nearer += weight[low];
        }
        while (low <= high && distance[high] > pivot) {
          high--;
        }
        if (low > high) {
          break;
        }
        swap(low, high--);
        nearer += weight[low++];
      }
      int split = low - 1;
      swap(from, split);
      if (nearer >= left && split > from) {
        to = split - 1;
      } else if (nearer + weight[split] >= left || split == to) {
        return split;
      } else {
        left -= nearer + weight[split];
        from = split + 1;
      }
    }
    return from;
  }

  private int medianOfThree(int a, int b, int c) {
    if (distance[a] < distance[b]) {
      return distance[b] < distance[c] ? b : distance[a] < distance[c] ? c : a;
    }
    return distance[a] < distance[c] ? a : distance[b] < distance[c] ? c : b;
  }

  private void swap(int a, int b) {
    double at = distance[a];
    distance[a] = distance[b];
    distance[b] = at;
    double drop = weight[a];
    weight[a] = weight[b];
    weight[b] = drop;
    int which = plane[a];
    plane[a] = plane[b];
    plane[b] = which;
  }
}
