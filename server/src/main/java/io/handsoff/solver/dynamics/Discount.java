package io.handsoff.solver.dynamics;

import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Problem;
import java.util.OptionalDouble;

/**
 * The alpha that a problem asks for, itself or through a time scale.
 *
 * @param alpha empty if it is to be chosen
 * @param period the seconds of a step, or 0
 */
public record Discount(OptionalDouble alpha, OptionalDouble timeScale, double period) {
  private static final double LARGEST_ALPHA = 1e6;

  /** Checks the fields of a problem whose steps take that many seconds. */
  public static Discount of(Problem problem, double period) {
    if (problem.timeScale().isEmpty()) {
      double alpha = problem.alpha().orElse(1);
      if (!(alpha >= 1 && alpha <= LARGEST_ALPHA)) {
        throw Fields.refusal(
            "problem.alpha",
            "is %s: give a number from 1 to 1e6, such as 1.02, or leave it unset",
            alpha);
      }
      return new Discount(problem.alpha(), problem.timeScale(), period);
    }
    double seconds = problem.timeScale().getAsDouble();
    if (problem.alpha().isPresent()) {
      throw Fields.refusal(
          "problem.time_scale", "says the same as alpha, which is also set: give one of the two");
    }
    if (period == 0) {
      throw Fields.refusal(
          "problem.time_scale",
          "is in seconds, and the plant has no sample period: give plant.sample_period, or use alpha");
    }
    double alpha = Math.exp(period / seconds);
    if (!(seconds > 0 && alpha <= LARGEST_ALPHA)) {
      throw Fields.refusal(
          "problem.time_scale",
          "is %s: give a number of seconds from %s on, such as half the time that a manoeuvre may take",
          seconds,
          Fields.show(1.01 * period / Math.log(LARGEST_ALPHA), 3));
    }
    return new Discount(OptionalDouble.of(alpha), problem.timeScale(), period);
  }

  /** The seconds that an alpha implies: infinity for 1, and 0 without a sample period. */
  public double seconds(double of) {
    return period == 0 ? 0 : period / Math.log(of);
  }

  /** Refuses the alpha that was asked for, in the terms in which it was. */
  InvalidRequestException refusal(String fault, OptionalDouble better) {
    boolean timed = timeScale.isPresent();
    double other = better.orElse(1);
    String remedy =
        better.isEmpty()
            ? "choose another"
            : timed
                ? (other == 1 ? "" : "use " + Fields.show(seconds(other), 7) + ", or ")
                    + "leave it unset"
                : "use " + Fields.show(other, 7) + ", or leave alpha unset";
    return timed
        ? Fields.refusal(
            "problem.time_scale",
            "is %s, so alpha is %s, %s: %s",
            timeScale.getAsDouble(),
            alpha.orElse(1),
            fault,
            remedy)
        : Fields.refusal("problem.alpha", "is %s, %s: %s", alpha.orElse(1), fault, remedy);
  }
}
