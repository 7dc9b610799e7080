package io.handsoff.cli.files.data;

import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.source.ProblemFileException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile.Entry;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.ObjectStruct;
import us.hebi.matlab.mat.types.Opaque;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A variable, or a field of a struct, in a level 5 MAT-file: MATLAB's -v6 and -v7. */
final class MatFile {
  private MatFile() {}

  static Data read(Variable variable) throws IOException, ProblemFileException {
    var allowance = new BoundedMatReader.Allowance();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(variable.path()));
        Source source = Sources.wrapInputStream(in)) {
      try {
        return read(variable, new BoundedMatReader(source, allowance));
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        // The library trusts the lengths in the file, and fails in many ways on false ones.
        throw allowance.isSpent()
            ? variable.tooLarge()
            : variable.refuseFile("damaged, or stored in a rare way; save full(double(M)) again");
      }
    }
  }

  private static Data read(Variable variable, BoundedMatReader reader)
      throws IOException, ProblemFileException {
    String root = variable.root();
    Set<String> skipped = new TreeSet<>();
    Map<String, String> objects = new LinkedHashMap<>();
    // A workspace may hold far more than the model, so only what is asked for is unpacked.
    reader.select(
        header -> {
          boolean wanted = root.isEmpty() ? skipped.isEmpty() : header.getName().equals(root);
          skipped.add(header.getName());
          return wanted;
        },
        objects);
    Map<String, Array> arrays = new LinkedHashMap<>();
    for (Entry entry : reader.disableSubsystemProcessing().readMat().getEntries()) {
      skipped.remove(entry.getName());
      flatten(entry.getName(), entry.getValue(), arrays);
    }
    Set<String> names = new TreeSet<>(arrays.keySet());
    names.addAll(skipped);
    arrays.forEach(
        (name, value) -> {
          if (value instanceof Opaque object) {
            objects.put(name, object.getClassName());
          } else if (value instanceof ObjectStruct object) {
            objects.put(name, object.getClassName());
          }
        });
    Array array = arrays.get(variable.chooseFrom(names, objects));
    if (!(array instanceof Matrix matrix)) {
      throw variable.notNumeric(array == null ? "unreadable" : kind(array.getType()));
    }
    return numbers(matrix, variable);
  }

  /** Lists the fields of a struct as sys.A, sys.B, in place of the struct. */
  private static void flatten(String name, Array array, Map<String, Array> arrays) {
    if (array.getType() == MatlabType.Structure
        && array instanceof Struct struct
        && struct.getNumElements() == 1) {
      for (String field : struct.getFieldNames()) {
        flatten(name + "." + field, struct.get(field), arrays);
      }
    } else {
      arrays.put(name, array);
    }
  }

  private static String kind(MatlabType type) {
    return switch (type) {
      case Cell -> "a cell array";
      case Structure -> "an array of structs";
      case Character -> "text";
      default -> "a function or an object";
    };
  }

  private static Data numbers(Matrix matrix, Variable variable) throws ProblemFileException {
    long[] dimensions = new long[matrix.getNumDimensions()];
    for (int i = 0; i < dimensions.length; i++) {
      dimensions[i] = matrix.getDimensions()[i];
    }
    variable.checkDimensions(dimensions);
    if (matrix.isComplex()) {
      throw variable.complex();
    }
    double[] values = new double[matrix.getNumElements()];
    if (matrix instanceof Sparse sparse) {
      int height = sparse.getNumRows();
      sparse.forEach(
          (row, column, real, imaginary) ->
              values[Objects.checkIndex(row, height) + height * column] += real);
    } else {
      for (int k = 0; k < values.length; k++) {
        double value = matrix.getDouble(k);
        // The library reads the top bit of a uint64 as a sign.
        values[k] = value < 0 && matrix.getType() == MatlabType.UInt64 ? value + 0x1p64 : value;
      }
    }
    return Variable.array(dimensions, values, false, variable.place());
  }
}
