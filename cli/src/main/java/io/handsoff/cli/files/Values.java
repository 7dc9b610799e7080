package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Reads the values of keys in the sizes that are due, and notes where each was written. */
final class Values {
  /** A number counts as whole if it misses one by no more than this share. */
  static final double ROUNDING = 1e-9;

  private final Matrices matrices;
  private final Sources sources;
  private final List<String> warnings;
  private final List<Numbers> labelled = new ArrayList<>();

  Values(Matrices matrices, Sources sources, List<String> warnings) {
    this.matrices = matrices;
    this.sources = sources;
    this.warnings = warnings;
  }

  Matrices matrices() {
    return matrices;
  }

  Sources sources() {
    return sources;
  }

  /** Each table so far that has headings or labels. */
  List<Numbers> labelled() {
    return labelled;
  }

  void warn(Place place, String reason) {
    warnings.add(place.say(reason));
  }

  Section section(Value value) throws ProblemFileException {
    sources.add(value.place());
    return new Section(value);
  }

  /** The items of a list, each under its index; none if the key is absent. */
  List<Value> items(Section section, String key, String example) throws ProblemFileException {
    Value value = section.optional(key);
    if (value == null) {
      return List.of();
    }
    if (!(value.node() instanceof Node.Items list)) {
      throw value.refuse("expected a list, with lines such as - " + example);
    }
    sources.add(value.place());
    List<Value> items = new ArrayList<>();
    for (Node item : list.items()) {
      items.add(new Value(item, value.place().item(items.size()).atLine(item.line())));
    }
    return items;
  }

  /** False if the key is absent. */
  boolean flag(Section section, String key) throws ProblemFileException {
    Value value = section.optional(key);
    if (value == null) {
      return false;
    }
    if (!value.word().equalsIgnoreCase("true") && !value.word().equalsIgnoreCase("false")) {
      throw value.refuse("write true or false");
    }
    sources.add(value.place());
    return value.word().equalsIgnoreCase("true");
  }

  /** An item's name. */
  String name(Section section, String absent) throws ProblemFileException {
    Value name = section.optional("name");
    if (name == null) {
      return absent;
    }
    sources.add(name.place());
    return Names.one(name.node(), name.place());
  }

  @Nullable Numbers optional(Section section, String key, Shape shape) throws ProblemFileException {
    Value value = section.optional(key);
    return value == null ? null : numbers(value, shape);
  }

  Numbers numbers(Value value, Shape shape) throws ProblemFileException {
    return checked(value, matrices.read(value, shape), shape, false);
  }

  double number(Value value) throws ProblemFileException {
    return numbers(value, Shape.number()).vector()[0];
  }

  OptionalDouble number(Section section, String key) throws ProblemFileException {
    Value value = section.optional(key);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(number(value));
  }

  /** A whole number between two others, both included. */
  long whole(Value value, long least, long most, String remedy) throws ProblemFileException {
    double number = number(value);
    double whole = Math.rint(number);
    if (whole < least || whole > most || Math.abs(number - whole) > ROUNDING * whole) {
      throw value.refuse(remedy);
    }
    return (long) whole;
  }

  /** A length in steps; 0 if the key is absent. */
  int steps(Section section, String key, int least) throws ProblemFileException {
    Value value = section.optional(key);
    String remedy = "give a whole number of steps, from " + least + " to a billion";
    return value == null ? 0 : (int) whole(value, least, 1_000_000_000, remedy);
  }

  /** A number per state, input or output; none if the key is absent. */
  double[] vector(Section section, String key, int count, String each) throws ProblemFileException {
    Numbers numbers = optional(section, key, Shape.vector(count, each));
    return numbers == null ? new double[0] : numbers.vector();
  }

  /** A number per state or output, with NaN for each that is {@code free}. */
  double[] vectorWithFree(Value value, int count, String each) throws ProblemFileException {
    if (value.node() instanceof Node.Items list
        && list.items().stream().anyMatch(item -> item instanceof Node.Scalar s && s.isNull())) {
      throw value.refuse("has null; write a number, or free for one that may be any");
    }
    Shape shape = Shape.vector(count, each);
    Numbers written = matrices.readWithFree(value, shape);
    Numbers numbers = shape.fit(written);
    double[] vector = numbers.vector();
    for (int i = 0; i < count; i++) {
      if (Double.isInfinite(vector[i])) {
        throw value.refuse("number " + (i + 1) + " is infinite; write free");
      }
    }
    note(value, written, numbers);
    return vector;
  }

  /**
   * As {@link #vector}, but one number stands for all. A list of one is more likely a list cut
   * short.
   */
  double[] each(Section section, String key, int count, String each) throws ProblemFileException {
    Value value = section.optional(key);
    if (value == null) {
      return new double[0];
    }
    boolean bound = Keys.mayBeInfinite(key);
    Shape shape = Shape.vector(count, each);
    Numbers numbers = matrices.read(value, shape.orNumber());
    if (value.node() instanceof Node.Scalar && numbers.vector().length == 1) {
      matrices.count(count - 1, value.place());
      double[] all = new double[count];
      Arrays.fill(all, checked(value, numbers, Shape.number(), bound).vector()[0]);
      return all;
    }
    return checked(value, numbers, shape, bound).vector();
  }

  /** As {@link #each}, for standard deviations that no server checks. */
  double[] deviations(Section section, String key, int count, String each)
      throws ProblemFileException {
    double[] deviations = each(section, key, count, each);
    if (Arrays.stream(deviations).anyMatch(deviation -> deviation < 0)) {
      section.forbid("is a standard deviation; give 0 or more", key);
    }
    return deviations;
  }

  /** One number, which may be infinite. */
  double limit(Section section, String key, double absent) throws ProblemFileException {
    Value value = section.optional(key);
    return value == null
        ? absent
        : checked(value, matrices.read(value, Shape.number()), Shape.number(), true).vector()[0];
  }

  Numbers checked(Value value, Numbers written, Shape shape, boolean bound)
      throws ProblemFileException {
    Numbers numbers = shape.fit(written);
    written.checkValues(bound);
    note(value, written, numbers);
    return numbers;
  }

  private void note(Value value, Numbers written, Numbers fitted) {
    if (!written.headings().isEmpty() || !written.labels().isEmpty()) {
      labelled.add(written);
    }
    sources.add(value.place(), fitted.rows().stream().map(Numbers.Row::place).toList());
  }
}
