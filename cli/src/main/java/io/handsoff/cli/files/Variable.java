package io.handsoff.cli.files;

import java.nio.file.Path;
import java.util.Collection;

/**
 * What {@code model.mat#A} asks for.
 *
 * @param name empty if none was given
 * @param place where the problem file asks for it
 */
record Variable(Path path, String name, Place place) {
  private static final int NAMES_LISTED = 20;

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
    String meant = Spelling.meant(Section.fold(name), names);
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

  /** Refuses a matrix that is empty, too large, or no matrix, before room is made for it. */
  void checkDimensions(long... dimensions) throws ProblemFileException {
    if (dimensions.length > 2) {
      throw refuse("has " + dimensions.length + " dimensions; save a matrix, which has two");
    }
    for (long dimension : dimensions) {
      if (dimension <= 0) {
        throw refuse("is empty; save the numbers");
      }
    }
    Size.checkNumbers(
        dimensions.length > 0 ? dimensions[0] : 1,
        dimensions.length > 1 ? dimensions[1] : 1,
        place);
  }

  ProblemFileException complex() {
    return refuse("is complex; " + Numbers.REAL_FORM);
  }

  ProblemFileException notNumeric(String kind) {
    return refuse(
        "is "
            + kind
            + ", not a numeric matrix; save plain matrices, as [A, B] = ssdata(sys) or full(M) give");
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
