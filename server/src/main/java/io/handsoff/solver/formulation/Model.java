package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.StableTail;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plant.BalancedPlant;
import io.handsoff.solver.plant.CheckedPlant;
import io.handsoff.solver.plant.Pace;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Limits;
import org.jspecify.annotations.Nullable;

/** All that is prepared once for a problem, whatever its target and state. Thread-safe. */
public final class Model {
  /**
   * Whether the plant can be steered over an infinite horizon. A timed transfer does not need that.
   */
  public sealed interface Holding {
    /** It can. The tail is null without constraints on stable modes. */
    record Ready(PlantColumns tables, @Nullable StableTail tail) implements Holding {}

    /** Double precision cannot tell, for the reason in the detail. */
    record Declined(String detail) implements Holding {}

    /** The problem is at fault. */
    record Refused(String field, String detail) implements Holding {}
  }

  private final CheckedPlant plant;
  private final Pace pace;
  private final Constraints constraints;
  private final Limits limits;
  private final @Nullable BalancedPlant balanced;
  private final Holding holding;
  private final long fixedBytes;

  private Model(
      CheckedPlant plant,
      Pace pace,
      Constraints constraints,
      Limits limits,
      @Nullable BalancedPlant balanced,
      Holding holding) {
    this.plant = plant;
    this.pace = pace;
    this.constraints = constraints;
    this.limits = limits;
    this.balanced = balanced;
    this.holding = holding;
    fixedBytes =
        plant.bytes()
            + constraints.bytes()
            + (balanced == null ? 0 : balanced.bytes())
            + (holding instanceof Holding.Ready ready && ready.tail() != null
                ? ready.tail().bytes()
                : 0);
  }

  /** Balances, splits and whitens a checked plant. */
  public static Model of(
      CheckedPlant plant, Pace pace, Constraints constraints, Limits limits, Budget budget) {
    BalancedPlant balanced = null;
    Holding holding;
    try {
      balanced = new BalancedPlant(plant, budget);
      PreparedPlant prepared = PreparedPlant.of(balanced, pace, budget);
      holding =
          new Holding.Ready(
              new PlantColumns(prepared, limits, budget),
              constraints.isEmpty() || prepared.stable().size() == 0
                  ? null
                  : new StableTail(prepared.stable(), constraints, budget));
    } catch (PrecisionException e) {
      holding = new Holding.Declined(e.detail());
    } catch (InvalidRequestException e) {
      holding = new Holding.Refused(e.field(), e.detail());
    }
    return new Model(plant, pace, constraints, limits, balanced, holding);
  }

  public CheckedPlant plant() {
    return plant;
  }

  public Pace pace() {
    return pace;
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

  /** Null if the plant cannot even be balanced. */
  public @Nullable BalancedPlant balanced() {
    return balanced;
  }

  /** Null unless the plant is ready to be held. */
  public @Nullable PlantColumns tables() {
    return holding instanceof Holding.Ready ready ? ready.tables() : null;
  }

  /** The alpha that was given or chosen. */
  public double alpha() {
    return holding instanceof Holding.Ready ready
        ? ready.tables().plant().alpha()
        : pace.alpha().orElse(1);
  }

  /** Refuses a problem that is asked to hold a target, and is at fault. */
  public void requireHoldable() {
    if (holding instanceof Holding.Refused refused) {
      throw new InvalidRequestException(refused.field(), refused.detail());
    }
  }

  /** Refuses a transfer that is longer than the limits allow. The number is unsigned. */
  public void requireNear(String field, Arrival arrival, long steps) {
    Fields.requireAtMost(field, steps, longestTransfer(arrival), "steps until the arrival");
  }

  int longestTransfer(Arrival arrival) {
    return TransferTable.maxSteps(plant, arrival.outputs().length, 1, limits);
  }

  /** The memory that this holds. It grows with the shared column tables, by a few MB at most. */
  public long bytes() {
    return fixedBytes + (holding instanceof Holding.Ready ready ? ready.tables().bytes() : 0);
  }
}
