package io.handsoff.cli.files.data;

import static java.util.Objects.requireNonNull;

import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Numeral;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Octave's {@code save} writes unless told otherwise: for each variable a "# name:" line, more
 * lines of "# key: value", then the numbers. The members of a struct or a cell follow it likewise.
 */
final class OctaveText {
  private static final Pattern START = Pattern.compile("(?m)^# name: (.++)\\n++# type: (.++)$");
  private static final Pattern CLASS = Pattern.compile("(?m)^# classname: (\\S++)");
  private static final Pattern PROPERTY = Pattern.compile("(?m)^# (\\w++): (\\d{1,9}+)[ \\t]*+$");

  private static final String CELL_ELEMENT = "<cell-element>";

  /** A struct or cell with members still to come. Only a plain struct's can be named. */
  private static final class Container {
    final String prefix;
    final boolean open;
    long remaining;

    Container(String prefix, boolean open, long members) {
      this.prefix = prefix;
      this.open = open;
      remaining = members;
    }
  }

  private final String type;
  private final String body;
  private final Place place;
  private final Variable variable;
  private final Map<String, Integer> properties = new HashMap<>();
  private final StringTokenizer words;

  private OctaveText(String type, String body, Place place, Variable variable) {
    this.type = type.replace("global ", "");
    this.body = body;
    this.place = place;
    this.variable = variable;
    for (Matcher property = PROPERTY.matcher(body); property.find(); ) {
      properties.putIfAbsent(property.group(1), Integer.valueOf(property.group(2)));
    }
    words = new StringTokenizer(body.replaceAll("(?m)^#.*+", ""));
  }

  static boolean recognises(String text) {
    return START.matcher(text).find();
  }

  static Data read(String text, Variable variable, Place file) throws ProblemFileException {
    Map<String, OctaveText> found = new TreeMap<>();
    Map<String, String> objects = new TreeMap<>();
    Deque<Container> containers = new ArrayDeque<>();
    Matcher start = START.matcher(text);
    int line = 1;
    int counted = 0;
    for (boolean more = start.find(); more; ) {
      for (; counted < start.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      String name = start.group(1).strip();
      // A result of find() has its numbers in one more variable, index_value.
      if (start.group(2).contains("lazy_index") && !start.find()) {
        throw variable.damaged();
      }
      String type = start.group(2).strip();
      int from = start.end();
      more = start.find();
      String body = text.substring(from, more ? start.start() : text.length());
      OctaveText value = new OctaveText(type, body, file.atLine(line), variable);
      value.checkHoldsNoHeader();
      while (!containers.isEmpty() && containers.element().remaining <= 0) {
        containers.pop();
      }
      Container parent = containers.isEmpty() ? new Container("", true, 1) : containers.element();
      if (parent.open && name.equals(CELL_ELEMENT)) {
        // A handle to a subfunction saves the elements of a cell that has no header.
        parent = new Container("", false, 1);
      }
      parent.remaining--;
      boolean struct = value.type.equals("scalar struct");
      if (parent.open && !struct) {
        found.put(parent.prefix + name, value);
        Matcher className = CLASS.matcher(body);
        if (value.type.equals("class") && className.find()) {
          objects.put(parent.prefix + name, className.group(1));
        }
      }
      containers.push(
          new Container(parent.prefix + name + ".", parent.open && struct, value.members()));
      if (containers.size() > Size.MAX_DEPTH) {
        throw value.place.refuse("nested too deeply; save the matrices on their own");
      }
    }
    return requireNonNull(found.get(variable.chooseFrom(found.keySet(), objects))).numbers();
  }

  /** Text may quote a saved file, whose variables must not pass for those of this one. */
  private void checkHoldsNoHeader() throws ProblemFileException {
    if (type.contains("string")
        && !body.endsWith("\n\n")
        && properties.getOrDefault("length", 0) > body.length()) {
      throw variable.refuseFile(
          "holds text that looks like a saved variable, or is cut short; save it with -v7");
    }
  }

  private long members() throws ProblemFileException {
    if (type.equals("cell")) {
      long count = 1;
      for (long dimension : dimensions()) {
        count *= dimension;
      }
      return count;
    }
    return type.contains("string") ? 0 : properties.getOrDefault("length", 0);
  }

  private Data numbers() throws ProblemFileException {
    if (type.contains("complex")) {
      throw variable.complex();
    }
    if (type.endsWith("range")) {
      return range();
    }
    boolean scalar = type.endsWith("scalar") || type.equals("bool");
    if (!scalar && !type.endsWith("matrix")) {
      throw variable.notNumeric("of the type " + Place.quote(type));
    }
    long[] dimensions = scalar ? new long[] {1, 1} : dimensions();
    variable.checkDimensions(dimensions);
    double[] values = new double[(int) Arrays.stream(dimensions).reduce(1, (p, q) -> p * q)];
    fill(values, (int) dimensions[0], (int) dimensions[1]);
    // Octave ends every line, so without that the last number may have lost digits.
    if (words.hasMoreTokens() || !body.endsWith("\n")) {
      throw variable.damaged();
    }
    return Variable.array(dimensions, values, false, place);
  }

  /** A row such as 1:4, which is saved as its first number, its limit and its step. */
  private Numbers range() throws ProblemFileException {
    double first = number();
    double limit = number();
    double step = number();
    // As in Octave, rounding does not cost 0:0.1:0.3 its last number.
    double count = Math.floor((limit - first) / step * (1 + 3 * Math.ulp(1.0))) + 1;
    variable.checkDimensions(1, (long) count);
    double[] values = new double[(int) count];
    Arrays.setAll(values, k -> first + k * step);
    return Numbers.of(new double[][] {values}, place);
  }

  /** Fills the values column after column. */
  private void fill(double[] values, int height, int width) throws ProblemFileException {
    if (type.startsWith("sparse")) {
      for (int k = property("nnz"); k > 0; k--) {
        int row = whole(1, height) - 1;
        int column = whole(1, width) - 1;
        values[row + height * column] = number();
      }
    } else if (type.contains("diagonal")) {
      for (int k = 0; k < Math.min(height, width); k++) {
        values[k + height * k] = number();
      }
    } else if (type.startsWith("permutation")) {
      // For each column the row of its 1, or the other way round.
      boolean byColumns = body.contains("# orient: c");
      for (int k = 0; k < height; k++) {
        int other = whole(1, height) - 1;
        values[byColumns ? other + height * k : k + height * other] = 1;
      }
    } else {
      // With "rows" and "columns" the numbers stand in rows; with "ndims", column after column.
      boolean byColumns = properties.containsKey("ndims");
      for (int k = 0; k < values.length; k++) {
        values[byColumns ? k : k / width + height * (k % width)] = number();
      }
    }
  }

  private long[] dimensions() throws ProblemFileException {
    if (type.startsWith("permutation")) {
      return new long[] {property("size"), property("size")};
    }
    if (!properties.containsKey("ndims")) {
      return new long[] {property("rows"), property("columns")};
    }
    if (property("ndims") < 2 || property("ndims") > Size.MAX_DEPTH) {
      throw variable.damaged();
    }
    long[] dimensions = new long[property("ndims")];
    for (int i = 0; i < dimensions.length; i++) {
      dimensions[i] = whole(0, Integer.MAX_VALUE);
    }
    return dimensions;
  }

  private int property(String key) throws ProblemFileException {
    Integer value = properties.get(key);
    if (value == null) {
      throw variable.damaged();
    }
    return value;
  }

  private int whole(int least, int most) throws ProblemFileException {
    double value = number();
    if (value < least || value > most || value != Math.rint(value)) {
      throw variable.damaged();
    }
    return (int) value;
  }

  private double number() throws ProblemFileException {
    if (!words.hasMoreTokens()) {
      throw variable.damaged();
    }
    return Numeral.parse(words.nextToken(), place);
  }
}
