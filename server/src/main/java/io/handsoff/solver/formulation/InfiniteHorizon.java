package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.TightestDirection;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Costates;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.plant.StablePart;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's problem: cancel the anti-stable modes, with all the time that it takes. */
public final class InfiniteHorizon implements Formulation {
  /** The direction to resist along is sought in a table of at most this many numbers. */
  private static final int RESISTING_CELLS = 200_000;

  /** Within this many half-lives, modes that grow have a plan if they have any. */
  private static final int HOPELESS = 60;

  final Steering steering;
  final @Nullable Columns columns;

  /** A deviation that asks the same of the inputs as the start. */
  final double[] deviation;

  final double[] rhs;
  final int cap;
  private final SplitPlant plant;
  private final Start start;
  private final int longest;
  private final Budget budget;
  private @Nullable ColumnTable table;

  /** Whether some solution has left a cheap mode out. */
  private boolean lopsided;

  /** The problem from a start, over a horizon of at most the cap. */
  public InfiniteHorizon(PlantColumns tables, Start start, int cap, Budget budget) {
    this(tables, tables.split(), tables.antiStable(), start, cap, budget);
  }

  private InfiniteHorizon(
      PlantColumns tables,
      SplitPlant plant,
      @Nullable Columns columns,
      Start start,
      int cap,
      Budget budget) {
    this.plant = plant;
    this.columns = columns;
    this.start = start;
    this.budget = budget;
    steering = new Steering(tables, start.setpoint().bounds());
    longest =
        columns == null
            ? Columns.maxSteps(1, plant.inputs(), plant.alpha(), tables.limits())
            : columns.maxSteps();
    this.cap = Math.min(cap, longest);
    deviation = start.toCancel(plant.antiStable(), budget);
    rhs = plant.antiStable().rhs(deviation);
  }

  @Override
  public SplitPlant plant() {
    return plant;
  }

  @Override
  public Start start() {
    return start;
  }

  @Override
  public Finding find(EngineKind engine, @Nullable Decision earlier) {
    if (columns == null || Vectors.maxAbs(rhs) == 0) {
      return new Finding.Planned(
          optimum(Candidate.idle(rhs.length), List.of()), Outcome.OPTIMAL, "", Stats.NONE);
    }
    if (!Vectors.isFinite(deviation)) {
      return Finding.Unplanned.illConditioned(
          new PrecisionException("the distance to the target overflows", "Choose larger units"),
          Stats.NONE);
    }
    HorizonSearch search = new HorizonSearch(this, columns, budget);
    return earlier == null ? search.cold(engine) : search.warm(engine, earlier.candidate());
  }

  @Override
  public int horizon(long wanted) {
    return (int) Math.max(1, Math.min(cap, wanted));
  }

  @Override
  public Programme programme(int steps) {
    table =
        columns == null
            ? ColumnTable.empty(steps, plant.inputs(), plant.alpha())
            : columns.table(steps, table == null ? columns.table() : table, budget);
    return new Programme(table, steps, steering.bounds(), rhs);
  }

  @Override
  public double[][] endRows() {
    return new double[0][];
  }

  @Override
  public Optimum optimum(Candidate inputs, List<Touch> touches) {
    return new Optimum(plant, start, new Decision(inputs, touches), Optimum.End.NEVER);
  }

  @Override
  public double[] multipliers(Decision decision) {
    return decision.candidate().multipliers();
  }

  boolean accepts(Programme programme, Candidate solution) {
    return Certificate.holds(programme, solution, budget) && isComplete(programme, solution);
  }

  @Override
  public boolean isComplete(Programme programme, Candidate solution) {
    boolean complete =
        columns == null || Certificate.cancels(columns, programme, solution, start.size(), budget);
    lopsided |= !complete;
    return complete;
  }

  /** No solution passed. */
  Finding uncertified(Stats stats) {
    return lopsided
        ? Finding.Unplanned.illConditioned(
            new PrecisionException(
                "one mode takes so much more fuel than another that the cheaper is lost in its rounding",
                "Give input_weights that make the inputs about equally dear for what they do, or sample faster"),
            stats)
        : Finding.Unplanned.uncertified(stats);
  }

  @Override
  public Certificate.Tail tail(Optimum plan, int steps) {
    List<Touch> touches =
        plan.decision().touches().stream().filter(touch -> touch.multiplier() > 0).toList();
    int last = touches.isEmpty() ? 0 : touches.get(touches.size() - 1).step();
    if (last >= steps) {
      return new Certificate.Tail.WorthUsing(last + 1);
    }
    if (columns == null) {
      return new Certificate.Tail.Idle();
    }
    // After the last touch the costate moves as it does without constraints.
    double[] costate =
        Costates.antiStable(
            plant.antiStable(), plan.candidate().multipliers(), touches, last, budget);
    Certificate.Tail tail =
        Certificate.tail(columns, steering.bounds(), costate, steps - last, budget);
    return tail instanceof Certificate.Tail.WorthUsing later
        ? new Certificate.Tail.WorthUsing(last + later.horizon())
        : tail;
  }

  @Override
  public Finding judge(Optimum plan, Certificate.Tail tail, Stats stats) {
    if (tail instanceof Certificate.Tail.Idle) {
      return new Finding.Planned(plan, Outcome.OPTIMAL, "", stats);
    }
    String detail =
        tail instanceof Certificate.Tail.Unsettled
            ? "A mode is so near the unit circle that later inputs could not be ruled out: raise alpha."
            : "These inputs reach the target within "
                + cap
                + " steps, but a longer horizon may cost less: "
                + remedy();
    return new Finding.Planned(plan, Outcome.FEASIBLE, detail, stats);
  }

  @Override
  public Finding tooShort(Stats stats) {
    String oneWay =
        steering.bounds().leastRoom() == 0
            ? " An input that acts one way only may never reach it."
            : "";
    return tooShort(
        "No plan reaches the target within " + cap + " steps: " + remedy() + oneWay, stats);
  }

  /**
   * The inputs resist along the direction in which the state is furthest out. Any other that shows
   * the lack of a plan would depend on the engine, and could drive a healthy mode away.
   */
  Finding tooShort(String detail, Stats stats) {
    double[] along = plant.antiStable().rhs(Vectors.unitMax(deviation));
    if (!(Vectors.norm(along) > 0)) {
      return Finding.Unplanned.of(Outcome.HORIZON_TOO_SHORT, detail, stats);
    }
    double[] direction = Vectors.unit(along);
    if (along.length > 1) {
      int steps =
          horizon(Math.max(along.length, RESISTING_CELLS / (along.length * plant.inputs())));
      direction =
          TightestDirection.of(
              programme(steps).table(),
              steps,
              Reach.finite(steering.bounds()),
              direction,
              direction,
              budget);
    }
    return steering.tooShort(detail, plant.antiStable().direction(direction), deviation, stats);
  }

  private String remedy() {
    if (cap < longest) {
      return "raise the horizon.";
    }
    return "that is the most that this server's limits and the range of alpha^k allow. Sample more slowly, widen the input bounds"
        + (plant.alpha() > 1 ? ", or lower alpha." : ", or raise the limits.");
  }

  @Override
  public @Nullable InfiniteHorizon growing() {
    Columns growing = steering.tables().growing();
    if (growing == null) {
      return null;
    }
    SplitPlant alone =
        new SplitPlant(plant.checked(), growing.part(), StablePart.none(deviation.length));
    return new InfiniteHorizon(
        steering.tables(),
        alone,
        growing,
        start,
        (int) Math.min(Integer.MAX_VALUE, HOPELESS * growing.halfLife()),
        budget);
  }
}
