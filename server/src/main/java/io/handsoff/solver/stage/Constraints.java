package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;
import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Coverage;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A problem's checked constraints and change limits, at every step of its clock. Immutable. */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Constraints {

  private static final int LONGEST_NAME = 60;

  private final Timetable plant;
  private final List<Constraint> given;
  private final Limit[] own;
  private final Limit[] changeLimits;
  private final Coverage coverage;

  private Constraints(
      Timetable plant,
      List<Constraint> given,
      Limit[] own,
      Limit[] changeLimits,
      Coverage coverage) {
    this.plant = plant;
    this.given = given;
    this.own = own;
    this.changeLimits = changeLimits;
    this.coverage = coverage;
  }

  /** Checks the constraints of a problem whose plant has been checked. */
  public static Constraints of(
      List<Constraint> given, Timetable plant, Limits limits, Budget budget) {
    Fields.requireAtMost(
        "problem.constraints",
        given.stream().filter(each -> each.steps().equals(Steps.ALL)).count(),
        limits.constraints(),
        "constraints");
    budget.reserve(256L * given.size());
    Limit[] own = new Limit[given.size()];
    Arrays.setAll(own, c -> ConstraintCheck.of(given.get(c), c, plant, limits));
    Coverage coverage =
        new Coverage(
            given.stream().map(Constraint::steps).toList(),
            plant.givenPeriod(),
            limits.constraints() + 1,
            budget);
    coverage
        .changes()
        .forEach(
            step ->
                Fields.requireAtMost(
                    "problem.constraints",
                    coverage.at(step).length,
                    limits.constraints(),
                    "constraints or more at step " + step));
    double[] changeMax = plant.steady().actuators().changeMax();
    Limit[] changeLimits =
        IntStream.range(0, changeMax.length)
            .filter(i -> changeMax[i] < Double.POSITIVE_INFINITY)
            .mapToObj(
                i ->
                    new Limit(
                        -1,
                        Vectors.NONE,
                        Vectors.axis(changeMax.length, i),
                        new Term[0],
                        -changeMax[i],
                        changeMax[i],
                        Double.POSITIVE_INFINITY))
            .toArray(Limit[]::new);
    return new Constraints(plant, given, own, changeLimits, coverage);
  }

  /** The change limits alone. */
  Constraints changeLimits() {
    return new Constraints(
        plant,
        List.of(),
        new Limit[0],
        changeLimits,
        new Coverage(List.<Steps>of(), 0, 1, Budget.UNLIMITED));
  }

  /** The constraints as the user gave them. */
  public List<Constraint> given() {
    return given;
  }

  /** Whether there are neither constraints nor change limits. */
  public boolean isEmpty() {
    return own.length + changeLimits.length == 0;
  }

  /** The first step from which both they and the plant only repeat. */
  public long settled() {
    return Math.max(coverage.settled(), plant.settled());
  }

  /** The steps after which they and the plant repeat, or 0 if the plant never does. */
  public int period() {
    return coverage.repeats() ? plant.givenPeriod() : plant.period();
  }

  /** Whether every step from one on has the same limits. */
  public boolean isSteadyFrom(long step) {
    return period() == 1 && Long.compareUnsigned(step, settled()) >= 0;
  }

  /** Whether a limit's constraint never ends, so that a target must keep it. */
  boolean lasts(Limit limit) {
    Steps steps = limit.constraint() < 0 ? Steps.ALL : given.get(limit.constraint()).steps();
    return steps.repeats() || steps.last().isEmpty();
  }

  /** Whether a step surely has the limits of the one before. */
  boolean isAsBefore(long step) {
    int[] covering = coverage.at(step);
    return Arrays.equals(covering, coverage.at(step - 1))
        && (plant.isSteadyFrom(step - 1)
            || Arrays.stream(covering).allMatch(c -> given.get(c).coastSteps() == 0));
  }

  /** The limits of a step, in the plant's own terms. A coast adds one for each of its steps. */
  public List<Limit> at(long step, Budget budget) {
    List<Limit> limits = new ArrayList<>();
    for (int c : coverage.at(step)) {
      limits.add(own[c]);
      long coast = given.get(c).coastSteps();
      if (coast > 0) {
        addCoast(limits, own[c], step, (int) coast, budget);
      }
    }
    budget.spend(50 + 10L * limits.size());
    limits.addAll(Arrays.asList(changeLimits));
    return limits;
  }

  private void addCoast(List<Limit> limits, Limit limit, long step, int coast, Budget budget) {
    budget.reserve(2L * coast * limit.bytes());
    double[][] motion = Matrices.identity(plant.states());
    double[] drift = new double[plant.states()];
    for (int ahead = 0; ahead < coast; ahead++) {
      CheckedPlant now = plant.at(step + ahead, budget);
      motion = Matrices.product(budget, now.discrete().a(), motion);
      drift = now.advanceForced(drift, new double[plant.inputs()]);
      limits.add(limit.after(motion, drift));
    }
    if (!(Matrices.frobenius(motion) < LARGEST_FACTOR)) {
      throw Fields.refusal(
          "problem.constraints[" + limit.constraint() + "].coast_steps",
          "is %d, and within that coast the plant outgrows double precision: give fewer steps",
          coast);
    }
  }

  /**
   * The first limit that a setpoint, held with its trim, does not keep at some step that recurs.
   */
  public @Nullable Limit brokenBy(Setpoint held, Budget budget) {
    Limit broken = null;
    for (int k = 0; k < Math.max(1, period()) && broken == null && own.length > 0; k++) {
      long step = settled() + k;
      broken =
          k > 0 && isAsBefore(step)
              ? null
              : budget.<@Nullable Limit>briefly(() -> brokenBy(held, step, true, budget));
    }
    return broken;
  }

  /**
   * The first limit of a step that a setpoint does not keep.
   *
   * @param held whether the trim is applied there, so that constraints on inputs count too
   */
  public @Nullable Limit brokenBy(Setpoint setpoint, long step, boolean held, Budget budget) {
    double[] x = setpoint.state();
    double[] u = setpoint.trim();
    for (Limit each : at(step, budget)) {
      double rounding =
          NINE_DIGITS * each.size(x, u)
              + 16 * Vectors.EPSILON * Vectors.sumAbs(each.state()) * Vectors.maxAbs(x);
      if ((held || !each.seesInput()) && !(each.excess(each.value(x, u, u)) <= rounding)) {
        return each;
      }
    }
    return null;
  }

  /** The refusal of a target that breaks a limit. */
  public InvalidRequestException refusal(Limit broken, Setpoint target) {
    double value = broken.value(target.state(), target.trim(), target.trim());
    Limit stated = own[broken.constraint()];
    boolean above = value > broken.max();
    return Fields.refusal(
        "problem.constraints[" + broken.constraint() + "]",
        "has a %s of %s, and %s at %s: move the target inside, or loosen the constraint",
        above ? "max" : "min",
        (above ? stated.max() : stated.min()) + 0.0,
        broken == stated ? "the target is" : "a coast from the target comes to be",
        Fields.show(
            value + (above ? stated.max() - broken.max() : stated.min() - broken.min()), 12));
  }

  /** A constraint, for a person. Its name stays one line of text. */
  public String describe(int constraint) {
    String name =
        given
            .get(constraint)
            .name()
            .codePoints()
            .limit(LONGEST_NAME)
            .map(c -> Character.isISOControl(c) ? ' ' : c)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
    return "constraints[" + constraint + "]" + (name.isEmpty() ? "" : " (" + name + ")");
  }

  public long bytes() {
    return coverage.bytes()
        + 2 * Stream.of(own, changeLimits).flatMap(Arrays::stream).mapToLong(Limit::bytes).sum()
        + given.stream().mapToLong(each -> 128 + 2L * each.name().length()).sum();
  }
}
