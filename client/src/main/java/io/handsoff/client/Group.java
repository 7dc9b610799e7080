package io.handsoff.client;

/**
 * Inputs that are the components of one force, such as that of an engine that can be pointed. They
 * have the same weight and upper bound, and both apply to their 2-norm, as a least input does.
 */
public final class Group extends Value {
  private final io.handsoff.v1.Group wire;

  Group(io.handsoff.v1.Group wire) {
    this.wire = wire;
  }

  /** Two or more inputs, by their indexes from 0, which no other group has. */
  public static Group of(int... inputs) {
    var wire = io.handsoff.v1.Group.newBuilder();
    for (int input : inputs) {
      wire.addInputs(Require.notNegative("group.inputs", input));
    }
    return new Group(wire.build());
  }

  /** The indexes of its inputs. */
  public int[] inputs() {
    return wire.getInputsList().stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  io.handsoff.v1.Group wire() {
    return wire;
  }
}
