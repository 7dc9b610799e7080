package io.handsoff.solver.formulation;

import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.plant.PreparedPlant;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.theorems.Transform;
import org.jspecify.annotations.Nullable;

/** A prepared plant with the tables that every target and state of it share. Thread-safe. */
public final class PlantColumns {
  private final PreparedPlant plant;
  private final SplitPlant split;
  private final Limits limits;
  private final @Nullable Columns antiStable;
  private final @Nullable Columns growing;
  private final int usualLength;
  private final long fixedBytes;
  private volatile @Nullable Transform computed;

  public PlantColumns(PreparedPlant plant, Limits limits, Budget budget) {
    this.plant = plant;
    this.limits = limits;
    split = plant.split();
    antiStable = plant.part().size() == 0 ? null : new Columns(plant.part(), limits, budget);
    growing =
        plant.alpha() == 1
            ? antiStable
            : plant
                .growing()
                .filter(part -> part.size() > 0)
                .map(part -> new Columns(part, limits, budget))
                .orElse(null);
    usualLength = antiStable == null ? 0 : UsualLength.of(antiStable, budget);
    // The computed transform is counted before it exists.
    fixedBytes = plant.bytes() + 3 * Matrices.bytes(plant.part().inverseA());
  }

  public PreparedPlant plant() {
    return plant;
  }

  SplitPlant split() {
    return split;
  }

  public Limits limits() {
    return limits;
  }

  /** Null if every mode is stable. */
  public @Nullable Columns antiStable() {
    return antiStable;
  }

  /** Null if no mode is known to grow without alpha. */
  @Nullable Columns growing() {
    return growing;
  }

  /** How many steps a plan from near the target takes, as a first guess at the horizon. */
  int usualLength() {
    return usualLength;
  }

  /** The user's transform, checked, or the computed one if that is empty. */
  public Transform transform(String field, double[][] given, Budget budget) {
    if (given.length > 0) {
      return Transform.given(plant, field, given, budget);
    }
    Transform transform = computed;
    if (transform == null) {
      transform = Transform.computed(plant, budget);
      computed = transform;
    }
    return transform;
  }

  public long bytes() {
    return fixedBytes
        + (antiStable == null ? 0 : antiStable.bytes())
        + (growing == null || plant.alpha() == 1 ? 0 : growing.bytes());
  }
}
