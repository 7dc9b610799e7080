package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The named numbers of a problem file, so far. Case matters, since m and M are often both masses.
 */
public final class Parameters {
  public static final int MAX_COUNT = 1000;

  /** Words that mean something else where a number may stand. */
  private static final List<String> RESERVED = List.of("nan", "null", "free");

  private final Map<String, Double> values = new LinkedHashMap<>();

  /** Whether {@code free} may stand for a number now, and is read as NaN. */
  private boolean freeAllowed;

  public void allowFree(boolean allowed) {
    freeAllowed = allowed;
  }

  public void define(String name, double value, Place place) throws ProblemFileException {
    if (!Arithmetic.NAME.matcher(name).matches()) {
      throw place.refuse("is no name; start with a letter, and go on with letters, digits or _");
    }
    if (Arithmetic.isBuiltIn(name) || RESERVED.stream().anyMatch(name::equalsIgnoreCase)) {
      throw place.refuse("has a meaning of its own; delete it, or choose another name");
    }
    if (values.put(name, value) != null) {
      throw place.refuse("stands twice; keep one of the two");
    }
    if (values.size() > MAX_COUNT) {
      throw place.refuse("more than " + MAX_COUNT + " parameters; save the matrices to files");
    }
  }

  @Nullable Double valueOf(String name) {
    return freeAllowed && name.equalsIgnoreCase("free") ? (Double) Double.NaN : values.get(name);
  }

  /** The remedy for a name that is not defined. */
  String adviceOn(String name) {
    if (name.equalsIgnoreCase("free")) {
      return "only a target, a waypoint, a cone or a ball may have free; for no bound, write inf";
    }
    String meant = Spelling.meant(name, values.keySet());
    return meant == null
        ? "write numbers without a unit, and define a name under parameters before it is used"
        : "did you mean " + meant + "?";
  }
}
