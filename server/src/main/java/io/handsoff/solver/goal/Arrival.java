package io.handsoff.solver.goal;

import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Staging;

/**
 * The end of a timed transfer.
 *
 * @param step unsigned
 * @param staging from the end state, or the origin if that is not given, and the trim until then
 */
public record Arrival(long step, Staging staging, End end) {

  /** Whether only a plan can tell the state at the end. */
  public boolean isOpen() {
    return !end.pinned();
  }
}
