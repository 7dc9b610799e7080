package io.handsoff.client;

import io.handsoff.v1.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;

/** Copies between arrays and the repeated fields of the wire contract, without boxing. */
final class Vectors {
  private Vectors() {}

  static void copy(double[] values, DoubleConsumer field) {
    for (double value : values) {
      field.accept(value);
    }
  }

  static Vector vector(double[] values) {
    Vector.Builder vector = Vector.newBuilder();
    copy(values, vector::addValues);
    return vector.build();
  }

  static List<Vector> rows(double[][] matrix) {
    List<Vector> rows = new ArrayList<>(matrix.length);
    for (double[] row : matrix) {
      rows.add(vector(row));
    }
    return rows;
  }

  static double[] array(int length, IntToDoubleFunction field) {
    double[] values = new double[length];
    Arrays.setAll(values, field);
    return values;
  }

  static double[] array(Vector vector) {
    return array(vector.getValuesCount(), vector::getValues);
  }

  static double[][] matrix(List<Vector> rows) {
    double[][] matrix = new double[rows.size()][];
    Arrays.setAll(matrix, i -> array(rows.get(i)));
    return matrix;
  }
}
