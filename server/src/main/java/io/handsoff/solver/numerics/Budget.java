package io.handsoff.solver.numerics;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The caller's hold on one piece of work. The solver announces what it is about to use, and either
 * method may throw any unchecked exception to stop it. The exception reaches the caller as it is,
 * and leaves every solver object as it was, so the same call can be made again.
 */
public interface Budget {
  /** Never stops anything. */
  Budget UNLIMITED =
      new Budget() {
        @Override
        public void spend(long operations) {}

        @Override
        public void reserve(long bytes) {}
      };

  /** Announces about that many arithmetic operations: very roughly, nanoseconds. */
  void spend(long operations);

  /** Announces memory that is in use until the call returns. Small arrays go unannounced. */
  void reserve(long bytes);

  /** Does a part of the work whose memory is free again once it returns. */
  default <T extends @Nullable Object> T briefly(Supplier<T> work) {
    return work.get();
  }
}
