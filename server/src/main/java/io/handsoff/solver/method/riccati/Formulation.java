package io.handsoff.solver.method.riccati;

import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.End;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/** States the bounds, the fuel, the limits and the end of some stages as blocks. */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
final class Formulation {
  private static final double HARD = Double.POSITIVE_INFINITY;
  private static final double[] ZERO = {0};

  /** A block, its place in a batch, and what the batch works out for it. */
  private static final int BYTES_PER_ROW = 200;

  private final ConicForm form;
  private final Stages stages;
  private final Scales scales;
  private final Budget budget;
  private final int inputs;
  private final Block.Row[][] axes;
  private final Block.Row[][] groups;
  private final List<Block> made = new ArrayList<>();

  /** The rows of a limit in the current frame, and its size. */
  private record Stated(Block.Row[] g, double size) {}

  private final IdentityHashMap<Limit, Stated> stated = new IdentityHashMap<>();

  Formulation(ConicForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    stages = form.stages;
    scales = form.scales;
    inputs = form.inputs;
    axes = new Block.Row[form.width][];
    Arrays.setAll(axes, j -> new Block.Row[] {rowOf(Vectors.axis(form.width, j))});
    groups =
        Arrays.stream(stages.at(0).groups().members())
            .map(this::rowsOf)
            .toArray(Block.Row[][]::new);
  }

  private Block.Row rowOf(double[] entries) {
    return Block.Row.of(entries, stages.at(0).groups().grouped());
  }

  /** A group's size has no row. Its inputs follow, in the order of the variables. */
  private Block.Row[] rowsOf(int[] group) {
    return Stream.concat(
            Stream.of(rowOf(Vectors.NONE)), Arrays.stream(group).sorted().mapToObj(i -> axes[i][0]))
        .toArray(Block.Row[]::new);
  }

  /** Makes the blocks, and writes the form's costs and the efforts that are given. */
  List<Block> blocks(ConicForm.Span span, Trajectory idle) {
    Arrays.fill(form.fixed, form.horizon * inputs, form.fixed.length, true);
    for (int k = 0; k <= form.steps; k++) {
      int before = made.size();
      if (k < form.horizon) {
        addInputs(k, form.fuelled ? form.growth(k) : 0);
        addGroups(k, form.fuelled ? form.growth(k) : 0);
      }
      if (k == form.horizon && !span.condensed()) {
        addEnd(idle);
      }
      addLimits(k, k <= span.watched());
      long bytes = 0;
      for (int b = before; b < made.size(); b++) {
        for (Block.Row row : made.get(b).g()) {
          bytes += BYTES_PER_ROW + 12L * row.columns().length;
        }
      }
      budget.reserve(bytes);
    }
    return made;
  }

  private void addInputs(int k, double growth) {
    Stage stage = stages.at(k);
    for (int i = 0; i < inputs; i++) {
      double lower = stage.lower()[i];
      double upper = stage.upper()[i];
      form.fixed[k * inputs + i] = lower == upper;
      form.given[k * inputs + i] = lower == upper ? lower : 0;
      if (lower == upper || stage.groups().grouped()[i]) {
        continue;
      }
      double price = growth * stage.weights()[i];
      double size = Math.min(upper - lower, scales.ofInput(i) * form.shrink(k));
      // |u| = u + 2 max(0, -u)
      form.costs[k * form.width + i] = upper <= 0 ? -price : price;
      if (lower < 0 && upper > 0 && price > 0) {
        made.add(new Block(k, Block.OWN, Block.Kind.PRICED, -1, axes[i], ZERO, 2 * price, size));
      }
      addSides(k, Block.OWN, axes[i], lower, upper, HARD, size);
    }
  }

  private void addGroups(int k, double growth) {
    Stage stage = stages.at(k);
    for (Block.Row[] g : groups) {
      int first = g[1].columns()[0];
      double[] h = new double[g.length];
      h[0] = stage.upper()[first];
      double price = growth * stage.weights()[first];
      if (!form.fixed[k * inputs + first] && (price > 0 || h[0] < HARD)) {
        made.add(
            new Block(
                k,
                Block.OWN,
                h[0] < HARD ? Block.Kind.BOUNDED_GROUP : Block.Kind.GROUP,
                -1,
                g,
                h,
                price,
                Math.min(2 * h[0], scales.ofInput(first) * form.shrink(k))));
      }
    }
  }

  private void addSides(
      int k, int limit, Block.Row[] g, double min, double max, double price, double size) {
    Block.Kind kind =
        price < HARD ? Block.Kind.PRICED : min == max ? Block.Kind.EQUALITY : Block.Kind.HARD;
    if (max < HARD) {
      made.add(new Block(k, limit, kind, 1, g, new double[] {max}, price, size));
    }
    if (min > -HARD && kind != Block.Kind.EQUALITY) {
      made.add(new Block(k, limit, kind, -1, g, new double[] {-min}, price, size));
    }
  }

  private void addEnd(Trajectory idle) {
    End end = stages.end();
    int k = form.horizon;
    for (int r = 0; r < stages.growing() && end.pinned(); r++) {
      double value = idle.coordinates(k)[r];
      addSides(
          k,
          Block.PINNED,
          axes[inputs + r],
          value,
          value,
          HARD,
          form.sizeOf(inputs + r) * form.shrink(k));
    }
    for (int r = 0; r < end.rows().length; r++) {
      double size =
          scales.of(
              Vectors.absoluteDot(end.rows()[r], scales.gains().states()),
              Math.abs(idle.shortfall(end)[r]));
      Block.Row[] g = {rowOf(row(stages.at(k).frame(), end.rows()[r], Vectors.NONE))};
      addSides(k, Block.END - r, g, end.values()[r], end.values()[r], HARD, size * form.shrink(k));
    }
  }

  private void addLimits(int k, boolean watched) {
    Stage stage = stages.at(k);
    if (k > 0 && stage.frame() != stages.at(k - 1).frame()) {
      stated.clear();
    }
    for (int l = 0; l < stage.limits().length; l++) {
      Limit limit = stage.limits()[l];
      if (!stages.applies(limit, k)
          || (!watched && limit.constraint() >= 0)
          || (limit.max() == HARD && limit.min() == -HARD)) {
        continue;
      }
      Stated own = stated.computeIfAbsent(limit, each -> state(each, stage.frame()));
      double price = form.growth(k) * limit.penalty();
      if (limit.isCone()) {
        double[] h = new double[own.g().length];
        Arrays.setAll(h, r -> r == 0 ? limit.max() : limit.norm()[r - 1].offset());
        made.add(
            new Block(
                k,
                l,
                price < HARD ? Block.Kind.PRICED : Block.Kind.HARD,
                1,
                own.g(),
                h,
                price,
                own.size()));
      } else {
        addSides(k, l, own.g(), limit.min(), limit.max(), price, own.size());
      }
    }
  }

  private Stated state(Limit limit, Frame frame) {
    budget.reserve((1L + limit.norm().length) * (64 + 12L * form.width));
    budget.spend((1L + limit.norm().length) * form.kept * form.kept);
    double[] linear = row(frame, limit.state(), limit.input());
    for (int c = 0; c < form.slow.length && limit.limitsChange(); c++) {
      linear[inputs + form.kept + c] = -limit.input()[form.slow[c]];
    }
    Block.Row[] g = new Block.Row[1 + limit.norm().length];
    Arrays.setAll(
        g,
        r ->
            rowOf(
                r == 0
                    ? linear
                    : Vectors.scaled(
                        -1, row(frame, limit.norm()[r - 1].state(), limit.norm()[r - 1].input()))));
    double size =
        scales.of(scales.gains().of(limit), limit.size(stages.extent(), new double[inputs]));
    return new Stated(g, limit.limitsChange() ? Math.min(size, 2 * limit.max()) : size);
  }

  private double[] row(Frame frame, double[] state, double[] input) {
    double[] row = Arrays.copyOf(input, form.width);
    System.arraycopy(frame.row(state), 0, row, inputs, form.kept);
    return row;
  }
}
