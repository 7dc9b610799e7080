package io.handsoff.solver.method.condensed;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;
import static io.handsoff.solver.numerics.Tolerances.ON_PLANE;

import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.method.Equations;
import io.handsoff.solver.method.Responses;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows of limits that a programme has, each with what the latest solution made of it. A fresh
 * row takes a spare place in the programme, or that of a row with room, so that the engine can keep
 * its basis.
 */
final class WorkingSet {
  /**
   * Fewer rows than this are not worth thinning out, and a programme has this many spare places.
   */
  private static final int FEW_ROWS = 8;

  /**
   * A row is scaled up to no more than this share of its limit's gain, or its rounding would steer.
   */
  private static final double WEAKEST_ROW = 1e-6;

  /**
   * The interior point leaves a trace of a multiplier on every row. Below this share of the
   * largest, it brings none.
   */
  private static final double TRACE = 1e-7;

  /** After the end of its plan, a vertex has fewer multipliers than this for each state. */
  private static final int LATE_ROWS = 4;

  private static final class Entry {
    final Row row;

    /** Over the columns, or empty until it is needed. */
    double[] response = {};

    /** Its length, and that times alpha^step. */
    double norm;

    double scale;

    /** Over alpha^step, and not negative. */
    double multiplier;

    /** The side on which its slack is free, or 0. */
    int side = 1;

    /** Whether the latest solution leaves it room. */
    boolean roomy;

    Entry(Row row) {
      this.row = row;
    }
  }

  private final Stages stages;
  private final Responses responses;
  private final Budget budget;
  private final Map<Row, Entry> rows = new HashMap<>();

  /** The places of the latest programme, and the rows that have none yet. */
  private @Nullable Entry[] places = {};

  private final List<Entry> waiting = new ArrayList<>();

  /** The rows that were let go once. They stay if they come back, so that the rounds end. */
  private final Set<Row> dropped = new HashSet<>();

  private int lastStep;

  /** The rows of an earlier plan, as far as they fit these stages. */
  WorkingSet(Stages stages, @Nullable Candidate earlier, Budget budget) {
    this.stages = stages;
    this.budget = budget;
    responses = new Responses(stages, budget);
    for (Multipliers.OfLimit each : (earlier == null ? Multipliers.NONE : firm(earlier)).limits()) {
      Limit[] limits =
          stages.isEndless() || each.step() <= stages.steps()
              ? stages.at(each.step()).limits()
              : new Limit[0];
      Row row = new Row(each.step(), each.limit(), each.value() > 0 ? 1 : -1);
      if (each.limit() < limits.length
          && !limits[each.limit()].isCone()
          && stages.applies(limits[each.limit()], each.step())
          && Double.isFinite(bound(row))) {
        Entry entry = add(row);
        entry.multiplier = Math.min(Math.abs(each.value()), limit(row).penalty());
        entry.side = entry.multiplier < limit(row).penalty() ? 0 : -1;
      }
    }
  }

  /**
   * The multipliers that bring rows. At rest on a boundary, the interior point has some at every
   * step.
   */
  private Multipliers firm(Candidate earlier) {
    Multipliers all = earlier.multipliers();
    int length = earlier.length(stages.inputs());
    double most = 0;
    int late = 0;
    for (Multipliers.OfLimit each : all.limits()) {
      most = Math.max(most, Math.abs(each.value()));
      late += each.step() > length ? 1 : 0;
    }
    double trace = TRACE * most;
    int last =
        late > LATE_ROWS * stages.states() && stages.isEndless() ? length : Integer.MAX_VALUE;
    return all.without(each -> each.step() > last || Math.abs(each.value()) < trace);
  }

  private Entry add(Row row) {
    Entry entry = new Entry(row);
    rows.put(row, entry);
    waiting.add(entry);
    lastStep = Math.max(lastStep, row.step());
    return entry;
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  /** The rows that a new programme would have. */
  int size() {
    int size = waiting.size();
    for (Entry entry : places) {
      size += entry == null || (rows.size() >= FEW_ROWS && mayGo(entry)) ? 0 : 1;
    }
    return size;
  }

  private boolean mayGo(Entry entry) {
    return entry.roomy && !dropped.contains(entry.row);
  }

  private void drop(Entry entry) {
    rows.remove(entry.row);
    dropped.add(entry.row);
  }

  /** The last step that has had a row. */
  int lastStep() {
    return lastStep;
  }

  private Limit limit(Row row) {
    return stages.at(row.step()).limits()[row.limit()];
  }

  private double bound(Row row) {
    return row.side() > 0 ? limit(row).max() : limit(row).min();
  }

  /** Adds rows for what a plan passes. Returns how many, or -1 where rows cannot do. */
  int separate(Trajectory path, Sizes sizes) {
    List<Row> fresh =
        new Separation(
                stages,
                rows::containsKey,
                row -> rows.containsKey(row) && rows.get(row).multiplier > 0)
            .of(path, sizes, budget);
    if (fresh == null) {
      return -1;
    }
    for (Row row : fresh) {
      if (Double.isFinite(bound(row)) && !rows.containsKey(row)) {
        add(row);
      }
    }
    return waiting.size();
  }

  /** Gives the fresh rows places in the programme of a solved point, if there are enough. */
  boolean admit(DualPoint point, Equations equations, Trajectory idle) {
    int[] open = new int[waiting.size()];
    int count = 0;
    for (int pass = 0; pass < 2; pass++) {
      for (int s = 0; s < places.length && count < open.length; s++) {
        Entry entry = places[s];
        if (pass == 0 ? entry == null : entry != null && mayGo(entry)) {
          open[count++] = s;
        }
      }
    }
    if (count < open.length) {
      return false;
    }
    for (int n = 0; n < count; n++) {
      Entry before = places[open[n]];
      if (before != null) {
        drop(before);
      }
      place(open[n], waiting.get(n), point.programme, equations, idle);
      point.replaced(open[n]);
    }
    waiting.clear();
    return true;
  }

  /** The equations with these rows after them, and if asked some spare places. */
  Programme programme(Equations equations, Trajectory idle, boolean spare) {
    List<Entry> kept = new ArrayList<>();
    boolean thinning = rows.size() >= FEW_ROWS;
    for (Entry entry : places) {
      if (entry != null && thinning && mayGo(entry)) {
        drop(entry);
      } else if (entry != null) {
        kept.add(entry);
      }
    }
    kept.addAll(waiting);
    waiting.clear();
    places = new Entry[spare ? withSpare(kept.size()) : kept.size()];
    Programme programme = equations.programme().withRows(places.length, budget);
    for (int s = 0; s < kept.size(); s++) {
      place(s, kept.get(s), programme, equations, idle);
    }
    return programme;
  }

  /** The places for that many rows. */
  static int withSpare(int rows) {
    return rows + rows / 2 + FEW_ROWS;
  }

  /** Each row is divided by its alpha^step and its length. */
  private void place(
      int slack, Entry entry, Programme programme, Equations equations, Trajectory idle) {
    Row row = entry.row;
    Limit limit = limit(row);
    if (entry.response.length != programme.inputColumns()) {
      entry.response = responses.of(row.step(), row.limit(), programme.steps());
      equations.perFuel(entry.response);
      entry.norm =
          Math.max(Vectors.norm(entry.response), WEAKEST_ROW * stages.gains(budget).of(limit));
      entry.norm = entry.norm > 0 ? entry.norm : 1;
      entry.scale = entry.norm * (stages.alpha() == 1 ? 1 : Math.pow(stages.alpha(), row.step()));
    }
    places[slack] = entry;
    programme.setRow(
        slack,
        row.side() / entry.scale,
        entry.response,
        row.side() * (bound(row) - idle.value(limit, row.step())) / entry.norm,
        limit.isPriced() ? Math.min(LARGEST_TERM, limit.penalty() * entry.scale) : limit.penalty());
  }

  /** A solution of the equations alone, with the slacks and multipliers of these rows. */
  Vertex seed(Programme programme, Vertex inputs) {
    int count = inputs.before(programme.inputColumns());
    int[] columns = Arrays.copyOf(inputs.columns(), count + places.length);
    double[] values = Arrays.copyOf(inputs.values(), columns.length);
    boolean[] atBound = Arrays.copyOf(inputs.atBound(), columns.length);
    double[] multipliers = Arrays.copyOf(inputs.multipliers(), programme.rhs().length);
    for (int s = 0; s < places.length; s++) {
      Entry entry = places[s];
      multipliers[programme.equations() + s] = entry == null ? 0 : -entry.multiplier * entry.scale;
      if (entry == null || entry.side != 0) {
        columns[count] = programme.inputColumns() + s;
        atBound[count] = false;
        values[count++] = entry == null ? 1 : entry.side;
      }
    }
    return new Vertex(
        Arrays.copyOf(columns, count),
        Arrays.copyOf(values, count),
        Arrays.copyOf(atBound, count),
        multipliers);
  }

  /** Takes in a solution, and the basis that it came from. */
  void solved(Programme programme, Vertex solution, Vertex basis) {
    double[] slacks = slacks(programme, solution);
    double[] sides = slacks(programme, basis);
    for (int s = 0; s < places.length; s++) {
      Entry entry = places[s];
      if (entry != null) {
        double multiplier = -solution.multipliers()[programme.equations() + s];
        entry.roomy = slacks[s] > 0;
        entry.side = (int) sides[s];
        entry.multiplier =
            entry.side > 0 || (slacks[s] == 0 && multiplier < ON_PLANE)
                ? 0
                : multiplier / entry.scale;
      }
    }
  }

  private double[] slacks(Programme programme, Vertex vertex) {
    double[] slacks = new double[places.length];
    for (int n = vertex.before(programme.inputColumns()); n < vertex.columns().length; n++) {
      slacks[vertex.columns()[n] - programme.inputColumns()] = vertex.values()[n];
    }
    return slacks;
  }

  /** The multipliers of the limits in the latest solution. */
  List<Multipliers.OfLimit> multipliers() {
    return netted((entry, slack) -> Math.min(entry.multiplier, limit(entry.row).penalty()));
  }

  /** Those for which a ray of the latest programme stands. */
  List<Multipliers.OfLimit> multipliers(Programme programme, double[] ray) {
    return netted((entry, slack) -> -ray[programme.equations() + slack] / entry.scale);
  }

  /** In order, and with the two sides of one limit netted. */
  private List<Multipliers.OfLimit> netted(ToDoubleBiFunction<Entry, Integer> size) {
    List<Multipliers.OfLimit> sides = new ArrayList<>();
    for (int s = 0; s < places.length; s++) {
      Entry entry = places[s];
      double value = entry == null ? 0 : size.applyAsDouble(entry, s);
      if (entry != null && value > 0) {
        sides.add(
            new Multipliers.OfLimit(
                entry.row.step(), entry.row.limit(), entry.row.side() * value, Vectors.NONE));
      }
    }
    sides.sort(Multipliers.IN_ORDER);
    List<Multipliers.OfLimit> limits = new ArrayList<>();
    for (Multipliers.OfLimit each : sides) {
      boolean second =
          !limits.isEmpty()
              && Multipliers.IN_ORDER.compare(limits.get(limits.size() - 1), each) == 0;
      double value = each.value() + (second ? limits.remove(limits.size() - 1).value() : 0);
      if (value != 0) {
        limits.add(
            second
                ? new Multipliers.OfLimit(each.step(), each.limit(), value, Vectors.NONE)
                : each);
      }
    }
    return limits;
  }
}
