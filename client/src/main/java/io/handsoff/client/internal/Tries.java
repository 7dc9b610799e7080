package io.handsoff.client.internal;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides when a call whose caller is waiting gives up. It serves one call, one try at a time. */
final class Tries {
  /** About 150 ms in all: enough to find a live replica, and quick to report that there is none. */
  private static final int MOST = 9;

  /** A second more, for a connection that is being made. */
  private static final int MOST_WHILE_DIALLING = 12;

  private final Dialler dialler;
  private final Set<Replica> full = new HashSet<>();

  Tries(Dialler dialler) {
    this.dialler = dialler;
  }

  /** Whether to go on after so many failures, the last of them at that replica if at any. */
  boolean another(Failure failure, int failures, @Nullable Replica replica) {
    if (failure.kind() == Failure.Kind.EXHAUSTED && replica != null) {
      full.add(replica);
      return failures < MOST && dialler.reachesBeyond(full);
    }
    return failure.kind() == Failure.Kind.UNAVAILABLE
        && failures < (dialler.unansweredFor(Duration.ZERO) ? MOST_WHILE_DIALLING : MOST);
  }
}
