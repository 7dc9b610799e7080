package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Follows the central path of the homogeneous self-dual form, with Mehrotra's predictor and
 * corrector. It needs no feasible start, and ends in a ray if there is no plan (Ye, Todd and
 * Mizuno, 1994).
 */
final class CentralPath {

  private static final int MAX_ITERATIONS = 120;

  /**
   * The share of the objective to which it tries to settle it, and the share below which an iterate
   * is of use.
   */
  private static final double SETTLED = 1e-13;

  private static final double USEFUL = 1e-3;

  /** A least violation is wanted to 1%, and its multipliers to a little more. */
  private static final double ROUGHLY_SETTLED = 1e-9;

  /** An objective below this share of the first mu counts as that. */
  private static final double FREE_OF_CHARGE = 1e-7;

  /** The same where free inputs may do all the work, so that the objective can be zero. */
  private static final double WITH_FREE_INPUTS = 1e-2;

  /** It stops after this many iterations that do not halve the error, once it is near the end. */
  private static final int PATIENCE = 3;

  private static final double NEARLY_SETTLED = 1e-9;

  /** There is no plan once any would cost this many times more than a plan can be expected to. */
  private static final double NO_PLAN = 1e10;

  /**
   * An equality is at least this stiff, and stays this much stiffer than an inequality that binds,
   * up to a limit. Any stiffer, and the rounding of its force would swamp the soft directions.
   */
  private static final double STIFFNESS = 1e10;

  private static final double STIFFER = 1e4;
  private static final double STIFFEST = 1e16;

  /**
   * In a projection the equalities are this much stiffer than the rows that bind, and nothing is
   * very soft.
   */
  private static final double PROJECTING = 1e4;

  /**
   * An iterate is more of a ray than a plan once any plan would cost this many times the first mu.
   */
  private static final double LEANING = 1e4;

  /**
   * Where fuel is free, most inputs could be anything, and their wandering would blur the
   * multipliers. They are held as firmly as at this share of the first mu, until that leaves
   * residuals this many times the gap: then the plan has further to go.
   */
  private static final double FIRM = 1e2;

  private static final double HELD_BACK = 1e3;

  /** Residuals that are down to this share of the first are rounding. */
  private static final double SPENT = 1e-13;

  /** The share of the cold start in a warm one. */
  private static final double COLD = 1e-3;

  private static final double STEP_SHARE = 0.99;

  /** Directions are refined once the error is below this. */
  private static final double NEAR = 1e-2;

  /** Seven points, a gradient and two arrays of slacks. */
  private static final int POINTS = 9;

  private final ConicForm form;
  private final Budget budget;
  private final NewtonSystem newton;
  private final Point point;
  private final Point residual;
  private final Point direction;
  private final Point rescaling;
  private final double[] wanted;
  private final double firstMu;

  /** The best iterate so far. Rounding can spoil the last ones. */
  private final Point best;

  private double bestError = Double.POSITIVE_INFINITY;
  private double[] firstCostate = {};
  private double firmness;

  /** The share of a cold start's residuals that is left. */
  private double left = 1;

  private int iterations;

  /** How it ended. */
  enum End {
    PLAN,
    RAY,
    STALLED
  }

  CentralPath(ConicForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    budget.reserve(
        8L * POINTS * ((form.steps + 1L) * (form.width + form.states) + 2L * form.slots));
    newton = new NewtonSystem(form, budget);
    point = new Point(form);
    residual = new Point(form);
    direction = new Point(form);
    rescaling = new Point(form);
    best = new Point(form);
    wanted = new double[form.slots];
    firstMu = firstMu(form);
    firmness = form.fuelled ? 0 : FIRM * firstMu;
    form.place(point);
    for (Block block : form.blocks) {
      block.centre(point, firstMu);
    }
    point.tau = 1;
    point.kappa = firstMu;
  }

  /** Moves the start most of the way to an earlier plan (after Skajaa, Andersen and Ye, 2013). */
  void warm(Candidate earlier) {
    WarmStart.write(form, earlier, direction, residual, budget);
    direction.add(-1, point);
    point.add(1 - COLD, direction);
    point.kappa = COLD * firstMu;
    left = COLD;
  }

  /** What the dearest thing costs at its size. */
  private static double firstMu(ConicForm form) {
    double most = 0;
    for (Block block : form.blocks) {
      double price =
          block.isPriced()
              ? block.price
              : block instanceof HalfSpace own && own.limit == Block.OWN
                  ? Math.abs(form.costs[own.step * form.inputs + own.axis])
                  : 0;
      most =
          Math.max(
              most, price * block.size * (block.limit == Block.OWN ? 1 : form.shrink(block.step)));
    }
    return most > 0 ? most : form.scales.fuel() * form.lead;
  }

  private boolean hasFreeInputs() {
    return IntStream.range(0, form.horizon)
        .anyMatch(k -> Arrays.stream(form.stages.at(k).weights()).anyMatch(weight -> weight == 0));
  }

  End run() {
    double least = form.fuelled && hasFreeInputs() ? WITH_FREE_INPUTS : FREE_OF_CHARGE;

    double lastError = Double.POSITIVE_INFINITY;
    double expected = firstMu * form.growth(form.steps) / form.lead;
    double furthest = LEANING * firstMu;
    for (int idle = 0; iterations < MAX_ITERATIONS && idle < PATIENCE; iterations++) {
      budget.spend(form.work(4));
      double[] costate = form.residual(point, point.tau, residual);
      double scale = point.tau * Math.max(form.cost(point), least * firstMu * point.tau);
      double gap = point.gap();
      double doubt = residual.doubt(point);
      double error = Math.max((gap + doubt) / scale, left / point.tau / 10);
      firmness = doubt > HELD_BACK * gap && error > USEFUL ? 0 : firmness;
      // No plan costs less than about this.
      double floor = point.kappa / point.tau;
      idle =
          (bestError < NEARLY_SETTLED || left < SPENT)
                  && !(error < bestError / 2 || floor > 2 * furthest)
                  && !(error < lastError / 2 && bestError > NEARLY_SETTLED)
              ? idle + 1
              : 0;
      lastError = error;
      if (error < Math.min(bestError, USEFUL) || (floor > furthest && bestError >= USEFUL)) {
        best.set(point);
        firstCostate = costate;
      }
      bestError = error < bestError ? error : bestError;
      furthest = floor > furthest ? floor : furthest;
      boolean over =
          error <= (form.fuelled ? SETTLED : ROUGHLY_SETTLED)
              || !Double.isFinite(error)
              || floor > NO_PLAN * expected;
      double taken = over ? 0 : step(error < NEAR || floor > firstMu / NEAR);
      if (!(taken > 0)) {
        break;
      }
      left *= 1 - taken;
    }
    return bestError < USEFUL ? End.PLAN : furthest > LEANING * firstMu ? End.RAY : End.STALLED;
  }

  /** One iteration. Returns the share that it took off the residuals. */
  private double step(boolean refined) {
    double gap = point.gap();
    double mu = gap / (form.degree + 1);
    newton.factor(
        point,
        Math.max(mu, firmness),
        firstMu * Math.min(STIFFEST, Math.max(STIFFNESS, STIFFER * firstMu / mu)),
        new double[0]);
    // Each direction is one that keeps tau, plus a multiple of the point and of its own such
    // direction.
    want(-2);
    newton.solve(residual, 1, wanted, rescaling);
    if (refined) {
      newton.refine(residual, 1, rescaling);
    }
    double resistance = gap - residual.weigh(rescaling);
    want(-1);
    newton.solve(residual, 1, wanted, direction);
    rescale(residual.weigh(direction) / resistance, -point.kappa);
    double centring = Math.pow(1 - Math.min(1, longestStep()), 3);

    for (Block block : form.blocks) {
      block.correct(point, direction, centring * mu, wanted);
    }
    double ofKappa = (centring * mu - direction.tau * direction.kappa) / point.tau - point.kappa;
    newton.solve(residual, 1 - centring, wanted, direction);
    if (refined) {
      newton.refine(residual, 1 - centring, direction);
    }
    rescale(
        ((1 - centring) * gap
                + residual.weigh(direction)
                + Vectors.dot(wanted, point.z)
                + ofKappa * point.tau)
            / resistance,
        ofKappa);
    double length = Math.min(1, STEP_SHARE * longestStep());
    point.add(length, direction);
    point.tau += length * direction.tau;
    point.kappa += length * direction.kappa;
    return length * (1 - centring);
  }

  private void want(double factor) {
    for (int slot = 0; slot < wanted.length; slot++) {
      wanted[slot] = factor * point.s[slot];
    }
  }

  /** Makes the direction change tau by a share of itself. */
  private void rescale(double share, double ofKappa) {
    direction.add(share, rescaling);
    direction.add(share, point);
    direction.tau = share * point.tau;
    direction.kappa = ofKappa - share * point.kappa;
  }

  private double longestStep() {
    double crowding =
        Math.max(0, Math.max(-direction.tau / point.tau, -direction.kappa / point.kappa));
    for (Block block : form.blocks) {
      double own = block.crowding(point, direction);
      crowding = own <= crowding ? crowding : own;
    }
    return 1 / crowding;
  }

  int iterations() {
    return iterations;
  }

  Point best() {
    return best;
  }

  /**
   * The plan of the best iterate, with some more efforts fixed at given values and the others moved
   * to make up for that.
   */
  Candidate projected(double[] values, Multipliers multipliers) {

    double[] efforts = form.efforts(best);
    for (int j = 0; j < values.length; j++) {

      efforts[j] = Double.isNaN(values[j]) ? efforts[j] : values[j];
    }
    double stiffness =
        PROJECTING * firstMu * Math.max(STIFFNESS, firstMu * (form.degree + 1) / best.gap());
    newton.factor(best, stiffness / PROJECTING, stiffness, values);
    Candidate plan = new Candidate(efforts, form.last(best), multipliers);
    point.set(best);
    for (int pass = 0; pass < 2; pass++) {
      // The states are those that the certificate will find, so that all of the miss is at the
      // junction.
      form.place(
          point,
          Trajectory.of(form.stages, plan, Math.max(form.steps, form.stages.steps()), budget));
      Point move = newton.projection(point);
      double[] moved = Vectors.plus(plan.efforts(), 1, form.efforts(move));
      Arrays.setAll(moved, j -> Double.isNaN(values[j]) ? moved[j] : values[j]);
      // Over a long coast to a free end, a move of z is only the rounding that has grown there.
      boolean grown = !(Vectors.norm(form.last(move)) <= Vectors.norm(plan.last()));
      double[] last = grown ? plan.last() : Vectors.plus(plan.last(), 1, form.last(move));
      plan = new Candidate(moved, last, multipliers);
    }

    return plan;
  }

  /** The multipliers of the best iterate, or of the ray. */
  Multipliers multipliers(boolean ray) {
    Stages stages = form.stages;
    double tau = ray ? 1 : best.tau;
    int junction = stages.junction();
    double[] y =
        junction == 0
            ? firstCostate
            : Arrays.copyOfRange(
                best.costates, junction * form.states, (junction + 1) * form.states);
    double[] end = new double[stages.end().rows().length];
    List<Multipliers.OfLimit> limits = new ArrayList<>();
    for (Block block : form.blocks) {
      if (block.limit == Block.OWN || block.limit == Block.PINNED) {
        continue;
      }
      double unit = tau * (stages.alpha() == 1 ? 1 : Math.pow(stages.alpha(), block.step));
      double value = (block instanceof HalfSpace side ? side.sign : 1) * best.z[block.at] / unit;
      if (block.limit <= Block.END) {
        end[Block.END - block.limit] = -value;
        continue;
      }
      Multipliers.OfLimit last = limits.isEmpty() ? null : limits.get(limits.size() - 1);
      if (last != null && last.step() == block.step && last.limit() == block.limit) {
        value += limits.remove(limits.size() - 1).value();
      }
      double penalty = stages.at(block.step).limits()[block.limit].penalty();
      value = Math.max(-penalty, Math.min(penalty, value));
      double[] along =
          Vectors.scaled(
              -1 / unit, Arrays.copyOfRange(best.z, block.at + 1, block.at + block.rows()));
      double length = Vectors.norm(along) * (1 + 8 * Vectors.EPSILON);
      if (value != 0) {
        limits.add(
            new Multipliers.OfLimit(
                block.step,
                block.limit,
                value,
                length > Math.abs(value) ? Vectors.scaled(value / length, along) : along));
      }
    }
    return new Multipliers(
        Vectors.scaled(
            1 / (tau * Math.pow(stages.alpha(), junction)), Arrays.copyOf(y, stages.growing())),
        end,
        limits);
  }
}
