package io.handsoff.cli.scenario;

import io.handsoff.client.Group;
import io.handsoff.client.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What counts once in the fuel: one input, or a group of them by its 2-norm.
 *
 * @param axes a name for each of its inputs
 * @param unit empty where it is not known
 */
public record Actuator(String name, List<String> axes, String unit, int[] inputs) {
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
                of(
                    members,
                    Arrays.stream(members).mapToObj(names::get).toList(),
                    units.get(members[0])))
        .toList();
  }

  /** A group whose inputs' names end in one word, such as "thrust", is called by that word. */
  private static Actuator of(int[] inputs, List<String> names, String unit) {
    String ending = names.get(0).substring(Math.max(0, names.get(0).lastIndexOf(' ')));
    if (inputs.length == 1
        || !ending.startsWith(" ")
        || !names.stream().allMatch(name -> name.endsWith(ending))) {
      return new Actuator(String.join(", ", names), names, unit, inputs);
    }
    List<String> axes =
        names.stream().map(name -> name.substring(0, name.length() - ending.length())).toList();
    return new Actuator(ending.strip(), axes, unit, inputs);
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
