package io.handsoff.solver.method.riccati;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;

/**
 * Follows the central path of the homogeneous self-dual form, with Mehrotra's predictor and
 * corrector. It needs no feasible start, and ends in a ray if there is no plan (Ye, Todd and
 * Mizuno, 1994).
 */
final class CentralPath {

  private static final int MAX_ITERATIONS = 120;

  /** An iterate is of use once it has settled the objective to this share. */
  private static final double USEFUL = 1e-3;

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

  /** Below this error there is most likely a plan, and tau stays as it is, which spares a solve. */
  private static final double FEASIBLE = 0.1;

  private static final double STEP_SHARE = 0.99;

  /**
   * Directions are refined once the error is below the first of these and rounding shows, or below
   * the second.
   */
  private static final double NEAR = 1e-2;

  private static final double VERY_NEAR = 1e-5;

  /** Seven points, a gradient and two arrays of slacks. */
  private static final int POINTS = 9;

  private final ConicForm form;
  private final Budget budget;
  final NewtonSystem newton;
  private final Point point;
  private final Point residual;
  private final Point direction;
  private final Point rescaling;
  private final double[][][] wanted;
  private final double firstMu;

  /** The best iterate so far. Rounding can spoil the last ones. */
  private final Point best;

  private double bestError = Double.POSITIVE_INFINITY;
  private double[] firstCostate = {};
  private double firmness;
  private double furthest;
  private boolean noisy;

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
    budget.reserve(POINTS * form.pointBytes());
    newton = new NewtonSystem(form, budget);
    point = new Point(form);
    residual = new Point(form);
    direction = new Point(form);
    rescaling = new Point(form);
    best = new Point(form);
    wanted = form.slacks();
    firstMu = firstMu(form);
    furthest = LEANING * firstMu;
    firmness = form.fuelled ? 0 : FIRM * firstMu;
    form.place(point);
    for (Batch batch : form.batches) {
      batch.centre(point, firstMu);
    }
    point.tau = 1;
    point.kappa = firstMu;
  }

  /** Moves the start most of the way to an earlier plan (after Skajaa, Andersen and Ye, 2013). */
  void warm(Candidate earlier) {
    new Translation(form).write(earlier, direction, residual, budget);
    direction.add(-1, point);
    point.add(1 - COLD, direction);
    point.kappa = COLD * firstMu;
    left = COLD;
  }

  /** What the dearest thing costs at its size. */
  private static double firstMu(ConicForm form) {
    double most = 0;
    for (Block block : form.blocks) {
      boolean own = block.limit() == Block.OWN;
      double price =
          block.price() < Double.POSITIVE_INFINITY
              ? block.price()
              : own
                  ? Math.abs(form.costs[block.step() * form.width + block.g()[0].columns()[0]])
                  : 0;
      most = Math.max(most, price * block.size() * (own ? 1 : form.shrink(block.step())));
    }
    return most > 0 ? most : form.scales.fuel() * form.lead;
  }

  private boolean hasFreeInputs() {
    for (int k = 0; k < form.horizon; k = form.stages.sameUntil(k, form.horizon)) {
      for (double weight : form.stages.at(k).weights()) {
        if (weight == 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Goes on until the objective is settled to a share of itself, or as far as it can. */
  End run(double settled) {
    double least = form.fuelled && hasFreeInputs() ? WITH_FREE_INPUTS : FREE_OF_CHARGE;

    double lastError = Double.POSITIVE_INFINITY;
    double expected = firstMu * form.growth(form.steps) / form.lead;

    for (int idle = 0; iterations < MAX_ITERATIONS && idle < PATIENCE; iterations++) {
      budget.spend(form.work(4));
      double[] costate = form.residual(point, point.tau, residual);
      double scale = point.tau * Math.max(form.cost(point), least * firstMu * point.tau);
      double gap = point.gap();
      double doubt = residual.doubt(point);
      double error = Math.max((gap + doubt) / scale, left / point.tau / 10);
      firmness = doubt > HELD_BACK * gap && error > USEFUL ? 0 : firmness;
      noisy |= error < NEAR && (error < VERY_NEAR || doubt > gap);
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
      boolean over = error <= settled || !Double.isFinite(error) || floor > NO_PLAN * expected;
      double taken = over ? 0 : step(noisy || floor > firstMu / NEAR, error > FEASIBLE);
      if (!(taken > 0)) {
        break;
      }
      left *= 1 - taken;
    }
    return bestError < USEFUL ? End.PLAN : furthest > LEANING * firstMu ? End.RAY : End.STALLED;
  }

  /** One iteration. Returns the share that it took off the residuals. */
  private double step(boolean refined, boolean homogeneous) {
    double gap = point.gap();
    double mu = gap / (form.degree + 1);
    newton.factor(
        point,
        Math.max(mu, firmness),
        firstMu * Math.min(STIFFEST, Math.max(STIFFNESS, STIFFER * firstMu / mu)),
        Vectors.NONE);
    // Each direction is one that keeps tau, plus a multiple of the point and of its own such
    // direction.
    double resistance = Double.POSITIVE_INFINITY;
    if (homogeneous) {
      want(-2);
      newton.solve(residual, 1, wanted, rescaling);
      resistance = gap - residual.weigh(rescaling);
    }
    want(-1);
    newton.solve(residual, 1, wanted, direction);
    rescale(homogeneous ? residual.weigh(direction) / resistance : 0, 1, -point.kappa, false);
    double centring = Math.pow(1 - Math.min(1, longestStep()), 3);
    for (Batch batch : form.batches) {
      batch.correct(point, direction, centring * mu, wanted[batch.index]);
    }
    double ofKappa = (centring * mu - direction.tau * direction.kappa) / point.tau - point.kappa;
    newton.solve(residual, 1 - centring, wanted, direction);
    rescale(
        homogeneous
            ? ((1 - centring) * gap
                    + residual.weigh(direction)
                    + point.worth(wanted)
                    + ofKappa * point.tau)
                / resistance
            : 0,
        1 - centring,
        ofKappa,
        refined);
    double length = Math.min(1, STEP_SHARE * longestStep());
    point.add(length, direction);
    point.tau += length * direction.tau;
    point.kappa += length * direction.kappa;
    return length * (1 - centring);
  }

  private void want(double factor) {
    for (int b = 0; b < wanted.length; b++) {
      for (int slot = 0; slot < wanted[b].length; slot++) {
        Vectors.scale(wanted[b][slot], factor, point.s[b][slot]);
      }
    }
  }

  /**
   * Makes a direction that takes some of the residuals away change tau by a share of itself too.
   */
  private void rescale(double share, double taken, double ofKappa, boolean refined) {
    direction.add(share, rescaling);
    if (refined) {
      newton.refine(residual, taken + share, direction);
    }
    direction.add(share, point);
    direction.tau = share * point.tau;
    direction.kappa = ofKappa - share * point.kappa;
  }

  private double longestStep() {
    double crowding =
        Math.max(0, Math.max(-direction.tau / point.tau, -direction.kappa / point.kappa));
    for (Batch batch : form.batches) {
      double own = batch.crowding(point, direction);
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

  /** The multipliers of the best iterate, or of the ray. */
  Multipliers multipliers(boolean ray) {
    return new Translation(form).multipliers(best, ray ? 1 : best.tau, firstCostate);
  }

  /** The curvature of an equality at its size, where mu is as small as at the best iterate. */
  double stiffness() {
    return firstMu * Math.max(STIFFNESS, firstMu * (form.degree + 1) / best.gap());
  }

  /** Whether the best iterate has settled the objective to a share of itself. */
  boolean hasSettled(double share) {
    return bestError <= share;
  }
}
