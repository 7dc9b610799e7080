package io.handsoff.solver.planning;

import io.handsoff.solver.dynamics.BalancedPlant;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Discount;
import io.handsoff.solver.dynamics.PeriodicPlant;
import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.method.condensed.UsualLength;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.stage.Constraints;
import io.handsoff.solver.theorems.Transform;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** All that is prepared once for a problem, whatever its target and state. Thread-safe. */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Model {

  /**
   * Whether the plant can be steered over an infinite horizon. A timed transfer or a window does
   * not need that.
   */
  public sealed interface Holding {

    /**
     * It can.
     *
     * @param growing the split of the modes that grow even without alpha, or null if it is not
     *     known
     * @param steady null for a periodic plant
     * @param usualLength how many steps a plan from near the target takes, as a first guess at the
     *     horizon
     */
    record Ready(
        Recurrence hold,
        @Nullable Recurrence growing,
        @Nullable PreparedPlant steady,
        int usualLength)
        implements Holding {}

    /** Double precision cannot tell, for the reason in the detail. */
    record Declined(String detail) implements Holding {}

    /** The problem is at fault. */
    record Refused(String field, String detail) implements Holding {}
  }

  private final Timetable plant;
  private final Discount discount;
  private final Constraints constraints;
  private final Limits limits;
  private final List<Complex> modes;
  private final Holding holding;
  private final long fixedBytes;

  private volatile @Nullable Transform computed;

  private Model(
      Timetable plant,
      Discount discount,
      Constraints constraints,
      Limits limits,
      List<Complex> modes,
      Holding holding) {
    this.plant = plant;
    this.discount = discount;
    this.constraints = constraints;
    this.limits = limits;
    this.modes = modes;
    this.holding = holding;
    // The computed transform is counted before it exists.
    fixedBytes = constraints.bytes() + 3 * Matrices.bytes(plant.steady().discrete().a());
  }

  /** Balances, splits and whitens a checked plant. */
  public static Model of(
      Timetable plant, Discount discount, Constraints constraints, Limits limits, Budget budget) {
    List<Complex> modes = List.of();
    Holding holding;
    try {
      plant.requirePeriod();
      if (plant.period() == 1) {
        BalancedPlant balanced = new BalancedPlant(plant.steady(), budget);
        modes = balanced.modes();
        plant.requireWeights();
        PreparedPlant prepared = PreparedPlant.of(balanced, discount, limits, budget);
        Columns columns = prepared.hold().columns();
        holding =
            new Holding.Ready(
                prepared.hold(),
                prepared.growing(),
                prepared,
                columns == null ? 0 : UsualLength.of(columns, budget));
      } else {
        PeriodicPlant periodic = new PeriodicPlant(plant.cycle(budget), budget);
        modes = periodic.multipliers();
        plant.requireWeights();
        Recurrence hold = periodic.hold(discount, budget);
        holding =
            new Holding.Ready(hold, hold.alpha() == 1 ? hold : periodic.growing(budget), null, 0);
      }
    } catch (PrecisionException e) {
      holding = new Holding.Declined(e.detail());
    } catch (InvalidRequestException e) {
      holding = new Holding.Refused(e.field(), e.detail());
    }
    return new Model(plant, discount, constraints, limits, modes, holding);
  }

  public Timetable plant() {
    return plant;
  }

  public Discount discount() {
    return discount;
  }

  public Constraints constraints() {
    return constraints;
  }

  public Limits limits() {
    return limits;
  }

  public Holding holding() {
    return holding;
  }

  /** Null unless the plant is ready to be held. */
  public Holding.@Nullable Ready ready() {
    return holding instanceof Holding.Ready ready ? ready : null;
  }

  /**
   * The eigenvalues of the settled plant, or the multipliers of its period, largest first. Empty if
   * they are not known.
   */
  public List<Complex> modes() {
    return modes;
  }

  /** What one of them grows by in a step, on average over its period. */
  public double perStep(Complex mode) {
    return plant.period() == 1 ? mode.abs() : Math.pow(mode.abs(), 1.0 / plant.period());
  }

  /** The logarithm of what the fastest mode grows by in a step, or 0 if none is known to. */
  public double growthRate() {
    return modes.isEmpty() ? 0 : Math.max(0, Math.log(modes.get(0).abs())) / plant.period();
  }

  /** The alpha that was given or chosen. */
  public double alpha() {
    return holding instanceof Holding.Ready ready
        ? ready.hold().alpha()
        : discount.alpha().orElse(1);
  }

  /** Refuses a problem that is asked to hold a target, and is at fault. */
  public void requireHoldable() {
    if (holding instanceof Holding.Refused refused) {
      throw new InvalidRequestException(refused.field(), refused.detail());
    }
  }

  /** The user's transform of a steady plant, checked, or the computed one if that is empty. */
  public Transform transform(PreparedPlant steady, String field, double[][] given, Budget budget) {
    if (given.length > 0) {
      return Transform.given(steady, field, given, budget);
    }
    Transform transform = computed;
    if (transform == null) {
      transform = Transform.computed(steady, budget);
      computed = transform;
    }
    return transform;
  }

  /** The memory that this holds. It grows with the shared tables, by a few MB at most. */
  public long bytes() {
    long splits =
        holding instanceof Holding.Ready ready
            ? ready.hold().bytes()
                + (ready.growing() == null || ready.growing() == ready.hold()
                    ? 0
                    : ready.growing().bytes())
            : 0;
    return fixedBytes + plant.bytes() + splits;
  }
}
