package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Packed;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stages over one horizon as a conic programme. The variables of a stage are its efforts and its
 * state, which has the coordinates (z, s) and then each last input whose change is limited. Prices
 * carry alpha^k.
 */
final class ConicForm {
  /**
   * Too high a guess at the cost wastes a few iterations, and too low a one many. Beyond this, both
   * lose digits.
   */
  private static final double MOST_LEAD = 1e12;

  /**
   * What a programme spans.
   *
   * @param horizon the first step at which the inputs are idle
   * @param watched the last step that keeps its constraints
   * @param needed a plan is known to have inputs up to about this step
   * @param steepest prices stop growing at this alpha^k. Unless it is infinite, fuel is free
   * @param condensed whether it goes without states, which only stages without limits can
   */
  record Span(int horizon, int watched, int needed, double steepest, boolean condensed) {}

  final Stages stages;
  final Scales scales;
  final int horizon;

  /** The last stage. */
  final int steps;

  final int inputs;

  /** The coordinates that are kept: without s where nothing sees it. */
  final int kept;

  /** The inputs whose change is limited. */
  final int[] slow;

  final int states;
  final int width;
  final boolean fuelled;

  /** A guess at how many times alpha^k raises the cost. Sizes at step k are this over alpha^k. */
  final double lead;

  /** Per variable, its linear cost. */
  final double[] costs;

  /** Per effort, whether it is no variable, and its value if so. */
  final boolean[] fixed;

  final double[] given;

  /** In the order of their steps, and within a step of their limits. */
  final List<Block> blocks;

  /** The same by shape. Groups come first, and a price before a bound. */
  final Batch[] batches;

  /** Per block, its batch and its place there. */
  private final Batch[] homes;

  private final int[] places;
  final Coupling coupling;
  final int degree;
  private final double[] growths;
  private final long slots;

  ConicForm(Stages stages, Span span, Budget budget) {
    this.stages = stages;
    horizon = span.horizon();
    steps = Math.max(horizon, span.watched());
    growths = new double[steps + 1];
    Arrays.setAll(
        growths,
        k -> stages.alpha() == 1 ? 1 : Math.min(span.steepest(), Math.pow(stages.alpha(), k)));
    fuelled = span.steepest() == Double.POSITIVE_INFINITY;
    lead =
        Math.max(
            growth(Math.min(span.needed(), horizon)),
            Math.min(MOST_LEAD, Math.sqrt(growth(horizon))));
    inputs = stages.inputs();
    kept =
        span.condensed()
            ? 0
            : stages.junction() > 0 || !stages.isEndless() || stages.has(Limit::seesState)
                ? stages.states()
                : stages.growing();
    slow =
        IntStream.range(0, inputs)
            .filter(i -> stages.has(limit -> limit.limitsChange() && limit.input()[i] != 0))
            .toArray();
    states = kept + slow.length;
    width = inputs + states;
    budget.reserve((steps + 1L) * (16 + 16L * inputs + 8L * width));
    Trajectory idle =
        Trajectory.of(
            stages,
            new Candidate(
                Candidate.idle(stages, stages.steps()).efforts(), Vectors.NONE, Multipliers.NONE),
            Math.max(steps, stages.steps()),
            budget);
    scales = Scales.of(stages, idle, span.watched(), budget);
    costs = new double[variables()];
    given = new double[(steps + 1) * inputs];
    fixed = new boolean[given.length];
    blocks = new Formulation(this, budget).blocks(span, idle);
    homes = new Batch[blocks.size()];
    places = new int[homes.length];
    batches = batches();
    degree = Arrays.stream(batches).mapToInt(Batch::degree).sum();
    slots = Arrays.stream(batches).mapToLong(batch -> (long) batch.slots() * batch.count).sum();
    coupling = span.condensed() ? new EndRows(this, idle, budget) : new Riccati(this, idle, budget);
  }

  private Batch[] batches() {
    List<List<Block>> members = new ArrayList<>();
    int[] indices = new int[homes.length];
    for (int b = 0; b < homes.length; b++) {
      Block block = blocks.get(b);
      while (indices[b] < members.size() && !block.isLike(members.get(indices[b]).get(0))) {
        indices[b]++;
      }
      if (indices[b] == members.size()) {
        members.add(new ArrayList<>());
      }
      places[b] = members.get(indices[b]).size();
      members.get(indices[b]).add(block);
    }
    Batch[] made = new Batch[members.size()];
    Arrays.setAll(made, index -> Batch.of(members.get(index).toArray(Block[]::new), index, width));
    Arrays.setAll(homes, b -> made[indices[b]]);
    Arrays.sort(made, Comparator.comparing(batch -> batch.kind));
    return made;
  }

  /** The length of an array over the variables of all stages. */
  int variables() {
    return (steps + 1) * width + Packed.SPARE;
  }

  /** Zeros for the slacks of all batches. */
  double[][][] slacks() {
    double[][][] slacks = new double[batches.length][][];
    for (Batch batch : batches) {
      slacks[batch.index] = Matrices.zeros(batch.slots(), batch.count);
    }
    return slacks;
  }

  /** About the memory of a point. */
  long pointBytes() {
    return 8L * ((steps + 1L) * (width + states) + 2 * slots);
  }

  /** The multiplier of one row of a block. */
  double multiplier(Point point, int block, int row) {
    return point.z[homes[block].index][row][places[block]];
  }

  void setMultiplier(Point point, int block, int row, double value) {
    point.z[homes[block].index][row][places[block]] = value;
  }

  /** The factor on the prices of a step. */
  double growth(int step) {
    return growths[step];
  }

  /** The factor on the sizes of a step. */
  double shrink(int step) {
    return lead / growth(step);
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
    for (int k = 0; k <= steps; k++) {
      System.arraycopy(given, k * inputs, point.w, k * width, inputs);
    }
    System.arraycopy(stages.first(), 0, point.w, inputs, kept);
    for (int c = 0; c < slow.length; c++) {
      point.w[inputs + kept + c] = stages.start().previous()[slow[c]];
    }
  }

  /**
   * Writes what a point misses of every equation. With a tau of zero, that is what a direction does
   * to them.
   *
   * @return the costate of the first state, times tau
   */
  double[] residual(Point point, double tau, Point residual) {
    double[] w = residual.w;
    for (int j = 0; j < w.length; j++) {
      w[j] = costs[j] * tau;
    }
    coupling.residual(point, tau, residual);
    for (Batch batch : batches) {
      batch.residual(point, tau, residual);
    }
    double[] first = Vectors.scaled(-1, Arrays.copyOfRange(w, inputs, width));
    Arrays.fill(w, inputs, width, 0);
    for (int j = 0; j < fixed.length; j++) {
      if (fixed[j]) {
        w[j / inputs * states + j] = 0;
      }
    }
    return first;
  }

  /** The cost of a point, times its tau. */
  double cost(Point point) {
    double cost = Vectors.dot(costs, point.w);
    for (Batch batch : batches) {
      cost += batch.cost(point);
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
            + 4 * slots
            + Math.max(0, blocks.size() - 3L * horizon * inputs) * width)
        / 3;
  }
}
