package io.handsoff.solver.loop;

import io.handsoff.solver.numerics.Budget;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A small budget for what a step out of time would like to do, and can do without. */
final class Ration implements Budget {
  /** About 0.3 ms. */
  private static final long OPERATIONS = 300_000;

  private long left = OPERATIONS;

  private Ration() {}

  /** The result of the work, or null if it needs more than a ration. */
  static <T> @Nullable T attempt(Function<Budget, T> work) {
    try {
      return work.apply(new Ration());
    } catch (UsedUp e) {
      return null;
    }
  }

  @Override
  public void spend(long operations) {
    left -= operations;
    if (left < 0) {
      throw new UsedUp();
    }
  }

  @Override
  public void reserve(long bytes) {
    spend(bytes / 8);
  }

  private static final class UsedUp extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UsedUp() {
      super(null, null, false, false);
    }
  }
}
