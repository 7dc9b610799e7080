package io.handsoff.solver.method.condensed;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Support;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.lp.DualPoint;
import io.handsoff.solver.lp.Engine;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.Vertex;
import io.handsoff.solver.lp.commonsmath.CommonsMathEngine;
import io.handsoff.solver.lp.simplex.CoarseStart;
import io.handsoff.solver.lp.simplex.DualSimplexEngine;
import io.handsoff.solver.method.Equations;
import io.handsoff.solver.method.Method;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The condensed method: solve, add rows for the steps that are most broken, and go on from the same
 * basis until none is. Its time grows as the cube of the rows, so it gives up once it has used its
 * {@link Allowance}.
 */
public final class Condensed implements Method {

  private static final int MAX_ROUNDS = 200;

  /** The coarse programme is tried over this many ever longer horizons, each this much longer. */
  private static final int COARSE_TRIES = 4;

  private static final double COARSE_GROWTH = 1.6;

  /** A horizon of more half-lives than this is not worth a guess. */
  private static final int HOPELESS = 8;

  private final Stages stages;
  private final @Nullable Columns columns;
  private final double[] demand;
  private final int cap;
  private final Limits limits;
  private final Allowance allowance;
  private final Tally tally;
  private final Budget budget;

  private EngineKind engine;
  private @Nullable WorkingSet rows;
  private @Nullable Equations equations;
  private @Nullable Trajectory idle;

  /** The latest plan, or what is left of an earlier one. */
  private @Nullable Candidate latest;

  /** Where the latest run ended, if with a solution, and the columns of the latest that did. */
  private @Nullable DualPoint top;

  private @Nullable Vertex basis;

  /** The sizes of the first plan of a horizon, against which an excess is judged. */
  private @Nullable Sizes sizes;

  private final Engine simplex = new DualSimplexEngine();

  /** Whether the dual simplex has the basis of that point. */
  private boolean kept;

  private boolean warm;

  /**
   * About the steps for which some input will be at a bound, and a horizon below which there is no
   * plan.
   */
  private int saturated;

  private int least = 1;

  /** The method for stages that it {@link #serves}, over horizons up to a cap. */
  public Condensed(
      Stages stages,
      @Nullable Candidate earlier,
      int cap,
      Limits limits,
      Tally tally,
      Budget budget) {
    this.stages = stages;
    this.cap = cap;
    this.limits = limits;
    this.tally = tally;
    this.budget = budget;
    columns = stages.table();
    demand = columns == null ? Vectors.NONE : stages.demand(budget);
    engine = tally.asked();
    latest = earlier;
    warm = earlier != null;
    allowance = new Allowance(stages);
    rows = stages.isLimited() ? new WorkingSet(stages, earlier, budget) : null;
  }

  /**
   * Whether a linear programme can state the stages. An end that leaves z free is not worth its
   * code.
   */
  public static boolean serves(Stages stages) {
    return stages.at(0).groups().isEmpty() && (stages.end().pinned() || stages.growing() == 0);
  }

  private int stepsToSupply(double[] direction) {
    return Programme.isInRange(demand)
        ? Support.stepsToSupply(
            Objects.requireNonNull(columns),
            stages.at(0).fuelBounds(),
            direction,
            demand,
            cap,
            budget)
        : cap + 1;
  }

  @Override
  public Result solve(int steps, int watched, int needed) {
    saturated = needed;
    sizes = null;
    if (rows != null) {
      allowance.earn(Math.max(steps, watched));
    }
    int horizon = steps;
    long reserved = 0;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int added = rows == null ? 0 : rows.size();
      long count = stages.growing() + stages.end().rows().length + (long) added;
      long places = hasRows() ? count + WorkingSet.withSpare(added) - added : count;
      if (places * horizon * stages.inputs() > limits.tableCells()
          || added > limits.activeRows()
          || (rows != null
              && added > 0
              && !allowance.covers(added, Math.max(horizon, rows.lastStep())))) {
        break;
      }
      // Each programme's rows, table and basis replace those of the one before.

      long bytes = hasRows() ? 16 * places * ((long) horizon * stages.inputs() + 2 * places) : 0;
      budget.reserve(Math.max(0, bytes - reserved));
      reserved = Math.max(reserved, bytes);
      engine = count > CommonsMathEngine.MOST_ROWS ? EngineKind.DUAL_SIMPLEX : engine;
      DualPoint point = point(horizon, watched);
      if (point == null) {
        break;
      }
      horizon = point.programme.steps();
      Result result =
          !hasRows()
              ? round(point, watched)
              : budget.<@Nullable Result>briefly(() -> round(point, watched));
      if (result instanceof Result.GaveUp
          || (result instanceof Result.Judged judged
              && !Method.isFinal(judged.verdict(), Math.max(watched, point.programme.steps())))) {
        if (engine == EngineKind.DUAL_SIMPLEX) {
          return result;
        }
        engine = EngineKind.DUAL_SIMPLEX;
        top = null;
      } else if (result != null) {
        return result;
      }
    }
    return new Result.GaveUp();
  }

  private boolean hasRows() {
    return rows != null && !rows.isEmpty();
  }

  /** The point from which to solve a horizon, or null if its numbers are out of range. */
  private @Nullable DualPoint point(int steps, int watched) {
    Equations own = equations(steps, watched);
    if (!Programme.isInRange(own.programme().rhs())) {
      return null;
    }
    if (rows != null && hasRows()) {
      DualPoint point = withRows(rows, own);
      return Programme.isInRange(point.programme.rhs()) ? point : null;
    }
    // Every row may have been let go since the latest point.
    kept = false;
    if (top != null
        && columns != null
        && top.programme.slacks() == 0
        && top.programme.steps() <= steps) {
      top.extend(own.programme(), budget);
      return top;
    }
    if (latest != null) {
      return DualPoint.at(own.programme(), own.vertex(latest, budget), budget);
    }
    return columns != null && engine == EngineKind.DUAL_SIMPLEX
        ? coarse(columns, steps)
        : DualPoint.origin(own.programme(), budget);
  }

  private DualPoint withRows(WorkingSet set, Equations own) {
    int steps = own.programme().steps();
    Trajectory free = idle(Math.max(steps, set.lastStep()));
    boolean keeping = engine == EngineKind.DUAL_SIMPLEX;
    if (keeping
        && kept
        && top != null
        && top.programme.steps() == steps
        && set.admit(top, own, free)) {
      return top;
    }
    kept = keeping;
    Programme programme = set.programme(own, free, keeping);
    Vertex inputs =
        latest == null
            ? Vertex.idle(programme.equations())
            : basis == null
                ? own.vertex(latest, budget)
                : basis.with(own.ofRows(latest.multipliers(), budget));
    return DualPoint.at(programme, set.seed(programme, inputs), budget);
  }

  /** With many steps, the top of a coarse programme, which also tells the horizon. */
  private DualPoint coarse(Columns table, int likely) {
    Programme programme = equations(likely, 0).programme();
    for (int tries = 0; tries < COARSE_TRIES && CoarseStart.pays(programme, saturated); tries++) {
      CoarseStart start = CoarseStart.of(programme, budget);
      if (start != null && start.steps() < programme.steps()) {
        int steps =
            stages.isLimited()
                ? Math.max(start.steps(), likely)
                : Math.max(start.steps(), Math.min(likely, least + least / 4));
        return start.point(equations(steps, 0).programme(), budget);
      }
      if (programme.steps() == cap || programme.steps() > HOPELESS * table.halfLife()) {
        break;
      }
      programme = equations((int) Math.min(cap, COARSE_GROWTH * programme.steps()), 0).programme();
    }
    return DualPoint.origin(equations(likely, 0).programme(), budget);
  }

  private Equations equations(int steps, int watched) {
    if (equations == null || equations.programme().steps() != steps) {
      equations =
          columns == null
              ? new Equations(stages, steps, idle(Math.max(steps, watched)), budget)
              : new Equations(
                  stages,
                  columns.table(
                      steps,
                      equations == null ? columns.table() : equations.programme().table(),
                      budget),
                  steps,
                  demand);
    }
    return equations;
  }

  /** The motion without inputs, up to a step at least. */
  private Trajectory idle(int steps) {
    if (idle == null || idle.steps() < span(steps)) {
      idle =
          Trajectory.of(
              stages, Candidate.idle(stages, stages.steps()), span(steps + steps / 2), budget);
    }
    return idle;
  }

  private int span(int steps) {
    return stages.isEndless() ? Math.max(steps, stages.steps()) : stages.steps();
  }

  /** Runs the engine once. Returns null if that calls for more rows. */
  private @Nullable Result round(DualPoint point, int watched) {
    Programme programme = point.programme;
    Equations own = Objects.requireNonNull(equations);
    Engine.Result result = run(point);
    top = result instanceof Engine.Result.Solved ? point : null;
    if (result instanceof Engine.Result.Unbounded ray) {
      least = programme.steps() + 1;
      int needed = columns != null && !hasRows() ? stepsToSupply(ray.direction()) : 0;
      latest = hasRows() ? latest : null;
      return new Result.NoPlan(
          own.multipliers(
              ray.direction(),
              rows == null ? List.of() : rows.multipliers(programme, ray.direction())),
          programme.steps(),
          needed);
    }
    if (!(result instanceof Engine.Result.Solved solved)) {
      return new Result.GaveUp();
    }
    Vertex vertex = solved.vertex();
    Candidate plan =
        new Candidate(
            own.efforts(vertex), Vectors.NONE, own.multipliers(vertex.multipliers(), List.of()));
    latest = plan;
    if (rows != null) {
      Vertex all = point.basis();
      rows.solved(programme, vertex, all);
      basis = all.upTo(programme.inputColumns());
      // Stable modes go on moving, and would often pass a limit just after the horizon.
      int last = Math.max(watched, programme.steps());
      last += stages.growing() < stages.states() ? last / 4 + 2 : 0;
      Trajectory path = Trajectory.of(stages, plan, span(Math.max(rows.lastStep(), last)), budget);
      sizes = sizes == null ? Sizes.of(stages, path, budget) : sizes;
      int fresh = rows.separate(path, sizes);
      if (fresh != 0) {
        engine = fresh < 0 ? EngineKind.DUAL_SIMPLEX : engine;
        return fresh < 0 ? new Result.GaveUp() : null;
      }
      plan = plan.with(own.multipliers(vertex.multipliers(), rows.multipliers()));
    }
    return new Result.Judged(Certificate.check(stages, plan, budget));
  }

  /** What is left of an earlier plan may be the solution as it stands, and then no engine runs. */
  private Engine.Result run(DualPoint point) {
    boolean mayStand = warm && (!hasRows() || engine == EngineKind.COMMONS_MATH);
    Vertex standing = mayStand ? point.completed(budget) : null;
    if (warm && !mayStand) {
      point.mayBeTop();
    }
    warm = false;
    if (standing != null) {
      return new Engine.Result.Solved(standing);
    }
    if (point.programme.rhs().length == 0) {
      return new Engine.Result.Solved(Vertex.idle(0));
    }
    int before = point.iterations;
    Engine.Result result =
        (engine == EngineKind.COMMONS_MATH ? CommonsMathEngine.INSTANCE : simplex)
            .solve(point, budget);
    if (point.iterations > before) {
      tally.worked(engine, point.iterations - before);
      allowance.spend(
          hasRows() ? point.iterations - before : 0,
          point.residual.length,
          point.programme.steps());
    }
    return result;
  }
}
