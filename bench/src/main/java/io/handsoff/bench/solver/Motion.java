package io.handsoff.bench.solver;

import static io.handsoff.solver.numerics.Matrices.times;

import io.handsoff.solver.dynamics.PreparedPlant;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * How a case's plant moves. A state is measured from the target, and an effort is an input's
 * weighted distance from trim.
 */
record Motion(PreparedPlant plant, double[] target, double[] trim) {
  static Motion of(Case given) {
    Target target = given.problem().target();
    return new Motion(
        given.split(),
        target == null ? new double[given.state().length] : target.state(),
        given.prepare().trim());
  }

  /** A constraint as bounds on {@code state . x + effort . f}. A hard one has no finite penalty. */
  record Limit(double[] state, double[] effort, double lower, double upper, double penalty) {
    /** Nothing can change x(0), so only a limit on the inputs holds at step 0. */
    int firstStep() {
      return Vectors.maxAbs(effort) > 0 ? 0 : 1;
    }
  }

  Limit limit(Constraint given) {
    double[] state = Arrays.copyOf(given.state(), target.length);
    double[] input = Arrays.copyOf(given.input(), trim.length);
    double atRest = Vectors.dot(state, target) + Vectors.dot(input, trim);
    Arrays.setAll(input, i -> input[i] / weight(i));
    return new Limit(
        state,
        input,
        given.min().orElse(Double.NEGATIVE_INFINITY) - atRest,
        given.max().orElse(Double.POSITIVE_INFINITY) - atRest,
        given.penalty().orElse(Double.POSITIVE_INFINITY));
  }

  double weight(int input) {
    return plant.checked().actuators().weights()[input];
  }

  /** The most that an effort may change in a step. */
  double change(int input) {
    double[] most = plant.checked().actuators().changeMax();
    return most.length == 0 ? Double.POSITIVE_INFINITY : weight(input) * most[input];
  }

  double[] deviation(double[] state) {
    return Vectors.plus(state, -1, target);
  }

  /** An empty input stands for the trim. */
  double[] effort(double[] input) {
    double[] effort = new double[trim.length];
    for (int i = 0; i < input.length; i++) {
      effort[i] = weight(i) * (input[i] - trim[i]);
    }
    return effort;
  }

  double[][] efforts(double[][] inputs) {
    return Arrays.stream(inputs).map(this::effort).toArray(double[][]::new);
  }

  /** The anti-stable modes at steps 0 to N that the efforts cancel, summed back from the end. */
  List<double[]> cancelled(double[][] efforts) {
    List<double[]> modes = new ArrayList<>();
    double[] z = new double[plant.part().size()];
    modes.add(z);
    for (int k = efforts.length - 1; k >= 0; k--) {
      double[] driven = times(plant.part().drive(), efforts[k]);
      z = Vectors.plus(times(step().back(), z), -1, driven);
      modes.add(z);
    }
    Collections.reverse(modes);
    return modes;
  }

  /** The states 0 to N, with the stable modes of the start and the others as cancelled. */
  List<double[]> states(double[] start, double[][] efforts) {
    List<double[]> states = new ArrayList<>();
    double[] next = plant.frame().of(start);
    for (double[] z : cancelled(efforts)) {
      int k = states.size();
      double[] now = next.clone();
      System.arraycopy(z, 0, now, 0, z.length);
      states.add(plant.frame().state(now));
      if (k < efforts.length) {
        next = Vectors.plus(times(step().a(), now), 1, times(step().b(), unweighted(efforts[k])));
      }
    }
    return states;
  }

  /** The states 0 to N, by the plant's own equation. */
  List<double[]> statesForward(double[] start, double[][] efforts) {
    List<double[]> states = new ArrayList<>(List.of(start));
    for (double[] effort : efforts) {
      states.add(plant.checked().advance(states.get(states.size() - 1), unweighted(effort)));
    }
    return states;
  }

  /** The state one idle step after one that has only stable modes. */
  double[] coast(double[] state) {
    double[] now = plant.frame().of(state).clone();
    Arrays.fill(now, 0, plant.part().size(), 0);
    return plant.frame().state(times(step().a(), now));
  }

  private double[] unweighted(double[] effort) {
    double[] input = new double[effort.length];
    Arrays.setAll(input, i -> effort[i] / weight(i));
    return input;
  }

  private Transition step() {
    return plant.hold().cycle()[0];
  }
}
