package io.handsoff.server.capacity;

/** Spares a stream whose steps keep outgrowing the event loop the first attempt there. */
public final class LaneHint {
  /** One long step is usually a new plan, which the next steps follow. */
  private static final int PATIENCE = 2;

  private int longInARow;

  /** Before a step: moves it to a worker if the last ones needed that. */
  public void apply(Allowance allowance) {
    if (longInARow == PATIENCE) {
      allowance.leaveLoop();
    }
  }

  /** After a step. */
  public void learn(Allowance allowance) {
    longInARow = allowance.isBeyondLoop() ? Math.min(PATIENCE, longInARow + 1) : 0;
  }
}
