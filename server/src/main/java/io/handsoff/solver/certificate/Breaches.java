package io.handsoff.solver.certificate;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.SplitPlant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a plan against every constraint and change limit at every step, for ever. It works from
 * the plan's states, and so owes nothing to the rows that an engine was given.
 */
public final class Breaches {
  /** An excess above this share of a constraint's size needs a row, and early on even less does. */
  private static final double NEEDS_ROW = 1e-10;

  /** An excess that no plan can avoid is rounding up to this share of the size, and no breach. */
  private static final double NO_BREACH = 1e-8;

  /** The rounding of the plan as a whole reaches each constraint as this share of a size. */
  private static final double SPREAD = 1e-3;

  /** Of a run of broken steps, the worst and about this many others get rows at once. */
  private static final int PER_RUN = 3;

  /** A jump of an input gets rows for at most this many steps of its ramp on either side. */
  private static final int LONGEST_RAMP = 32;

  private final Optimum plan;
  private final Constraints constraints;
  private final boolean endless;
  private final Budget budget;
  private final Map<Long, Touch> known = new HashMap<>();
  private final List<double[]> deviations = new ArrayList<>();
  private final List<double[]> efforts = new ArrayList<>();
  private final double[] peak;
  private final double[] peakEffort;
  private final double[] peakStable;
  private double peakAntiStable;
  private final double[] sizes;
  private final Map<Long, Touch> fresh = new TreeMap<>();
  private boolean asClaimed = true;
  private Trajectory at;

  /**
   * Looks for what a plan breaks, beyond the touches that it owns up to.
   *
   * @param tail null if no stable mode moves on after the plan
   * @param latest the last step that may get a row
   */
  public Breaches(
      Optimum plan, Constraints constraints, @Nullable StableTail tail, int latest, Budget budget) {
    this.plan = plan;
    this.constraints = constraints;
    this.budget = budget;
    endless = plan.end().step() == 0;
    plan.decision().touches().forEach(touch -> known.put(touch.key(), touch));
    peak = new double[plan.start().deviation().length];
    peakEffort = Vectors.absolute(plan.start().previous());
    peakStable = new double[plan.plant().stable().size()];
    sizes =
        new double
            [constraints.inequalities().stream().mapToInt(Inequality::id).max().orElse(0) + 1];
    at = Trajectory.of(plan, budget);
    scan(endless ? Math.max(at.length(), plan.decision().length(peakEffort.length)) : at.length());
    while (fresh.isEmpty() && tail != null) {
      long ahead = tail.firstBreach(at.stable(), tailRooms(), budget);
      if (ahead < 0) {
        break;
      }
      long step = deviations.size() + ahead;
      if (step >= latest) {
        throw new PrecisionException(
            "the stable modes would break a constraint after "
                + step
                + " steps, beyond the longest horizon",
            "Sample more slowly, or raise alpha");
      }
      scan((int) Math.min(latest, step + step / 4 + 8));
    }
  }

  /** The most telling of the steps that are broken and have no row yet. */
  public List<Touch> fresh() {
    return List.copyOf(fresh.values());
  }

  /** Whether the plan breaks each of its touches by as much as it says, and no more. */
  public boolean isAsClaimed() {
    return asClaimed;
  }

  /** The excess of an inequality that is only rounding. */
  public double rounding(Inequality inequality) {
    return NO_BREACH * sizes[inequality.id()];
  }

  private double[] tailRooms() {
    return constraints.inequalities().stream()
        .mapToDouble(each -> room(each) + SPREAD * NEEDS_ROW * sizes[each.id()])
        .toArray();
  }

  private double room(Inequality inequality) {
    return inequality.room(plan.start().setpoint(), endless);
  }

  /** Checks the steps up to the given one. */
  private void scan(int last) {
    budget.reserve((last + 1L - deviations.size()) * (40 + 8L * peak.length));
    while (deviations.size() <= last) {
      double[] deviation = at.deviation();
      deviations.add(deviation);
      efforts.add(at.effort());
      Vectors.raise(peak, deviation);
      Vectors.raise(peakEffort, at.effort());
      Vectors.raise(peakStable, at.stable());
      peakAntiStable = Math.max(peakAntiStable, Vectors.maxAbs(at.antiStable()));
      at = at.next(budget);
    }
    double[] extent = stateSizes();
    double[] inputExtent = inputSizes();
    for (Inequality each : constraints.inequalities()) {
      budget.spend(3L * (peak.length + peakEffort.length));
      double terms = each.terms(extent, inputExtent);
      sizes[each.id()] = each.limitsChange() ? each.bound() + SPREAD * terms : terms;
      if (!(each.terms(peak, peakEffort) <= room(each))) {
        scan(each, endless || each.input().length == 0 || each.limitsChange() ? last : last - 1);
      }
    }
  }

  private double[] stateSizes() {
    SplitPlant plant = plan.plant();
    double[] extent = plan.start().extent();
    Vectors.raise(extent, peak);
    for (int i = 0; i < extent.length; i++) {
      extent[i] +=
          SPREAD
              * (peakAntiStable * Vectors.sumAbs(plant.antiStable().columns()[i])
                  + Vectors.absoluteDot(peakStable, plant.stable().columns()[i]));
    }
    return extent;
  }

  private double[] inputSizes() {
    double[] weights = plan.plant().checked().actuators().weights();
    double fuel = Vectors.absoluteDot(weights, peakEffort);
    double[] trim = plan.start().setpoint().trim();
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> peakEffort[i] + SPREAD * (fuel / weights[i] + Math.abs(trim[i])))
        .toArray();
  }

  private void scan(Inequality inequality, int last) {
    budget.spend((long) last * (inequality.state().length + 2 * inequality.input().length + 4));
    double room = room(inequality);
    double size = sizes[inequality.id()];
    double[] excess = new double[last + 1];
    double share = 1;
    int runStart = -1;
    for (int k = inequality.firstStep(); k <= last + 1; k++) {
      boolean broken = false;
      if (k <= last) {
        excess[k] =
            inequality.value(
                    deviations.get(k),
                    efforts.get(k),
                    k == 0 ? plan.start().previous() : efforts.get(k - 1))
                - room;
        // The objective counts an excess alpha^k times.
        share = Math.max(SPREAD, share / plan.plant().alpha());
        broken = !(excess[k] <= NEEDS_ROW * share * size) && !isKnown(inequality, k, excess[k]);
      }
      if (broken && runStart < 0) {
        runStart = k;
      } else if (!broken && runStart >= 0) {
        choose(inequality, excess, runStart, k);
        runStart = -1;
      }
    }
  }

  private boolean isKnown(Inequality inequality, int step, double excess) {
    Touch touch = known.get(Touch.key(inequality, step));
    if (touch != null) {
      asClaimed &= excess <= Math.max(0, touch.excess()) + rounding(inequality);
    }
    return touch != null;
  }

  /** A few rows pull a whole run of steps inside. */
  private void choose(Inequality inequality, double[] excess, int from, int to) {
    int worst = from;
    for (int k = from; k < to; k++) {
      worst = excess[k] > excess[worst] ? k : worst;
    }
    if (!Double.isFinite(excess[worst])) {
      throw new PrecisionException("the planned states overflow");
    }
    int stride = (to - from + PER_RUN - 1) / PER_RUN;
    int ramp =
        inequality.limitsChange()
            ? (int) Math.min(LONGEST_RAMP, excess[worst] / inequality.bound() / 2)
            : 0;
    for (int k = Math.max(0, from - ramp); k < Math.min(excess.length, to + ramp); k++) {
      long key = Touch.key(inequality, k);
      if (((k - worst) % stride == 0 || inequality.limitsChange()) && !known.containsKey(key)) {
        fresh.put(key, new Touch(inequality, k, 0, excess[k]));
      }
    }
  }
}
