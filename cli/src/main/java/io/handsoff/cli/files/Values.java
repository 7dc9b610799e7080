package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.yaml.Node;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of keys in the sizes that are due, and notes where each was written.
 *
 * @param labelled gains each table that has headings or labels
 */
record Values(Matrices matrices, Sources sources, List<Numbers> labelled) {
  Section section(Value value) throws ProblemFileException {
    sources.add(value.place());
    return new Section(value);
  }

  @Nullable Numbers optional(Section section, String key, Shape shape) throws ProblemFileException {
    Value value = section.optional(key);
    return value == null ? null : numbers(value, shape);
  }

  Numbers numbers(Value value, Shape shape) throws ProblemFileException {
    return checked(value, matrices.read(value, shape), shape, false);
  }

  OptionalDouble number(Section section, String key) throws ProblemFileException {
    Numbers number = optional(section, key, Shape.number());
    return number == null ? OptionalDouble.empty() : OptionalDouble.of(number.vector()[0]);
  }

  /** A number per state, input or output; none if the key is absent. */
  double[] vector(Section section, String key, int count, String each) throws ProblemFileException {
    Numbers numbers = optional(section, key, Shape.vector(count, each));
    return numbers == null ? new double[0] : numbers.vector();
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
    boolean bound = Section.mayBeInfinite(key);
    Shape shape = Shape.vector(count, each);
    Numbers numbers = matrices.read(value, shape.orNumber());
    if (value.node() instanceof Node.Scalar && numbers.vector().length == 1) {
      double[] all = new double[count];
      Arrays.fill(all, checked(value, numbers, Shape.number(), bound).vector()[0]);
      return all;
    }
    return checked(value, numbers, shape, bound).vector();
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
    if (!written.headings().isEmpty() || !written.labels().isEmpty()) {
      labelled.add(written);
    }
    sources.add(value.place(), numbers);
    return numbers;
  }
}
