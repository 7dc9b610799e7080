package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Problem;
import io.handsoff.client.Steps;
import java.util.List;
import java.util.Optional;

/** Turns the steps and the seconds of a problem file into steps. Both count from step 0. */
final class Clock {
  /** Beyond this a double cannot count steps. */
  private static final long MOST_STEPS = 1L << 53;

  private final Values values;
  private final double samplePeriod;
  private final int period;

  /** Of a problem that has its plant and its period. */
  Clock(Values values, Problem problem) {
    this.values = values;
    samplePeriod = problem.samplePeriod();
    period = problem.period();
  }

  /** Seconds; 0 if the file does not say. */
  double samplePeriod() {
    return samplePeriod;
  }

  long step(Value value) throws ProblemFileException {
    return values.whole(value, 0, MOST_STEPS, "give a whole number of steps, 0 or more");
  }

  /** The last step that is not late, for an arrival or a waypoint. */
  long lastStepBy(Value time, String keyInSteps) throws ProblemFileException {
    double steps = inSteps(time, keyInSteps);
    if (steps < 1) {
      throw time.refuse("give a time of one sample period or more");
    }
    if (steps != Math.floor(steps)) {
      values.warn(
          time.place(),
          "falls between two steps, so the arrival is at the earlier one, step " + (long) steps);
    }
    return (long) steps;
  }

  /** When a phase or a constraint holds; empty if it does not say. */
  Optional<Steps> span(Section item) throws ProblemFileException {
    item.requireOneOf("steps", "from", "until");
    Value steps = item.optional("steps");
    if (steps != null) {
      return Optional.of(repeated(counted(values.section(steps)), item));
    }
    if (item.hasAny("from", "until")) {
      return Optional.of(repeated(timed(item), item));
    }
    item.forbid("repeats no steps; give from and until, or steps", "repeats");
    return Optional.empty();
  }

  /** The key of an item that a field below it in the request was made from. */
  static String keyOf(Section item, String field) {
    if (field.equals(".steps.repeats") && item.hasAny("repeats")) {
      return ".repeats";
    }
    if (!field.startsWith(".steps") || item.hasAny("steps")) {
      return field;
    }
    boolean end = field.equals(".steps.last") || !item.hasAny("from");
    return end && item.hasAny("until") ? ".until" : ".from";
  }

  /** Whether an item's seconds begin or end inside a step. */
  boolean cutsAStep(Section item) throws ProblemFileException {
    for (String key : List.of("from", "until")) {
      Value time = item.optional(key);
      if (time != null && inSteps(time, "steps") % 1 != 0) {
        return true;
      }
    }
    return false;
  }

  private Steps counted(Section keys) throws ProblemFileException {
    Value start = keys.optional("first");
    Value end = keys.optional("last");
    long first = start == null ? 0 : step(start);
    if (end != null && step(end) < first) {
      throw end.refuse("comes before the first step, " + first + "; give a later one");
    }
    return repeated(end == null ? Steps.from(first) : Steps.between(first, step(end)), keys);
  }

  /** The steps that start at {@code from} or later, and before {@code until}. */
  private Steps timed(Section item) throws ProblemFileException {
    Value from = item.optional("from");
    Value until = item.optional("until");
    long first = from == null ? 0 : (long) Math.ceil(inSteps(from, "steps"));
    if (until == null) {
      return Steps.from(first);
    }
    long end = (long) Math.ceil(inSteps(until, "steps"));
    if (end <= first) {
      throw until.refuse(
          "leaves no step, since it is excluded; give a later time, or a shorter samplePeriod");
    }
    return Steps.between(first, end - 1);
  }

  private Steps repeated(Steps steps, Section keys) throws ProblemFileException {
    if (!values.flag(keys, "repeats")) {
      return steps;
    }
    if (period == 0) {
      keys.forbid("needs period; give the steps after which it repeats", "repeats");
    }
    return steps.repeating();
  }

  /** A whole number where only rounding keeps it from being one, as with 0.3 / 0.1. */
  private double inSteps(Value time, String keyInSteps) throws ProblemFileException {
    double seconds = values.number(time);
    if (!(samplePeriod > 0)) {
      throw time.refuse("needs a positive plant.samplePeriod; or give " + keyInSteps);
    }
    double steps = seconds / samplePeriod;
    if (steps < 0 || steps > MOST_STEPS) {
      throw time.refuse("give the seconds since step 0: 0 or more, and far below 1e15");
    }
    double whole = Math.rint(steps);
    return Math.abs(steps - whole) <= Values.ROUNDING * whole ? whole : steps;
  }
}
