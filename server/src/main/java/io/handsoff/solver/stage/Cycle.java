package io.handsoff.solver.stage;

import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.numerics.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stages that repeat for ever, by the clock modulo their number. Thread-safe. */
public final class Cycle {

  private final Recurrence recurrence;
  private final Stage[] stages;
  private final boolean limited;
  private final boolean limitsState;

  /** Threads may race to make this. Each makes the same. */
  private volatile @Nullable FreeMotion free;

  Cycle(Recurrence recurrence, Stage[] stages) {
    this.recurrence = recurrence;
    this.stages = stages;
    limited = Arrays.stream(stages).anyMatch(stage -> stage.limits().length > 0);
    limitsState =
        Arrays.stream(stages)
            .flatMap(stage -> Arrays.stream(stage.limits()))
            .anyMatch(Limit::seesState);
  }

  public Recurrence recurrence() {
    return recurrence;
  }

  public int period() {
    return stages.length;
  }

  Stage[] stages() {
    return stages;
  }

  /** Whether any of its stages has a limit. */
  boolean isLimited() {
    return limited;
  }

  /** Whether any of those sees the state. */
  public boolean limitsState() {
    return limitsState;
  }

  /** What becomes of s from the first of these stages on, once every input is idle. */
  public FreeMotion freeMotion(Budget budget) {
    FreeMotion made = free;
    if (made == null) {
      made = new FreeMotion(stages, budget);
      free = made;
    }
    return made;
  }

  long bytes() {
    FreeMotion made = free;
    return Staging.bytes(stages[0], stages.length) + (made == null ? 0 : made.bytes());
  }
}
