package io.handsoff.solver.method.riccati;

import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stages over one horizon as a conic programme. The variables of a stage are its efforts and its
 * state, which has the coordinates (z, s) and then each last input whose change is limited. Prices
 * carry alpha^k.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
final class ConicForm {

  private static final double[] AXIS = {};
  private static final double HARD = Double.POSITIVE_INFINITY;

  /**
   * Too high a guess at the cost wastes a few iterations, and too low a one many. Beyond this, both
   * lose digits.
   */
  private static final double MOST_LEAD = 1e12;

  final Stages stages;
  final Scales scales;

  /** The last stage, and the first at which the inputs are idle. */
  final int steps;

  final int horizon;
  final int inputs;

  /** The coordinates that are kept: without s where nothing sees it. */
  final int kept;

  final int states;
  final int width;

  /** Per stage, the rows that make the next state of its variables, and what is added to it. */
  final double[][][] dynamics;

  private final double[][] drifts;

  /** Per effort, its linear cost, whether it is no variable, and its value if so. */
  final double[] costs;

  final boolean[] fixed;
  final double[] given;

  /** By stage, and in each those on the inputs alone first. */
  final Block[] blocks;

  final int slots;
  final int degree;

  final boolean fuelled;

  /** A guess at how many times alpha^k raises the cost. Sizes at step k are this over alpha^k. */
  final double lead;

  private final double[] growths;
  private final int[] slow;
  private final List<Block> made = new ArrayList<>();
  private final IdentityHashMap<Limit, double[][]> rows = new IdentityHashMap<>();

  /**
   * The programme of a horizon.
   *
   * @param watched the last step that keeps its constraints
   * @param needed a plan is known to have inputs up to about this step
   * @param steepest prices stop growing at this alpha^k. Unless it is infinite, fuel is free
   */
  ConicForm(Stages stages, int horizon, int watched, int needed, double steepest, Budget budget) {

    growths = new double[Math.max(horizon, watched) + 1];
    Arrays.setAll(
        growths, k -> stages.alpha() == 1 ? 1 : Math.min(steepest, Math.pow(stages.alpha(), k)));
    fuelled = steepest == HARD;
    this.stages = stages;
    this.horizon = horizon;
    steps = Math.max(horizon, watched);
    lead =
        Math.max(
            growth(Math.min(needed, horizon)), Math.min(MOST_LEAD, Math.sqrt(growth(horizon))));
    inputs = stages.inputs();
    kept =
        stages.junction() > 0 || !stages.isEndless() || stages.has(Limit::seesState)
            ? stages.states()
            : stages.growing();
    slow =
        IntStream.range(0, inputs)
            .filter(i -> stages.has(limit -> limit.limitsChange() && limit.input()[i] != 0))
            .toArray();
    states = kept + slow.length;
    width = inputs + states;
    budget.reserve((steps + 1L) * (16 + 24L * inputs));
    Trajectory idle =
        Trajectory.of(
            stages,
            new Candidate(Candidate.idle(stages, stages.steps()).efforts(), AXIS, Multipliers.NONE),
            Math.max(steps, stages.steps()),
            budget);
    scales = Scales.of(stages, idle, watched, budget);
    dynamics = new double[steps][][];
    drifts = new double[steps][];
    costs = new double[(steps + 1) * inputs];
    given = new double[costs.length];
    fixed = new boolean[costs.length];
    Arrays.fill(fixed, horizon * inputs, fixed.length, true);
    for (int k = 0; k <= steps; k++) {
      double growth = growth(k);
      int before = made.size();
      if (k < steps) {
        addDynamics(k, idle, budget);
      }
      if (k < horizon) {
        addInputs(k, fuelled ? growth : 0);
        addGroups(k, fuelled ? growth : 0);
      }
      if (k == horizon) {
        addEnd(idle);
      }
      addLimits(k, k <= watched, growth, budget);
      budget.reserve(160L * (made.size() - before));
    }
    blocks = made.toArray(Block[]::new);
    int count = 0;
    for (Block block : blocks) {
      block.offset = block.step * width;
      block.at = count;
      count += block.rows() + (block.isPriced() ? 1 : 0);
    }
    slots = count;
    degree = Arrays.stream(blocks).mapToInt(Block::degree).sum();
  }

  /** The factor on the prices of a step. */
  double growth(int step) {
    return growths[step];
  }

  /** The factor on the sizes of a step. */
  double shrink(int step) {
    return lead / growth(step);
  }

  private void addDynamics(int k, Trajectory idle, Budget budget) {
    Transition step = stages.at(k).step();
    Transition before = stages.at(Math.max(0, k - 1)).step();
    // After the horizon nothing steers z, so it is given.
    int given = k < horizon ? 0 : stages.growing();
    drifts[k] = stages.at(k).drift();
    if (given > 0) {
      drifts[k] = Arrays.copyOf(drifts[k], kept);
      System.arraycopy(idle.coordinates(k + 1), 0, drifts[k], 0, given);
    }
    if (k > 0 && k != horizon && step.a() == before.a() && step.b() == before.b()) {
      dynamics[k] = dynamics[k - 1];
      return;
    }
    budget.reserve(states * (24 + 8L * width));
    dynamics[k] = Matrices.zeros(states, width);
    for (int r = given; r < kept; r++) {
      System.arraycopy(step.b()[r], 0, dynamics[k][r], 0, inputs);
      System.arraycopy(step.a()[r], 0, dynamics[k][r], inputs, kept);
    }
    for (int c = 0; c < slow.length; c++) {
      dynamics[k][kept + c][slow[c]] = 1;
    }
  }

  private void addInputs(int k, double growth) {
    Stage stage = stages.at(k);
    for (int i = 0; i < inputs; i++) {
      double lower = stage.lower()[i];
      double upper = stage.upper()[i];
      double price = growth * stage.weights()[i];
      double size = Math.min(upper - lower, scales.ofInput(i) * shrink(k));
      fixed[k * inputs + i] = lower == upper;
      given[k * inputs + i] = lower == upper ? lower : 0;
      if (lower == upper || stage.groups().grouped()[i]) {
        continue;
      }
      // |u| = u + 2 max(0, -u)
      costs[k * inputs + i] = upper <= 0 ? -price : price;
      if (lower < 0 && upper > 0 && price > 0) {
        made.add(new HalfSpace(k, Block.OWN, AXIS, i, -1, 0, false, 2 * price, size));
      }
      addSides(k, Block.OWN, AXIS, i, lower, upper, HARD, size);
    }
  }

  private void addGroups(int k, double growth) {
    Stage stage = stages.at(k);
    for (int[] group : stage.groups().members()) {
      if (fixed[k * inputs + group[0]]) {
        continue;
      }
      double[][] g =
          Matrices.mapRows(
              group.length + 1,
              r ->
                  r == 0
                      ? new double[inputs]
                      : Vectors.scaled(-1, Vectors.axis(inputs, group[r - 1])));
      double most = stage.upper()[group[0]];
      double size = Math.min(2 * most, scales.ofInput(group[0]) * shrink(k));
      if (growth * stage.weights()[group[0]] > 0) {
        made.add(
            new Cone(
                k, Block.OWN, g, new double[g.length], growth * stage.weights()[group[0]], size));
      }
      if (most < HARD) {
        made.add(
            new Cone(k, Block.OWN, g, Vectors.scaled(most, Vectors.axis(g.length, 0)), HARD, size));
      }
    }
  }

  private void addSides(
      int k,
      int limit,
      double[] normal,
      int axis,
      double min,
      double max,
      double price,
      double size) {
    if (min == max && price == HARD) {
      made.add(new HalfSpace(k, limit, normal, axis, 1, max, true, price, size));
      return;
    }
    if (max < HARD) {
      made.add(new HalfSpace(k, limit, normal, axis, 1, max, false, price, size));
    }
    if (min > -HARD) {
      made.add(new HalfSpace(k, limit, normal, axis, -1, -min, false, price, size));
    }
  }

  private void addEnd(Trajectory idle) {
    End end = stages.end();
    for (int r = 0; r < stages.growing() && end.pinned(); r++) {
      double value = idle.coordinates(horizon)[r];
      addSides(
          horizon,
          Block.PINNED,
          AXIS,
          inputs + r,
          value,
          value,
          HARD,
          sizeOf(inputs + r) * shrink(horizon));
    }
    for (int r = 0; r < end.rows().length; r++) {
      double size =
          scales.of(
                  Vectors.absoluteDot(end.rows()[r], scales.gains().states()),
                  Math.abs(idle.shortfall(end)[r]))
              * shrink(horizon);
      addSides(
          horizon,
          Block.END - r,
          row(stages.at(horizon).frame(), end.rows()[r], AXIS),
          0,
          end.values()[r],
          end.values()[r],
          HARD,
          size);
    }
  }

  private void addLimits(int k, boolean watched, double growth, Budget budget) {
    Stage stage = stages.at(k);
    if (k > 0 && stage.frame() != stages.at(k - 1).frame()) {
      rows.clear();
    }
    for (int l = 0; l < stage.limits().length; l++) {
      Limit limit = stage.limits()[l];
      if (!stages.applies(limit, k)
          || (!watched && limit.constraint() >= 0)
          || (limit.max() == HARD && limit.min() == -HARD)) {
        continue;
      }
      double[][] g = rows.computeIfAbsent(limit, each -> rows(each, stage.frame(), budget));
      double size =
          scales.of(scales.gains().of(limit), limit.size(stages.extent(), new double[inputs]));
      if (limit.isCone()) {
        double[] h = new double[g.length];
        Arrays.setAll(h, r -> r == 0 ? limit.max() : limit.norm()[r - 1].offset());
        made.add(new Cone(k, l, g, h, growth * limit.penalty(), size));
      } else {
        addSides(
            k,
            l,
            g[0],
            0,
            limit.min(),
            limit.max(),
            growth * limit.penalty(),
            limit.limitsChange() ? Math.min(size, 2 * limit.max()) : size);
      }
    }
  }

  private double[][] rows(Limit limit, Frame frame, Budget budget) {
    budget.reserve((1L + limit.norm().length) * (24 + 8L * width));
    budget.spend((1L + limit.norm().length) * kept * kept);
    double[][] g =
        Matrices.mapRows(
            1 + limit.norm().length,
            r ->
                r == 0
                    ? row(frame, limit.state(), limit.input())
                    : Vectors.scaled(
                        -1, row(frame, limit.norm()[r - 1].state(), limit.norm()[r - 1].input())));
    for (int c = 0; c < slow.length && limit.limitsChange(); c++) {
      g[0][inputs + kept + c] = -limit.input()[slow[c]];
    }
    return g;
  }

  private double[] row(Frame frame, double[] state, double[] input) {
    double[] row = Arrays.copyOf(input, width);
    System.arraycopy(frame.row(state), 0, row, inputs, kept);
    return row;
  }

  /** About how large one of a stage's variables gets. */
  double sizeOf(int variable) {
    int r = variable - inputs;
    return r < 0 || r >= kept
        ? scales.ofInput(r < 0 ? variable : slow[r - kept])
        : scales.of(scales.gains().coordinates()[r], Math.abs(stages.first()[r]));
  }

  /** The variables that are given, and the others at zero. */
  void place(Point point) {
    for (int j = 0; j < given.length; j++) {
      point.w[j / inputs * width + j % inputs] = given[j];
    }
    System.arraycopy(stages.first(), 0, point.w, inputs, kept);
    for (int c = 0; c < slow.length; c++) {
      point.w[inputs + kept + c] = stages.start().previous()[slow[c]];
    }
  }

  /** The variables of a trajectory, from the given start. */
  void place(Point point, Trajectory path) {
    for (int k = 0; k <= steps; k++) {
      int at = k * width;
      for (int j = 0; j < width; j++) {
        double value =
            j < inputs
                ? path.effort(k)[j]
                : j >= inputs + kept
                    ? path.effort(k - 1)[slow[j - inputs - kept]]
                    : (k == 0 ? stages.first() : path.coordinates(k))[j - inputs];
        point.w[at + j] = point.tau * value;
      }
    }
  }

  /** The efforts of a point over the horizon. */
  double[] efforts(Point point) {
    double[] efforts = new double[horizon * inputs];
    Arrays.setAll(efforts, j -> point.w[j / inputs * width + j % inputs] / point.tau);
    return efforts;
  }

  /** Its z at the end, where that is free. */
  double[] last(Point point) {
    int at = horizon * width + inputs;
    return Vectors.scaled(
        1 / point.tau,
        Arrays.copyOfRange(point.w, at, at + (stages.end().pinned() ? 0 : stages.growing())));
  }

  /**
   * Writes what a point misses of every equation. With a tau of zero, that is what a direction does
   * to them.
   *
   * @return the costate of the first state, times tau
   */
  double[] residual(Point point, double tau, Point residual) {
    double[] w = point.w;
    for (int k = 0; k <= steps; k++) {
      int at = k * width;
      for (int i = 0; i < inputs; i++) {
        residual.w[at + i] = costs[k * inputs + i] * tau;
      }
      System.arraycopy(point.costates, k * states, residual.w, at + inputs, states);
      for (int r = 0; r < states && k < steps; r++) {
        double[] row = dynamics[k][r];
        double costate = point.costates[(k + 1) * states + r];
        double next = r < kept && drifts[k].length > 0 ? drifts[k][r] * tau : 0;
        for (int j = 0; j < width; j++) {
          next += row[j] * w[at + j];
          residual.w[at + j] -= row[j] * costate;
        }
        residual.costates[(k + 1) * states + r] = w[at + width + inputs + r] - next;
      }
    }
    for (Block block : blocks) {
      block.residual(point, tau, residual);
    }
    double[] first = Vectors.scaled(-1, Arrays.copyOfRange(residual.w, inputs, width));
    Arrays.fill(residual.w, inputs, width, 0);
    for (int k = 0; k <= steps; k++) {
      for (int i = 0; i < inputs; i++) {
        residual.w[k * width + i] = fixed[k * inputs + i] ? 0 : residual.w[k * width + i];
      }
    }
    return first;
  }

  /** The cost of a point, times its tau. */
  double cost(Point point) {
    double cost = 0;
    for (int k = 0; k < horizon; k++) {
      for (int i = 0; i < inputs; i++) {
        cost += costs[k * inputs + i] * point.w[k * width + i];
      }
    }
    for (Block block : blocks) {
      cost += block.isPriced() ? block.price * point.s[block.at + block.rows()] : 0;
    }
    return cost;
  }

  /**
   * About the operations of one pass over all stages that does that much for each pair of
   * variables.
   */
  long work(int each) {
    return each
        * ((steps + 1L) * width * (states + 4)
            + 8L * slots
            + Math.max(0, blocks.length - 3L * horizon * inputs) * width);
  }
}
