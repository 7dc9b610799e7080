package io.handsoff.client;

import java.util.OptionalLong;

/** Steps on the problem's clock, which is that of {@link Start#atStep} and {@link Step#number}. */
public final class Steps extends Value {
  private final io.handsoff.v1.Steps wire;

  Steps(io.handsoff.v1.Steps wire) {
    this.wire = wire;
  }

  /** One step. */
  public static Steps at(long step) {
    return between(step, step);
  }

  /** These two steps, and all between them. */
  public static Steps between(long first, long last) {
    return new Steps(
        from(first).wire.toBuilder().setLast(Require.notNegative("steps.last", last)).build());
  }

  /** This step, and all later ones. */
  public static Steps from(long first) {
    var wire = io.handsoff.v1.Steps.newBuilder();
    return new Steps(wire.setFirst(Require.notNegative("steps.first", first)).build());
  }

  /** A copy that also has every step that is a multiple of the problem's period away. */
  public Steps repeating() {
    return new Steps(wire.toBuilder().setRepeats(true).build());
  }

  /** The first step. */
  public long first() {
    return wire.getFirst();
  }

  /** The last step, which is included; empty for steps that never end. */
  public OptionalLong last() {
    return wire.hasLast() ? OptionalLong.of(wire.getLast()) : OptionalLong.empty();
  }

  /** Whether they recur in every period. */
  public boolean repeats() {
    return wire.getRepeats();
  }

  /** Whether a step is one of these, in a problem with the given {@link Problem#period}. */
  public boolean contains(long step, int period) {
    long since = repeats() && period > 0 ? Math.floorMod(step - first(), period) : step - first();
    return since >= 0 && (!wire.hasLast() || since <= wire.getLast() - first());
  }

  @Override
  io.handsoff.v1.Steps wire() {
    return wire;
  }
}
