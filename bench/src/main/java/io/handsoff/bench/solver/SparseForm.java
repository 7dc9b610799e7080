package io.handsoff.bench.solver;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Any problem whose trim is zero, over the steps of a plan, with every state a variable. It takes
 * only the sampled plants from our solver. The plan is flown along, which makes it a point to
 * check.
 */
final class SparseForm {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Sheet sheet = new Sheet();
  private final Problem problem;
  private final Witness witness;
  private final Timetable plants;
  private final double[][] plan;
  private final Affine[] idle;
  private final double[] stateUnits;
  private final double[] inputUnits;

  private SparseForm(Case given, Witness witness, double[][] plan) {
    problem = given.problem();
    this.witness = witness;
    this.plan = plan;
    plants = new Timetable(problem, Limits.DEFAULT, Budget.UNLIMITED);
    idle = new Affine[plants.inputs()];
    Arrays.fill(idle, Affine.ZERO);
    double[] peaks = new double[idle.length];
    Arrays.stream(plan).forEach(input -> Vectors.raise(peaks, input));
    double peak = Vectors.maxAbs(peaks) > 0 ? Vectors.maxAbs(peaks) : 1;
    // An input that the plan hardly uses has no size of its own.
    inputUnits = Arrays.stream(peaks).map(own -> own > 1e-3 * peak ? own : peak).toArray();
    double[][] b = plant(0).discrete().b();
    stateUnits = new double[b.length];
    for (int r = 0; r < b.length; r++) {
      double size = witness.sizes()[r];
      double push = Vectors.absoluteDot(b[r], inputUnits);
      stateUnits[r] = size > 1e-3 * push ? size : push > 0 ? push : 1;
    }
  }

  /** The judge of a case in stage form. */
  static Judge judge(Case given, Witness witness) {
    double alpha = given.prepare().alpha();
    return new Judge() {
      @Override
      public boolean accepts(double[][] inputs) {
        Sheet sheet = new SparseForm(given, witness, inputs).fill(given.state(), alpha);
        return sheet.accepts(sheet.point(), given.objective());
      }

      @Override
      public List<LinearProgramme> programmes(int steps, Plan optimal) {
        Sheet sheet = new SparseForm(given, witness, optimal.inputs()).fill(given.state(), alpha);
        return List.of(sheet.programme(given.objective()));
      }
    };
  }

  private Sheet fill(double[] start, double alpha) {
    Target target =
        Objects.requireNonNullElse(problem.target(), new Target(new double[0], new double[0]));
    boolean endless = target.window() == 0 && target.arrival().isEmpty();
    long steps =
        endless
            ? Math.max(plan.length, witness.until() - witness.step())
            : target.arrival().orElse(witness.step() + target.window()) - witness.step();
    Affine[] state = Arrays.stream(start).mapToObj(Affine::of).toArray(Affine[]::new);
    Affine[] before = idle;
    for (int k = 0; k <= steps; k++) {
      double growth = endless ? Math.pow(alpha, k) : 1;
      Affine[] input = k < steps ? inputs(k, growth) : idle;
      for (int i = 0; i < problem.inputChangeMax().length && (endless || k < steps); i++) {
        double most = problem.inputChangeMax()[i];
        sheet.require(input[i].plus(-1, before[i]), -most, most);
      }
      for (Constraint limit : problem.constraints()) {
        if (covers(limit.steps(), witness.step() + k) && (seesInput(limit) ? k < steps : k > 0)) {
          keep(limit, k, state, input, growth);
        }
      }
      state = k < steps ? asVariables(advance(k, state, input)) : state;
      before = input;
    }
    end(target, endless, state, steps);
    return sheet;
  }

  /** A single input has a variable for each sign that it may take, and a group one for its size. */
  private Affine[] inputs(int k, double growth) {
    Actuators actuators = plant(k).actuators();
    double[] planned = k < plan.length ? plan[k] : new double[idle.length];
    Affine[] inputs = idle.clone();
    for (int i = 0; i < inputs.length; i++) {
      double least = actuators.min()[i];
      double most = actuators.max()[i];
      double price = growth * actuators.weights()[i];
      if (actuators.groups().grouped()[i]) {
        inputs[i] = sheet.variable(inputUnits[i], -INFINITY, INFINITY, 0, planned[i]);
      } else if (price == 0) {
        inputs[i] = sheet.variable(inputUnits[i], least, most, 0, planned[i]);
      } else {
        inputs[i] =
            part(i, least, most, price, planned[i])
                .plus(-1, part(i, -most, -least, price, -planned[i]));
      }
    }
    for (int[] group : actuators.groups().members()) {
      Affine size =
          sheet.variable(
              Arrays.stream(group).mapToDouble(i -> inputUnits[i]).max().orElseThrow(),
              -INFINITY,
              actuators.max()[group[0]],
              growth * actuators.weights()[group[0]],
              Vectors.norm(Arrays.stream(group).mapToDouble(i -> planned[i]).toArray()));
      sheet.requireNorm(Arrays.stream(group).mapToObj(i -> inputs[i]).toList(), size);
    }
    return inputs;
  }

  /** The positive part of an input. Where there can be none, only a plan that errs has one. */
  private Affine part(int i, double least, double most, double price, double planned) {
    return most <= 0 && planned <= 0
        ? Affine.ZERO
        : sheet.variable(inputUnits[i], Math.max(0, least), most, price, Math.max(0, planned));
  }

  private Affine[] advance(int k, Affine[] state, Affine[] input) {
    Plant step = plant(k).discrete();
    double[] forcing = Arrays.copyOf(step.forcing(), state.length);
    Affine[] next = new Affine[state.length];
    Arrays.setAll(
        next, r -> Affine.of(forcing[r]).plus(step.a()[r], state).plus(step.b()[r], input));
    return next;
  }

  private Affine[] asVariables(Affine[] sums) {
    Affine[] state = new Affine[sums.length];
    for (int r = 0; r < state.length; r++) {
      state[r] = sheet.variable(stateUnits[r], -INFINITY, INFINITY, 0, sheet.value(sums[r]));
      sheet.require(sums[r].plus(-1, state[r]), 0, 0);
    }
    return state;
  }

  /** One constraint at one step, and along its coast from there. */
  private void keep(Constraint limit, int k, Affine[] state, Affine[] input, double growth) {
    double least = limit.min().orElse(-INFINITY);
    double most = limit.max().orElse(INFINITY);
    Affine[] x = state;
    for (int ahead = 0; ahead <= limit.coastSteps(); ahead++) {
      x = ahead == 0 ? x : advance(k + ahead - 1, x, idle);
      Affine value = Affine.ZERO.plus(limit.state(), x).plus(limit.input(), input);
      List<Affine> terms = new ArrayList<>();
      for (Term term : limit.norm()) {
        terms.add(Affine.of(term.offset()).plus(term.state(), x).plus(term.input(), input));
      }
      if (limit.penalty().isPresent()) {
        double price = growth * limit.penalty().getAsDouble();
        double planned =
            sheet.value(value) + Vectors.norm(terms.stream().mapToDouble(sheet::value).toArray());
        double unit =
            Vectors.maxAbs(value.weights())
                + terms.stream().mapToDouble(term -> Vectors.maxAbs(term.weights())).sum();
        value =
            value
                .plus(-1, excess(unit, price, planned - most))
                .plus(1, excess(unit, price, least - planned));
      }
      if (terms.isEmpty()) {
        sheet.require(value, least, most);
      } else {
        sheet.requireNorm(terms, Affine.of(most).plus(-1, value));
      }
    }
  }

  private Affine excess(double unit, double price, double planned) {
    return planned == -INFINITY
        ? Affine.ZERO
        : sheet.variable(unit > 0 ? unit : 1, 0, INFINITY, price, Math.max(0, planned));
  }

  private void end(Target target, boolean endless, Affine[] state, long steps) {
    double[][] rows = target.outputMatrix();
    double[] values = target.outputs();
    if (values.length == 0 && (endless || target.state().length > 0)) {
      rows =
          endless && witness.rows().length > 0
              ? witness.rows()[(int) ((witness.step() + steps) % witness.rows().length)]
              : Matrices.identity(state.length);
      values = Matrices.times(rows, Arrays.copyOf(target.state(), state.length));
    }
    for (int r = 0; r < values.length; r++) {
      sheet.require(Affine.ZERO.plus(rows[r], state), values[r], values[r]);
    }
  }

  private CheckedPlant plant(int k) {
    return plants.at(witness.step() + k, Budget.UNLIMITED);
  }

  private boolean covers(Steps steps, long step) {
    long last = steps.last().orElse(Long.MAX_VALUE);
    return steps.repeats()
        ? Math.floorMod(step - steps.first(), problem.period()) <= last - steps.first()
        : steps.first() <= step && step <= last;
  }

  private static boolean seesInput(Constraint limit) {
    return Vectors.maxAbs(limit.input()) > 0
        || limit.norm().stream().anyMatch(term -> Vectors.maxAbs(term.input()) > 0);
  }
}
