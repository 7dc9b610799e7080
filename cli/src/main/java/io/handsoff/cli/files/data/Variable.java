package io.handsoff.cli.files.data;

import io.handsoff.cli.files.numbers.Cube;
import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.cli.files.source.Spelling;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/**
 * What {@code model.mat#A} asks for.
 *
 * @param name empty if none was given
 * @param place where the problem file asks for it
 */
record Variable(Path path, String name, Place place) {
  private static final int NAMES_LISTED = 20;
  private static final Set<String> MODEL_CLASSES =
      Set.of("ss", "tf", "zpk", "idss", "idtf", "uss", "genss");

  /** The variable, where the name goes on to a field of it. */
  String root() {
    return name.replaceFirst("\\..*", "");
  }

  /**
   * Chooses as below, in a file that may hold objects. Only MATLAB or Octave can open those.
   *
   * @param objects the class of each, by its name
   */
  String chooseFrom(Collection<String> names, Map<String, String> objects)
      throws ProblemFileException {
    for (Map.Entry<String, String> object : objects.entrySet()) {
      String found = object.getKey();
      boolean model = MODEL_CLASSES.contains(object.getValue());
      boolean onlyObjects = names.size() == objects.size() && !names.contains(name);
      if ((name + ".").startsWith(found + ".") || (model && onlyObjects && !name.contains("."))) {
        throw model
            ? controlModel(found, object.getValue())
            : notNumeric("in an object of the class " + Place.quote(object.getValue()));
      }
    }
    return chooseFrom(names);
  }

  /** The line is for pasting: it takes only a plain name from the file, and spares that file. */
  private ProblemFileException controlModel(String object, String type) {
    String model = object.matches("[\\w.]{1,200}+") ? object : "sys";
    String saved = path.getFileName().toString().replaceFirst("\\.\\w++$", "") + "-matrices.mat";
    return refuseFile(
        ("%s is an object of the class %s, which only MATLAB or Octave can open. Write a: %s#A and"
                + " b: %s#B, %safter running this there: load('%s'); [A, B] = ssdata(%s);"
                + " save('%s', 'A', 'B', '-v7')")
            .formatted(
                model,
                type,
                saved,
                saved,
                type.equals("ss") ? "" : "with the states of ss(" + model + "), ",
                path.toString().replace("'", "''"),
                model,
                path.resolveSibling(saved).toString().replace("'", "''")));
  }

  /** The name to read among those in the file. It may be left out where there is no choice. */
  String chooseFrom(Collection<String> names) throws ProblemFileException {
    if (names.contains(name)) {
      return name;
    }
    if (names.isEmpty()) {
      throw refuseFile("holds no variables; save it again");
    }
    if (name.isEmpty() && names.size() == 1) {
      return names.iterator().next();
    }
    String listed = String.join(", ", names.stream().limit(NAMES_LISTED).toList());
    String holds = "holds " + listed + (names.size() > NAMES_LISTED ? ", ..." : "");
    if (name.isEmpty()) {
      throw refuseFile(
          "%s; name one, with no space before the #, as in %s#%s"
              .formatted(holds, path.getFileName(), names.iterator().next()));
    }
    String meant = Spelling.meant(name, names);
    throw refuseFile(
        "has no "
            + Place.quote(name)
            + (meant == null ? "; it " + holds : "; did you mean " + meant + "?"));
  }

  void checkUnnamed() throws ProblemFileException {
    if (!name.isEmpty()) {
      throw refuseFile("holds one matrix and no names; leave out " + Place.quote("#" + name));
    }
  }

  /** Refuses an array that is empty or too large, before room is made for it. */
  void checkDimensions(long... dimensions) throws ProblemFileException {
    if (dimensions.length > 3) {
      throw refuse("has " + dimensions.length + " dimensions; save a matrix, which has two");
    }
    long count = 1;
    for (long dimension : dimensions) {
      if (dimension <= 0) {
        throw refuse("is empty; save the numbers");
      }
      Size.checkNumbers(count, dimension, place);
      Size.checkLength(dimension, place);
      count *= dimension;
    }
  }

  /** An array of two or three checked dimensions, stored with its first index running fastest. */
  static Data array(long[] dimensions, double[] values, boolean stepsFirst, Place place)
      throws ProblemFileException {
    int[] size = Arrays.stream(dimensions).mapToInt(Math::toIntExact).toArray();
    if (size.length == 3) {
      return new Cube(size, values, stepsFirst);
    }
    double[][] matrix = new double[size[0]][size[1]];
    for (int k = 0; k < values.length; k++) {
      matrix[k % size[0]][k / size[0]] = values[k];
    }
    return Numbers.of(matrix, place);
  }

  ProblemFileException complex() {
    return refuse("is complex; " + Numbers.REAL_FORM);
  }

  ProblemFileException notNumeric(String kind) {
    return refuse(
        "is " + kind + ", not a numeric matrix; save the numbers as a plain matrix of their own");
  }

  ProblemFileException tooLarge() {
    return refuse("is too large or nested too deeply; save the matrices on their own");
  }

  ProblemFileException damaged() {
    return refuseFile("damaged or cut short; save or copy it again");
  }

  ProblemFileException refuse(String reason) {
    return place.refuse(path + (name.isEmpty() ? "" : "#" + name) + " " + reason);
  }

  ProblemFileException refuseFile(String reason) {
    return place.refuse(path + ": " + reason);
  }
}
