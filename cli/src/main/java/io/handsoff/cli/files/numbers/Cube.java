package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** An array of three dimensions: a matrix for each step. */
public final class Cube implements Data {
  private final int[] size;
  private final double[] values;
  private final boolean stepsFirst;

  /**
   * An array whose first index runs fastest in {@code values}.
   *
   * @param stepsFirst whether its format stacks matrices along the first index, as NumPy does,
   *     rather than the last, as MATLAB does
   */
  public Cube(int[] size, double[] values, boolean stepsFirst) {
    this.size = size.clone();
    this.values = values.clone();
    this.stepsFirst = stepsFirst;
  }

  @Override
  public long count() {
    return values.length;
  }

  /**
   * The matrices, along whichever index leaves them in this shape. Arrays travel between the two
   * tools with their indexes as they were, so the format only settles a tie.
   */
  public List<Numbers> matrices(Shape shape, Place place, Consumer<String> warn)
      throws ProblemFileException {
    boolean first = shape.admits(size[1], size[2]);
    boolean last = shape.admits(size[0], size[1]);
    String found = "is %s by %s by %s".formatted(size[0], size[1], size[2]);
    if (!first && !last) {
      throw place.refuse(
          found + "; put the step first or last, and for each matrix " + shape.remedy());
    }
    if (first && last) {
      first = stepsFirst;
      warn.accept(
          found + ", and the " + (first ? "first" : "last") + " index is taken for the step");
    }
    int steps = size[first ? 0 : 2];
    int height = size[first ? 1 : 0];
    int width = size[first ? 2 : 1];
    List<Numbers> matrices = new ArrayList<>();
    for (int k = 0; k < steps; k++) {
      double[][] matrix = new double[height][width];
      for (int e = 0; e < height * width; e++) {
        matrix[e % height][e / height] = values[first ? k + steps * e : e + height * width * k];
      }
      matrices.add(Numbers.of(matrix, place.item(k)));
    }
    return matrices;
  }
}
