package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.ARRIVAL_MISS;
import static io.handsoff.solver.numerics.Tolerances.ARRIVED;
import static io.handsoff.solver.numerics.Tolerances.NO_HOLD;
import static io.handsoff.solver.numerics.Tolerances.UNCANCELLED;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Sensitivity;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Costates;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Be at the target after exactly N steps. Nothing comes after that, so there is no tail to prove.
 */
final class Transfer implements Formulation {

  private final TransferTable equations;
  private final Start start;
  private final boolean timed;
  private final Budget budget;

  /** Per row, what the inputs must supply, and the size of the terms that it came from. */
  private final double[] wanted;

  private final double[] terms;
  private final Programme programme;

  /** The multipliers of the whitened rows that showed that there is no plan. */
  private double @Nullable [] ray;

  /**
   * A transfer to the start's setpoint, or to outputs.
   *
   * @param timed false for the paper's baseline, whose plant has passed the checks of a preparation
   */
  Transfer(TransferTable equations, Start start, double[] outputs, boolean timed, Budget budget) {
    this.equations = equations;
    this.start = start;
    this.timed = timed;
    this.budget = budget;
    SplitPlant plant = equations.plant;
    double[] extent = start.extent();
    double[] stable = Matrices.times(plant.stable().rows(), start.deviation());
    double[] push =
        Matrices.times(plant.stable().rows(), Arrays.copyOf(start.drift(), extent.length));
    for (int k = 0; k < equations.steps; k++) {
      budget.spend((long) stable.length * stable.length + 20);
      stable = Matrices.times(plant.stable().a(), stable);
      Vectors.addTo(stable, k < start.driftSteps() ? 1 : 0, push);
    }
    double[] atEnd =
        Vectors.scaled(-Math.pow(plant.alpha(), equations.steps), equations.seen(stable));
    Vectors.addTo(atEnd, 1, Arrays.copyOf(outputs, atEnd.length));
    wanted =
        Vectors.joined(plant.antiStable().rhs(start.toCancel(plant.antiStable(), budget)), atEnd);
    double[][] seen =
        Matrices.stacked(
            plant.antiStable().rows(),
            outputs.length == 0 ? plant.stable().rows() : equations.outputMatrix);
    terms = new double[wanted.length];
    for (int r = 0; r < wanted.length; r++) {
      terms[r] = Vectors.absoluteDot(seen[r], extent) + Math.abs(wanted[r]);
      wanted[r] =
          timed && Math.abs(wanted[r]) <= ARRIVED * terms[r] && Double.isFinite(terms[r])
              ? 0
              : wanted[r];
    }
    programme =
        new Programme(
            equations.table,
            equations.steps,
            start.setpoint().bounds(),
            Matrices.times(equations.combination, wanted));
  }

  @Override
  public SplitPlant plant() {
    return equations.plant;
  }

  @Override
  public Start start() {
    return start;
  }

  @Override
  public Finding find(EngineKind engine, @Nullable Decision earlier) {
    Stats stats = new Stats(equations.steps, null, 0);
    Candidate candidate = Candidate.idle(programme.rhs().length);
    if (!Programme.isInRange(programme.rhs())) {
      return tooShort(stats);
    }
    if (Vectors.maxAbs(programme.rhs()) > 0) {
      Attempts attempts =
          new Attempts(
              engine,
              earlier == null
                  ? DualPoint.origin(programme, budget)
                  : DualPoint.at(
                      programme, earlier.candidate().withMultipliers(multipliers(earlier)), budget),
              (solved, solution) ->
                  Certificate.holds(solved, solution, budget) && isComplete(solved, solution),
              budget);
      Candidate standing = earlier == null ? null : attempts.asItStands();
      Engine.Result result =
          standing == null ? attempts.solve() : new Engine.Result.Solved(standing);
      stats = attempts.stats();
      if (result instanceof Engine.Result.Unbounded unbounded) {
        ray = unbounded.direction();
        return tooShort(stats);
      }
      if (!(result instanceof Engine.Result.Solved solved)) {
        return Finding.Unplanned.uncertified(stats);
      }
      candidate = solved.candidate();
    }
    return judge(optimum(candidate, List.of()), new Certificate.Tail.Idle(), stats);
  }

  @Override
  public int horizon(long steps) {
    return equations.steps;
  }

  @Override
  public Programme programme(int steps) {
    return programme;
  }

  @Override
  public double[][] endRows() {
    return Matrices.scaled(-1, Matrices.product(budget, equations.end, equations.rows));
  }

  @Override
  public Optimum optimum(Candidate inputs, List<Touch> touches) {
    double[] multipliers = throughEnd(touches);
    Matrices.addTimes(multipliers, 1, inputs.multipliers(), equations.combination);
    double[] atEnd =
        equations.end.length == 0
            ? new double[0]
            : Matrices.times(equations.end, Vectors.plus(wanted, -1, equations.supplied(inputs)));
    return new Optimum(
        plant(),
        start,
        new Decision(inputs.withMultipliers(multipliers), touches),
        new Optimum.End(equations.steps, atEnd, equations.endCostate(multipliers)));
  }

  /** What touches add to the multipliers of the rows by way of a free end. */
  private double[] throughEnd(List<Touch> touches) {
    double[] multipliers = new double[wanted.length];
    if (equations.end.length > 0) {
      Matrices.addTimes(
          multipliers,
          1,
          Costates.antiStable(plant().antiStable(), multipliers, touches, equations.steps, budget),
          equations.end);
    }
    return multipliers;
  }

  @Override
  public double[] multipliers(Decision decision) {
    budget.spend(2L * wanted.length * programme.columns());
    double[] prices =
        Matrices.times(
            Vectors.plus(decision.candidate().multipliers(), -1, throughEnd(decision.touches())),
            equations.rows);
    // The whitened rows are orthonormal.
    double[] multipliers = new double[programme.rhs().length];
    for (int j = 0; j < prices.length; j++) {
      equations.table.addColumn(j, prices[j], multipliers);
    }
    return multipliers;
  }

  /**
   * Where rows were left out, a miss means that there is no plan, which is for the judge to say.
   */
  @Override
  public boolean isComplete(Programme solved, Candidate solution) {
    return equations.combination.length < equations.kept.length
        || meetsEveryRow(ActiveRows.inputs(solved, solution));
  }

  @Override
  public Certificate.Tail tail(Optimum plan, int steps) {
    return new Certificate.Tail.Idle();
  }

  @Override
  public Finding judge(Optimum plan, Certificate.Tail tail, Stats stats) {
    if (!meetsEveryRow(plan.candidate())) {
      return equations.combination.length < equations.kept.length
          ? tooShort(stats)
          : Finding.Unplanned.uncertified(stats);
    }
    if (timed
        && plan.candidate().columns().length > 0
        && plan.decision().violation(1) == 0
        && !Sensitivity.isLow(plan, budget)) {
      return Finding.Unplanned.illConditioned(
          new PrecisionException(
              "the inputs' hold on some mode is lost in the rounding of the plant",
              "Try another sample period or arrival, or add an input that acts on that mode"),
          stats);
    }
    return new Finding.Planned(plan, Outcome.OPTIMAL, "", stats);
  }

  /** The programme leaves out rows that repeat others, whose right-hand side may still differ. */
  private boolean meetsEveryRow(Candidate inputs) {
    double[] left = Vectors.plus(wanted, -1, equations.supplied(inputs));
    double fuel = Vectors.norm(inputs.values());
    // The rounding of all the fuel reaches each row, but a dear row's fuel must not excuse a cheap
    // one.
    double most = UNCANCELLED / ARRIVAL_MISS * Vectors.maxAbs(terms);
    double[] sizes = equations.moved(inputs);
    Arrays.setAll(sizes, r -> sizes[r] + terms[r] + Math.min(most, equations.lengths[r] * fuel));
    return Arrays.stream(equations.kept)
        .allMatch(
            row ->
                Math.abs(Vectors.dot(row, left)) <= ARRIVAL_MISS * Vectors.absoluteDot(row, sizes));
  }

  @Override
  public Finding tooShort(Stats stats) {
    return Finding.Unplanned.of(Outcome.HORIZON_TOO_SHORT, "", stats);
  }

  @Override
  public @Nullable InfiniteHorizon growing() {
    return null;
  }

  /**
   * Without a plan, a direction among the end states along which the inputs fall short, if known.
   */
  double @Nullable [] shortfall() {
    if (ray == null) {
      return null;
    }
    Optimum along = optimum(Candidate.idle(0).withMultipliers(ray), List.of());
    double[] direction = new double[start.deviation().length];
    if (equations.outputMatrix.length > 0) {
      double[] multipliers = along.candidate().multipliers();
      Matrices.addTimes(
          direction,
          1,
          Arrays.copyOfRange(multipliers, plant().antiStable().size(), multipliers.length),
          equations.outputMatrix);
    } else {
      Vectors.addTo(
          direction, -1, Costates.of(along, equations.steps, budget)[equations.steps - 1]);
    }
    return direction;
  }

  /** Without a plan, the effort of each input that alone would make up that shortfall at once. */
  double[] efforts() {
    double[] efforts = new double[ray == null ? 0 : plant().inputs()];
    for (int i = 0; ray != null && i < efforts.length; i++) {
      double gain = Vectors.dot(ray, equations.table.column(i));
      if (Math.abs(gain) > NO_HOLD * equations.table.norm(i)) {
        efforts[i] =
            Vectors.dot(ray, programme.rhs()) / (gain * plant().checked().actuators().weights()[i]);
      }
    }
    return efforts;
  }
}
