package io.handsoff.cli.files;

import io.handsoff.cli.files.source.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys of a problem file. They are the users' data: add to them, but never take one away. */
final class Keys {
  static final String TOP = "";

  /** By the key that a section stands under. Advice looks for a stray key in this order. */
  static final Map<String, List<String>> BY_SECTION = new LinkedHashMap<>();

  static {
    define(
        TOP,
        """
        plant alpha timeScale inputMin inputMax inputWeights inputChangeMax groups
        stateMin stateMax statePenalty stateMargin outputMin outputMax outputPenalty outputMargin
        constraints waypoints phases series period target state step previousInput states transform
        sensors estimate truth leastInput loadMovesTrim
        stateNames inputNames outputNames stateUnits inputUnits parameters $schema
        """);
    define("plant", "time samplePeriod a b c forcing orbit impulsive");
    define("target", "state trim outputMatrix outputs arrivalStep arrivalTime window");
    define("sensors", "c noise inputNoise actuatorError stateNoise loadDrift");
    define("estimate", "state load spread loadSpread covariance");
    define(
        "constraints",
        """
        state input min max norm cone ball penalty margin coastSteps name steps from until repeats
        """);
    define("truth", "a b forcing nonlinear actuatorError inputNoise spread");
    define("orbit", "semiMajorAxis eccentricity trueAnomaly mu");
    define("phases", "a b forcing inputMin inputMax inputWeights name steps from until repeats");
    define("series", "a b forcing inputMin inputMax inputWeights repeats");
    define("waypoints", "time step state penalty name");
    define("steps", "first last repeats");
    define("norm", "state input offset");
    define("cone", "axis halfAngle apex");
    define("ball", "centre radius");
  }

  private static final Set<String> BOUNDS =
      Set.of("inputMin", "inputMax", "stateMin", "stateMax", "outputMin", "outputMax");
  private static final Set<String> LIFTED_BY_INFINITY =
      Set.of("inputChangeMax", "statePenalty", "outputPenalty");

  private Keys() {}

  private static void define(String section, String keys) {
    BY_SECTION.put(section, List.of(keys.strip().split("\\s+")));
  }

  static boolean isBound(String key) {
    return BOUNDS.contains(key);
  }

  static boolean mayBeInfinite(String key) {
    return BOUNDS.contains(key) || LIFTED_BY_INFINITY.contains(key);
  }

  /** The key of a section that was written, in whichever case and with any underscores. */
  static @Nullable String find(String written, String section) {
    if (of(section).contains(written)) {
      return written;
    }
    String folded = Spelling.fold(written);
    return of(section).stream().filter(folded::equalsIgnoreCase).findFirst().orElse(null);
  }

  /** The remedy for a key that a section does not have. */
  static String adviceOn(String written, String section) {
    if (written.startsWith("//") || written.startsWith("/*")) {
      return "a comment starts with #";
    }
    if (written.contains(":") || written.contains("=")) {
      return "write \"key: value\", with a colon and a space";
    }
    if (written.matches("\\d.*")) {
      return "if it is the end of a number, write decimals with a point";
    }
    String meant = Spelling.meant(written, of(section));
    for (String other : BY_SECTION.keySet()) {
      String key = find(written, other);
      key = key == null && meant == null ? Spelling.meant(written, of(other)) : key;
      if (key != null && !other.equals(section)) {
        return key
            + (other.equals(TOP)
                ? " belongs at the top level, not indented"
                : " belongs under " + other + ", indented")
            + (meant == null ? "" : "; or did you mean " + meant + "?");
      }
    }
    return meant == null ? "the keys here are " + listed(section) : "did you mean " + meant + "?";
  }

  static String listed(String section) {
    return String.join(", ", of(section).stream().filter(key -> !key.startsWith("$")).toList());
  }

  private static List<String> of(String section) {
    return BY_SECTION.getOrDefault(section, List.of());
  }
}
