package io.handsoff.solver.dynamics;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import java.util.Arrays;

/**
 * The inputs that are priced and bounded by their 2-norm.
 *
 * @param members per group, its inputs
 * @param grouped per input, whether some group has it
 */
public record Groups(int[][] members, boolean[] grouped) {

  /** Checks the groups of a problem with that many inputs. */
  public static Groups of(int[][] members, int inputs) {
    boolean[] grouped = new boolean[inputs];
    for (int g = 0; g < members.length; g++) {
      String field = "problem.groups[" + g + "].inputs";
      if (members[g].length < 2) {
        throw Fields.refusal(
            field,
            "has %d entries: give two or more inputs, or leave the group out",
            members[g].length);
      }
      for (int i : members[g]) {
        if (i < 0 || i >= inputs) {
          throw Fields.refusal(
              field, "has %s: give indexes from 0 to %d", Integer.toUnsignedString(i), inputs - 1);
        }
        if (grouped[i]) {
          throw Fields.refusal(
              field, "has input %d, which a group has already: give each input once", i);
        }
        grouped[i] = true;
      }
    }
    return new Groups(members, grouped);
  }

  public boolean isEmpty() {
    return members.length == 0;
  }

  /** The 2-norm of a group's entries, in values whose input 0 is at an offset. */
  public static double size(int[] group, double[] values, int offset) {
    double squares = 0;
    boolean idle = true;
    for (int i : group) {
      squares += values[offset + i] * values[offset + i];
      idle &= values[offset + i] == 0;
    }
    return idle || Vectors.isSafeSquare(squares)
        ? Math.sqrt(squares)
        : Vectors.norm(Arrays.stream(group).mapToDouble(i -> values[offset + i]).toArray());
  }

  /** The weighted sum of the sizes of the inputs and groups, from an offset in the values. */
  public double fuel(double[] weights, double[] values, int offset) {
    double fuel = 0;
    for (int i = 0; i < weights.length; i++) {
      fuel += grouped[i] ? 0 : weights[i] * Math.abs(values[offset + i]);
    }
    for (int[] group : members) {
      fuel += weights[group[0]] * size(group, values, offset);
    }
    return fuel;
  }
}
