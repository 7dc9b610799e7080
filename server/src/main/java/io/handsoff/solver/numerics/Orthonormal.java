package io.handsoff.solver.numerics;

import java.util.Arrays;

/** Orthonormal vectors, gathered one at a time by Gram-Schmidt. */
public final class Orthonormal {
  private final double[][] vectors;
  private int size;

  /** None yet, in a space of that dimension. */
  public Orthonormal(int dimension) {
    vectors = new double[dimension][];
  }

  /** A basis of what the vectors span, leaving out those that repeat others to that share. */
  public static Orthonormal spanning(double[][] spanning, int dimension, double share) {
    Orthonormal basis = new Orthonormal(dimension);
    for (double[] vector : spanning) {
      basis.offer(vector.clone(), share * Vectors.norm(vector));
    }
    return basis;
  }

  public int size() {
    return size;
  }

  public double[] get(int index) {
    return vectors[index];
  }

  /** The vectors from that index on. */
  public double[][] from(int first) {
    return Arrays.copyOfRange(vectors, first, size);
  }

  /** Forgets all but the first vectors. */
  public void keep(int count) {
    size = count;
  }

  /**
   * Takes out of x, in place, its parts along the vectors. Two passes leave it orthogonal to
   * working precision. Returns the size of each part, and last the length of what is left.
   */
  public double[] remove(double[] x) {
    double[] parts = new double[size + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < size; i++) {
        double part = Vectors.dot(vectors[i], x);
        Vectors.addTo(x, -part, vectors[i]);
        parts[i] += part;
      }
    }
    parts[size] = Vectors.norm(x);
    return parts;
  }

  /** As {@link #remove}, and what is left becomes a new vector if it is longer than the floor. */
  public double[] offer(double[] x, double floor) {
    double[] parts = remove(x);
    if (parts[size] > floor && size < vectors.length) {
      vectors[size++] = Vectors.unit(x);
    }
    return parts;
  }

  /** Adds vectors until they span the space, and returns those: the orthogonal complement. */
  public double[][] complete() {
    int before = size;
    for (double[] axis : Matrices.identity(vectors.length)) {
      offer(axis, 0.5 / Math.sqrt(vectors.length));
    }
    return from(before);
  }
}
