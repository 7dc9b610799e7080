package io.handsoff.solver.method.condensed;

import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;
import static io.handsoff.solver.numerics.Tolerances.ON_PLANE;

import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.method.Equations;
import io.handsoff.solver.method.Responses;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The rows of limits that a programme has, each with what the latest solution made of it. */
final class WorkingSet {

  /** Fewer rows than this are not worth thinning out. */
  private static final int FEW_ROWS = 8;

  /**
   * A row is scaled up to no more than this share of its limit's gain, or its rounding would steer.
   */
  private static final double WEAKEST_ROW = 1e-6;

  private static final class Entry {
    /** Over the columns and of length 1, or empty until it is needed. */
    double[] entries = {};

    double norm;
    double room;

    /** Over alpha^step, and not negative. */
    double multiplier;

    /** Its sign is that of the room that the solution leaves. */
    double slack = 1;
  }

  private final Stages stages;
  private final Responses responses;
  private final Budget budget;
  private final NavigableMap<Row, Entry> rows = new TreeMap<>();

  /** The rows that were let go once. They stay if they come back, so that the rounds end. */
  private final Set<Row> dropped = new HashSet<>();

  /** The rows of some multipliers, as far as they fit these stages. */
  WorkingSet(Stages stages, Multipliers earlier, Budget budget) {
    this.stages = stages;
    this.budget = budget;
    responses = new Responses(stages, budget);
    for (Multipliers.OfLimit each : earlier.limits()) {
      Limit[] limits =
          stages.isEndless() || each.step() <= stages.steps()
              ? stages.at(each.step()).limits()
              : new Limit[0];
      Row row = new Row(each.step(), each.limit(), each.value() > 0 ? 1 : -1);
      if (each.limit() < limits.length
          && !limits[each.limit()].isCone()
          && stages.applies(limits[each.limit()], each.step())
          && Double.isFinite(bound(row))) {
        Entry entry = new Entry();
        entry.multiplier = Math.min(Math.abs(each.value()), limit(row).penalty());
        entry.slack = entry.multiplier < limit(row).penalty() ? 0 : -1;
        rows.put(row, entry);
      }
    }
  }

  int size() {
    return rows.size();
  }

  /** The first step after every row. */
  int steps() {
    return rows.isEmpty() ? 0 : rows.lastKey().step() + 1;
  }

  private Limit limit(Row row) {
    return stages.at(row.step()).limits()[row.limit()];
  }

  private double bound(Row row) {
    return row.side() > 0 ? limit(row).max() : limit(row).min();
  }

  /**
   * Adds rows for what a plan passes, and lets go of those with room to spare. Null where rows
   * cannot do.
   */
  @Nullable Set<Row> separate(Trajectory path) {
    Map<Row, Boolean> known = new HashMap<>();
    rows.forEach((row, entry) -> known.put(row, entry.multiplier > 0));
    Set<Row> fresh = Separation.of(stages, path, known, budget);
    if (fresh != null && !fresh.isEmpty()) {
      if (rows.size() >= FEW_ROWS) {
        rows.entrySet().removeIf(each -> each.getValue().slack > 0 && dropped.add(each.getKey()));
      }
      fresh.stream()
          .filter(row -> Double.isFinite(bound(row)))
          .forEach(row -> rows.put(row, new Entry()));
    }
    return fresh;
  }

  /**
   * The equations with these rows after them. Each row is divided by its alpha^step and its length.
   */
  Programme programme(Equations equations, Trajectory idle) {
    Programme own = equations.programme();
    double[][] added = new double[rows.size()][];
    double[] rooms = new double[added.length];
    double[] penalties = new double[added.length];
    int r = 0;
    for (Map.Entry<Row, Entry> each : rows.entrySet()) {
      Row row = each.getKey();
      Entry entry = each.getValue();
      Limit limit = limit(row);
      double growth = Math.pow(stages.alpha(), row.step());
      if (entry.entries.length != own.inputColumns()) {
        double[] response = responses.of(row.step(), row.limit(), own.steps());
        equations.perFuel(response);
        entry.norm = Math.max(Vectors.norm(response), WEAKEST_ROW * stages.gains(budget).of(limit));
        entry.norm = entry.norm > 0 ? entry.norm : 1;
        entry.entries = Vectors.scaled(row.side() / (entry.norm * growth), response);
        entry.room = row.side() * (bound(row) - idle.value(limit, row.step())) / entry.norm;
      }
      added[r] = Arrays.copyOf(entry.entries, own.inputColumns() + added.length);
      rooms[r] = entry.room;
      penalties[r++] =
          limit.isPriced()
              ? Math.min(LARGEST_TERM, limit.penalty() * entry.norm * growth)
              : limit.penalty();
    }
    return own.withRows(added, rooms, penalties, budget);
  }

  private double scale(Row row, Entry entry) {
    return entry.norm * Math.pow(stages.alpha(), row.step());
  }

  /** A solution of the equations alone, with the slacks and multipliers of these rows. */
  Vertex seed(Programme programme, Vertex inputs) {
    int count = inputs.before(programme.inputColumns());
    int[] columns = Arrays.copyOf(inputs.columns(), count + rows.size());
    double[] values = Arrays.copyOf(inputs.values(), columns.length);
    boolean[] atBound = Arrays.copyOf(inputs.atBound(), columns.length);
    double[] multipliers = Arrays.copyOf(inputs.multipliers(), programme.rhs().length);
    int r = 0;
    for (Map.Entry<Row, Entry> each : rows.entrySet()) {
      Entry entry = each.getValue();
      multipliers[programme.equations() + r] = -entry.multiplier * scale(each.getKey(), entry);
      if (entry.multiplier == 0 || entry.slack < 0) {
        columns[count] = programme.inputColumns() + r;
        atBound[count] = false;
        values[count++] = entry.multiplier == 0 ? 1 : -1;
      }
      r++;
    }
    return new Vertex(
        Arrays.copyOf(columns, count),
        Arrays.copyOf(values, count),
        Arrays.copyOf(atBound, count),
        multipliers);
  }

  /** Takes in a solution, and returns the multipliers of its limits. */
  List<Multipliers.OfLimit> solved(Programme programme, Vertex solution) {
    double[] slacks = new double[rows.size()];
    for (int n = solution.before(programme.inputColumns()); n < solution.columns().length; n++) {
      slacks[solution.columns()[n] - programme.inputColumns()] = solution.values()[n];
    }
    double[] multipliers = solution.multipliers().clone();
    int r = 0;
    for (Map.Entry<Row, Entry> each : rows.entrySet()) {
      Entry entry = each.getValue();
      int place = programme.equations() + r;
      entry.slack = slacks[r++];
      multipliers[place] =
          entry.slack > 0 || (entry.slack == 0 && -multipliers[place] < ON_PLANE)
              ? 0
              : multipliers[place];
      entry.multiplier = -multipliers[place] / scale(each.getKey(), entry);
    }
    return multipliers(programme, multipliers, true);
  }

  /**
   * The multipliers of the limits for which those of the rows stand. The two sides of one limit
   * net.
   */
  List<Multipliers.OfLimit> multipliers(Programme programme, double[] ofRows, boolean capped) {
    List<Multipliers.OfLimit> limits = new ArrayList<>();
    int r = programme.equations();
    for (Map.Entry<Row, Entry> each : rows.entrySet()) {
      Row row = each.getKey();
      double size = Math.max(0, -ofRows[r++]) / scale(row, each.getValue());
      double value = row.side() * (capped ? Math.min(size, limit(row).penalty()) : size);
      Multipliers.OfLimit last = limits.isEmpty() ? null : limits.get(limits.size() - 1);
      if (last != null && last.step() == row.step() && last.limit() == row.limit()) {
        value += limits.remove(limits.size() - 1).value();
      }
      if (value != 0) {
        limits.add(new Multipliers.OfLimit(row.step(), row.limit(), value, new double[0]));
      }
    }
    return limits;
  }
}
