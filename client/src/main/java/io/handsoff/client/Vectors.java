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

  /** One number stands for as many as are due. Any other count is the server's to judge. */
  static double[] forEach(int count, double[] values) {
    return values.length == 1 ? array(count, i -> values[0]) : values;
  }

  static double[] forEach(int count, List<Double> values) {
    return forEach(count, array(values.size(), values::get));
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
