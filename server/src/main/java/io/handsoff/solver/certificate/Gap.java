package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.DOUBT;
import static io.handsoff.solver.numerics.Tolerances.GAP;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_TERM;
import static io.handsoff.solver.numerics.Tolerances.NEEDS_ROW;
import static io.handsoff.solver.numerics.Tolerances.NEXT_TO_FREE;
import static io.handsoff.solver.numerics.Tolerances.NO_BOUND;
import static io.handsoff.solver.numerics.Tolerances.NO_PRICE;
import static io.handsoff.solver.numerics.Tolerances.OWN_PRICE;
import static io.handsoff.solver.numerics.Tolerances.STEP_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.TAIL;

import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Sizes;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;

/**
 * By how much a plan's cost lies above the dual function of some multipliers. At every step, each
 * input should minimise its cost less its worth (Lemma 1), and each limit with a multiplier should
 * be met. The gap is the sum of what they miss that by, times alpha^k. No plan costs less than this
 * one less the gap.
 */
final class Gap {

  private final Stages stages;

  /** The factor on every weight. */
  private final double price;

  /**
   * No part of a plan that is worth comparing costs more than this, which bounds inputs that have
   * no bound.
   */
  private final double ceiling;

  /** The cost of the plan's dearest step, over its alpha^k. */
  private final double dearest;

  /** The gap, in which a limit that the plan passes counts in its favour. */
  double sum;

  /** What it would be without that favour. */
  double positive;

  /** The size of all that was summed. */
  double size;

  /** What the rounding of the inputs' worth puts in doubt. */
  double doubt;

  /**
   * What the rounding of the states puts in doubt. It is as if the start were moved in its last
   * digits.
   */
  double startDoubt;

  /**
   * Whether each step on its own is right to a share of its own price, as far as rounding can tell.
   */
  boolean local = true;

  /**
   * The first step after the last at which an input beyond the method's horizon is worth using, or
   * 0.
   */
  int wanted;

  Gap(Stages stages, double price, double ceiling, double dearest) {
    this.stages = stages;
    this.price = price;
    this.ceiling = ceiling;
    this.dearest = dearest;
  }

  /**
   * Counts the inputs of some steps.
   *
   * @param worth of a unit of each effort, over its alpha^k
   * @param scale per input, the largest that the terms of its worth get
   */
  void addInputs(double[] efforts, double[] worth, double[] scale, int steps, Budget budget) {
    int m = stages.inputs();
    budget.spend(4L * steps * m);
    for (int from = 0, to; from < steps; from = to) {
      to = stages.sameUntil(from, steps);
      Stage stage = stages.at(from);
      for (int i = 0; i < m; i++) {
        int end = stage.groups().grouped()[i] ? 0 : to * m;
        for (int j = nextWrong(stage, i, efforts, worth, from * m + i, end);
            j < end;
            j = nextWrong(stage, i, efforts, worth, j + m, end)) {
          addInput(
              stage,
              j / m,
              i,
              j >= efforts.length,
              j < efforts.length ? efforts[j] : 0,
              worth[j],
              scale[i]);
        }
      }
      for (int[] group : stage.groups().members()) {
        for (int k = from; k < to; k++) {
          addGroup(stage, k, group, efforts, worth, scale);
        }
      }
    }
  }

  /** The next effort of an input that is neither rightly idle nor rightly at a bound. */
  private int nextWrong(
      Stage stage, int input, double[] efforts, double[] worth, int from, int end) {
    int m = stages.inputs();
    double weight = price * stage.weights()[input];
    double upper = stage.upper()[input];
    double lower = stage.lower()[input];
    double least = Math.copySign(weight, upper);
    double most = Math.copySign(weight, lower);
    int j = from;
    for (; j < end; j += m) {
      double effort = j < efforts.length ? efforts[j] : 0;
      if (!(effort == 0
          ? Math.abs(worth[j]) <= weight
          : effort == upper ? worth[j] >= least : effort == lower && worth[j] <= most)) {
        break;
      }
    }
    return j;
  }

  private void addInput(
      Stage stage, int step, int input, boolean beyond, double effort, double value, double scale) {
    double weight = price * stage.weights()[input];
    double best =
        Math.abs(value) <= weight
            ? stage.rest(input)
            : value > 0 ? stage.upper()[input] : stage.lower()[input];
    add(
        step,
        beyond,
        weight * Math.abs(effort) - value * effort,
        Math.abs(best),
        Math.signum(best) * value - weight,
        weight,
        Math.abs(effort),
        scale,
        isFree(stage, input));
  }

  /**
   * A group fires along its worth, the primer vector, and only where that is longer than its
   * weight.
   */
  private void addGroup(
      Stage stage, int step, int[] group, double[] efforts, double[] worth, double[] scale) {
    int at = step * stages.inputs();
    boolean beyond = at >= efforts.length;
    double weight = price * stage.weights()[group[0]];
    double length = beyond ? 0 : Groups.size(group, efforts, at);
    double gain = Groups.size(group, worth, at) - weight;
    if (length == 0 && gain <= 0) {
      return;
    }
    double own = weight * length;
    double rounding = 0;
    for (int i : group) {
      own -= beyond ? 0 : worth[at + i] * efforts[at + i];
      rounding += scale[i];
    }
    add(
        step,
        beyond,
        own,
        gain <= 0 ? 0 : stage.upper()[group[0]],
        gain,
        weight,
        length,
        rounding,
        isFree(stage, group[0]));
  }

  /**
   * Whether an input has no weight to speak of, so that its worth must be zero, which rounding
   * never lets it be.
   */
  private boolean isFree(Stage stage, int input) {
    return price != 1
        || stage.weights()[input] <= NEXT_TO_FREE * stage.step().plant().actuators().unit(input);
  }

  /**
   * Counts one input or group.
   *
   * @param own its cost less its worth in the plan
   * @param room the size at which that is least, and gain what each unit of this size takes off it
   */
  private void add(
      int step,
      boolean beyond,
      double own,
      double room,
      double gain,
      double weight,
      double length,
      double scale,
      boolean free) {
    if (beyond && gain > TAIL * weight && room > 0) {
      wanted = Math.max(wanted, step + 1);
    }
    double growth =
        step == 0 || stages.alpha() == 1
            ? 1
            : Math.min(LARGEST_TERM, Math.pow(stages.alpha(), step));

    boolean noise = free && gain > 0 && gain <= (room > NO_BOUND ? NO_PRICE : SUM_ROUNDING) * scale;
    double most =
        noise
            ? length
            : gain > 0 && weight > 0
                ? Math.min(room, Math.max(length, ceiling / (growth * weight)))
                : room;
    double best = most == 0 ? 0 : gain * most;
    if (!beyond || price != 1) {
      count(growth, own + best, Math.abs(own) + Math.abs(best));
      // A step may use what its dearest spends: of an input that is free, all that there is.
      double near = Math.min(most, Math.max(length, dearest / weight));
      local &=
          own + (gain > 0 ? gain * near : best)
              <= OWN_PRICE * dearest + STEP_ROUNDING * scale * Math.max(length, near);
    }
  }

  /**
   * Counts the limits that have a multiplier. What a plan pays for the others is the caller's to
   * add.
   */
  void addLimits(Multipliers multipliers, Trajectory path, Sizes sizes, Budget budget) {
    double growth = 1;
    int k = 0;
    for (Multipliers.OfLimit each : multipliers.limits()) {
      for (; k < each.step(); k++) {
        growth = grown(growth, stages);
      }
      Limit limit = stages.at(k).limits()[each.limit()];
      budget.spend(2L * (1 + limit.norm().length) * (stages.states() + stages.inputs()));
      double linear = path.linear(limit, k);
      double bound = each.value() > 0 ? limit.max() : limit.min();
      double loss =
          each.value() * (bound - linear)
              - (limit.isCone() ? Vectors.dot(each.along(), path.terms(limit, k)) : 0);
      double excess = limit.excess(path.value(limit, k));
      double terms = Math.abs(each.value()) * (sizes.of(limit) + Math.abs(bound));
      // The penalty is counted apart, so a limit that is passed at its price must not count in the
      // plan's favour.
      double paid = limit.isPriced() && excess > 0 ? limit.penalty() * excess : 0;
      count(growth, loss + paid, terms);
      sum -= growth * paid;
      positive -= growth * paid;
      local &= loss + paid <= OWN_PRICE * dearest + STEP_ROUNDING * terms;
    }
  }

  /** The alpha^k of the next step. */
  static double grown(double growth, Stages stages) {
    double next = growth * stages.alpha();
    return next < LARGEST_TERM ? next : LARGEST_TERM;
  }

  private void count(double growth, double loss, double terms) {
    sum += growth * loss;
    positive += loss <= 0 ? 0 : growth * loss;
    size += growth * terms;
  }

  /** Counts the plan's miss of some equations, at their multipliers. */
  void addMiss(double[] multipliers, double[] miss, int step) {
    double growth = step == 0 ? 1 : Math.pow(stages.alpha(), step);
    double worth = growth * Vectors.dot(multipliers, miss);
    sum -= worth;
    positive += Math.abs(worth);
    size += growth * Vectors.absoluteDot(multipliers, miss);
  }

  /** Whether multipliers have the shape and the signs for which the dual function is a bound. */
  static boolean isAdmissible(Stages stages, Multipliers multipliers, int steps) {
    long last = -1;
    for (Multipliers.OfLimit each : multipliers.limits()) {
      long key = ((long) each.step() << Integer.SIZE) + each.limit();
      if (key <= last
          || each.step() > steps
          || each.limit() >= stages.at(each.step()).limits().length) {
        return false;
      }
      last = key;
      Limit limit = stages.at(each.step()).limits()[each.limit()];
      if (!stages.applies(limit, each.step())
          || !(Math.abs(each.value()) <= limit.penalty())
          || !Double.isFinite(each.value() > 0 ? limit.max() : limit.min())
          || each.along().length != limit.norm().length
          || (limit.isCone() && !(Vectors.norm(each.along()) <= each.value()))) {
        return false;
      }
    }
    return multipliers.growing().length <= stages.growing()
        && multipliers.end().length <= stages.end().rows().length;
  }

  /** The gap of an audited plan, without the tail. */
  static Gap of(
      Stages stages,
      Candidate plan,
      Audit audit,
      Costates costates,
      double price,
      double ceiling,
      Budget budget) {
    Gap gap = new Gap(stages, price, ceiling, audit.dearest);
    Trajectory path = audit.path;
    int m = stages.inputs();
    double[] scale = new double[m];

    double rounding = 0;
    double growth = 1;
    double[] terms = costates.terms();
    for (int k = 0, n = stages.states(); k <= path.steps(); k++, growth = grown(growth, stages)) {
      for (int i = 0; i < m; i++) {
        double term = terms[k * m + i];
        scale[i] = Math.max(scale[i], term);
        gap.doubt += Vectors.EPSILON * growth * term * Math.abs(path.effort(k, i));
      }
      double worth = 0;
      for (int j = k * n; j < (k + 1) * n; j++) {
        worth += Math.abs(costates.all()[j] * path.coordinates()[j]);
      }
      rounding = Math.max(rounding, growth * worth);
    }
    gap.startDoubt =
        Vectors.EPSILON
            * (Math.sqrt(path.steps() + 1.0) * rounding
                + Vectors.absoluteDot(costates.plain(0), stages.extent()));
    gap.addInputs(plan.efforts(), costates.worth(), scale, path.steps(), budget);
    gap.count(1, audit.penalties, 0);
    gap.local &= audit.overlooked <= OWN_PRICE * audit.dearest;
    gap.addLimits(plan.multipliers(), path, audit.sizes, budget);
    gap.addMiss(plan.multipliers().growing(), path.miss(), stages.junction());
    gap.addMiss(plan.multipliers().end(), path.shortfall(stages.end()), path.steps());
    if (!stages.end().pinned() && stages.growing() > 0) {
      // The dual function is finite only if z at a free end is worth nothing.
      double moved =
          Vectors.norm(costates.slip())
              * Math.max(audit.sizes.growing(), Vectors.norm(plan.last()));
      gap.count(1, costates.ignoresTheEnd() ? moved : Double.POSITIVE_INFINITY, moved);
    }
    return gap;
  }

  /** Whether a plan of that objective is the least, to the tolerances of the proof. */
  boolean isClosed(double objective) {
    return local
        && positive <= GAP * objective + 16 * (doubt + startDoubt)
        && 16 * doubt <= DOUBT * objective;
  }

  /**
   * Whether a plan costs clearly less than any can, by passing limits that are dear by next to
   * nothing.
   */
  boolean undercuts(double objective) {
    return -sum > DOUBT / 2 * objective + NEEDS_ROW * size + 16 * (doubt + startDoubt);
  }
}
