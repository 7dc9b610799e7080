package io.handsoff.bench.solver;

import io.handsoff.bench.solver.LinearProgramme.Range;
import io.handsoff.bench.solver.LinearProgramme.Variable;
import io.handsoff.bench.solver.Motion.Limit;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * A constrained case as linear programmes. Each effort at each step has two variables, its positive
 * and its negative part. The states of the sparse form follow, and then the excess over each priced
 * limit. Variables and rows are scaled to about 1, which suits absolute tolerances.
 */
final class Forms {
  /** A weight below this, in a row that is scaled to about 1, is rounding. */
  private static final double ROUNDING = 1e-13;

  private final Case given;
  private final Motion motion;
  private final Predicate<double[][]> check;
  private final double[] start;
  private final int steps;
  private final int lastLimited;
  private final int inputs;
  private final int parts;
  private final double effortUnit;
  private final double[] stateUnits;
  private final StateMap backward;

  /** A constant and a weight for each of the first variables. */
  private record Sum(double constant, double[] weights) {}

  /** How a form writes {@code c . x(k)}, for k up to the horizon. */
  private interface StateMap {
    Sum of(double[] c, int k);
  }

  /** The check is given the efforts of an answer. */
  Forms(Case given, Motion motion, int steps, Plan optimal, Predicate<double[][]> check) {
    this.given = given;
    this.motion = motion;
    this.steps = steps;
    this.check = check;
    start = motion.deviation(given.state());
    lastLimited = optimal.contacts().stream().mapToInt(Contact::step).reduce(steps, Math::max);
    inputs = motion.trim().length;
    parts = 2 * steps * inputs;
    double[][] efforts = motion.efforts(optimal.inputs());
    effortUnit = Arrays.stream(efforts).mapToDouble(Vectors::maxAbs).max().orElse(1);
    stateUnits = new double[start.length];
    motion.states(start, efforts).forEach(state -> Vectors.raise(stateUnits, state));
    for (int i = 0; i < inputs; i++) {
      motion.states(new double[start.length], pulse(i)).forEach(x -> Vectors.raise(stateUnits, x));
    }
    Arrays.setAll(stateUnits, r -> stateUnits[r] > 0 ? stateUnits[r] : 1);
    backward = superposed(motion::states);
  }

  /** The sparse form, the condensed one, and that with the anti-stable modes summed backward. */
  List<LinearProgramme> all() {
    return given.problem().constraints().isEmpty()
        ? List.of(condensed(backward), sparse())
        : List.of(sparse(), condensed(superposed(motion::statesForward)), condensed(backward));
  }

  private LinearProgramme sparse() {
    Draft draft = new Draft();
    int n = start.length;
    for (int j = 0; j < steps * n; j++) {
      draft.variables.add(new Variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0));
    }
    double[][] a = motion.plant().checked().discrete().a();
    double[][] b = motion.plant().checked().discrete().b();
    for (int k = 0; k < steps; k++) {
      for (int r = 0; r < n; r++) {
        Sum next = ofVariables(a[r], k);
        for (int i = 0; i < inputs; i++) {
          addEffort(next.weights(), k, i, b[r][i] / motion.weight(i));
        }
        next.weights()[parts + k * n + r] = -stateUnits[r];
        draft.require(next, 0, 0, stateUnits[r]);
      }
    }
    for (double[] mode : motion.plant().part().rows()) {
      Sum left = ofVariables(mode, steps);
      draft.require(left, 0, 0, Vectors.maxAbs(left.weights()));
    }
    return draft.limited(this::ofVariables);
  }

  private Sum ofVariables(double[] c, int k) {
    double[] weights = new double[parts + steps * c.length];
    for (int r = 0; k > 0 && r < c.length; r++) {
      weights[parts + (k - 1) * c.length + r] = c[r] * stateUnits[r];
    }
    return new Sum(k == 0 ? Vectors.dot(c, start) : 0, weights);
  }

  private LinearProgramme condensed(StateMap map) {
    Draft draft = new Draft();
    for (double[] mode : motion.plant().part().rows()) {
      Sum supplied = backward.of(mode, 0);
      double demand = Vectors.dot(mode, start);
      draft.require(supplied, demand, demand, Vectors.maxAbs(supplied.weights()));
    }
    return draft.limited(map);
  }

  /** The states as the free motion plus a shifted response to each effort. */
  private StateMap superposed(BiFunction<double[], double[][], List<double[]>> simulation) {
    List<double[]> free = simulation.apply(start, new double[steps][inputs]);
    List<List<double[]>> responses = new ArrayList<>();
    for (int i = 0; i < inputs; i++) {
      responses.add(simulation.apply(new double[start.length], pulse(i)));
    }
    return (c, k) -> {
      double[] weights = new double[parts];
      for (int j = 0; j < steps; j++) {
        for (int i = 0; i < inputs; i++) {
          addEffort(
              weights, j, i, Vectors.dot(c, responses.get(i).get(steps + k - j)) / effortUnit);
        }
      }
      return new Sum(Vectors.dot(c, free.get(k)), weights);
    };
  }

  /** One unit of an effort, in the middle of twice the horizon. */
  private double[][] pulse(int input) {
    double[][] efforts = new double[2 * steps][inputs];
    efforts[steps][input] = effortUnit;
    return efforts;
  }

  private void addEffort(double[] weights, int step, int input, double weight) {
    if (step >= 0 && step < steps) {
      weights[2 * (step * inputs + input)] += weight * effortUnit;
      weights[2 * (step * inputs + input) + 1] -= weight * effortUnit;
    }
  }

  private double[][] efforts(double[] x) {
    double[][] efforts = new double[steps][inputs];
    for (int j = 0; j < parts / 2; j++) {
      efforts[j / inputs][j % inputs] = effortUnit * (x[2 * j] - x[2 * j + 1]);
    }
    return efforts;
  }

  /** A programme in the making. It starts with the efforts and their change limits. */
  private final class Draft {
    private final List<Variable> variables = new ArrayList<>();
    private final List<Range> rows = new ArrayList<>();

    Draft() {
      double[] least = motion.effort(motion.plant().checked().actuators().min());
      double[] most = motion.effort(motion.plant().checked().actuators().max());
      for (int j = 0; j < parts / 2; j++) {
        variables.add(new Variable(0, most[j % inputs] / effortUnit, growth(j / inputs)));
        variables.add(new Variable(0, -least[j % inputs] / effortUnit, growth(j / inputs)));
      }
      double[] before = motion.effort(given.previous());
      for (int i = 0; i < inputs; i++) {
        for (int k = 0; k <= steps && Double.isFinite(motion.change(i)); k++) {
          Sum change = new Sum(k == 0 ? -before[i] : 0, new double[parts]);
          addEffort(change.weights(), k, i, 1);
          addEffort(change.weights(), k - 1, i, -1);
          require(change, -motion.change(i), motion.change(i), effortUnit);
        }
      }
    }

    /** Adds the constraints. Beyond the horizon they bear on the stable modes of its last state. */
    LinearProgramme limited(StateMap map) {
      double[][] coast =
          Matrices.mapRows(start.length, r -> motion.coast(Matrices.identity(start.length)[r]));
      for (Limit limit : given.problem().constraints().stream().map(motion::limit).toList()) {
        double size =
            Vectors.absoluteDot(limit.state(), stateUnits)
                + effortUnit * Vectors.sumAbs(limit.effort());
        double[] c = limit.state();
        for (int k = limit.firstStep(); k <= lastLimited; k++) {
          c = k > steps ? Matrices.times(coast, c) : c;
          Sum value = map.of(c, Math.min(k, steps));
          for (int i = 0; i < inputs; i++) {
            addEffort(value.weights(), k, i, limit.effort()[i]);
          }
          require(withExcess(value, limit, k, size), limit.lower(), limit.upper(), size);
        }
      }
      return new LinearProgramme(variables, rows, x -> check.test(efforts(x)));
    }

    private Sum withExcess(Sum value, Limit limit, int step, double size) {
      double[] weights = Arrays.copyOf(value.weights(), variables.size() + 2);
      double cost = growth(step) * limit.penalty() * size / effortUnit;
      for (int side : new int[] {-1, 1}) {
        if (Double.isFinite(cost) && Double.isFinite(side < 0 ? limit.lower() : limit.upper())) {
          weights[variables.size()] = -side * size;
          variables.add(new Variable(0, Double.POSITIVE_INFINITY, cost));
        }
      }
      return new Sum(value.constant(), weights);
    }

    /** Adds a row in the given unit, or a bound if it has only one variable. */
    void require(Sum sum, double lower, double upper, double unit) {
      double[] weights = Vectors.scaled(1 / unit, sum.weights());
      Arrays.setAll(weights, j -> Math.abs(weights[j]) < ROUNDING ? 0 : weights[j]);
      Range row =
          Range.of(weights, (lower - sum.constant()) / unit, (upper - sum.constant()) / unit);
      if (row.variables().length > 1) {
        rows.add(row);
      } else if (row.variables().length == 1) {
        double one = row.lower() / row.weights()[0];
        double other = row.upper() / row.weights()[0];
        Variable old = variables.get(row.variables()[0]);
        variables.set(
            row.variables()[0],
            new Variable(
                Math.max(old.lower(), Math.min(one, other)),
                Math.min(old.upper(), Math.max(one, other)),
                old.cost()));
      }
    }

    private double growth(int step) {
      return Math.pow(motion.plant().alpha(), step);
    }
  }
}
