package io.handsoff.cli.scenario;

import io.handsoff.client.Group;
import io.handsoff.client.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What counts once in the fuel: one input, or a group of them by its 2-norm.
 *
 * @param unit empty where it is not known
 */
public record Actuator(String name, String unit, int[] inputs) {
  /** Each group and each other input, in the order of their first inputs. */
  static List<Actuator> of(Problem problem, List<String> names, List<String> units) {
    Map<Integer, int[]> byFirst = new TreeMap<>();
    for (int i = 0; i < names.size(); i++) {
      byFirst.put(i, new int[] {i});
    }
    for (Group group : problem.groups()) {
      // The server refuses a group that is not sound, and says why.
      int[] members = Arrays.stream(group.inputs()).filter(byFirst::containsKey).sorted().toArray();
      Arrays.stream(members).forEach(byFirst::remove);
      Arrays.stream(members).findFirst().ifPresent(first -> byFirst.put(first, members));
    }
    return byFirst.values().stream()
        .map(
            members ->
                new Actuator(
                    Arrays.stream(members).mapToObj(names::get).collect(Collectors.joining(", ")),
                    units.get(members[0]),
                    members))
        .toList();
  }

  public boolean isGroup() {
    return inputs.length > 1;
  }

  /** Its own entry of a list of bounds or weights, which a group's inputs share. */
  public double of(double[] perInput) {
    return perInput[inputs[0]];
  }

  public double size(double[] input) {
    double size = 0;
    for (int i : inputs) {
      size = size == 0 ? Math.abs(input[i]) : Math.hypot(size, input[i]);
    }
    return size;
  }

  /** A group's size, or a lone input with its sign. */
  public double level(double[] input) {
    return isGroup() ? size(input) : of(input);
  }
}
