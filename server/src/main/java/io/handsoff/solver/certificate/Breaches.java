package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.NEEDS_ROW;
import static io.handsoff.solver.numerics.Tolerances.NO_BREACH;
import static io.handsoff.solver.numerics.Tolerances.SPREAD;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Constraints;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Motion;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.SplitPlant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks a plan against every constraint and change limit at every step, for ever. It works from
 * the plan's states, and so owes nothing to the rows that an engine was given.
 */
public final class Breaches {

  /** Of a run of broken steps, the worst and about this many others get rows at once. */
  private static final int PER_RUN = 3;

  /** A jump of an input gets rows for at most this many steps of its ramp on either side. */
  private static final int LONGEST_RAMP = 32;

  /** A run this short gets a row for every step. */
  private static final int SHORT_RUN = 8;

  /** The scan doubles this often to see the end of a run. */
  private static final int LOOKS_ON = 3;

  private final int latest;
  private final Optimum plan;
  private final Constraints constraints;
  private final boolean endless;
  private final Budget budget;

  /** The plan's touches, by inequality. */
  private final Map<Integer, List<Touch>> known = new HashMap<>();

  private final double[] sizes;
  private final Map<Long, Touch> fresh = new TreeMap<>();
  private boolean asClaimed = true;

  /** Whether the last step that was scanned is broken. */
  private boolean runsOn;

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
    this.latest = latest;
    endless = plan.end().step() == 0;
    for (Touch touch : plan.decision().touches()) {
      known.computeIfAbsent(touch.inequality().id(), id -> new ArrayList<>()).add(touch);
    }
    sizes = new double[constraints.ids()];
    Trajectory first = Trajectory.of(plan, budget);
    int length =
        endless
            ? Math.max(first.length(), plan.decision().length(plan.plant().inputs()))
            : first.length();
    Motion motion = scan(first, length);
    // The worst of a run that goes on after the plan is what needs a row.
    for (int more = 0;
        more < LOOKS_ON && tail != null && runsOn && 2L * motion.steps() + 8 < latest;
        more++) {
      motion = scan(first, 2 * motion.steps() + 8);
    }
    while (fresh.isEmpty() && tail != null) {
      long ahead = tail.firstBreach(motion.next().stable(), tailRooms(), budget);
      if (ahead < 0) {
        break;
      }
      long step = motion.steps() + ahead;
      if (step >= latest) {
        throw new PrecisionException(
            "the stable modes would break a constraint after "
                + step
                + " steps, beyond the longest horizon",
            "Sample more slowly, or raise alpha");
      }
      motion = scan(first, (int) Math.min(latest, step + step / 4 + 8));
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
  private Motion scan(Trajectory first, int last) {
    Motion motion = Motion.of(plan, first, last + 1, budget);
    fresh.clear();
    runsOn = false;
    double[] peak = Motion.peaks(motion.deviations());
    double[] peakEffort = Motion.peaks(motion.efforts());
    Vectors.raise(peakEffort, plan.start().previous());
    double[] extent = stateSizes(motion, peak);
    double[] inputExtent = inputSizes(peakEffort);
    for (Inequality each : constraints.inequalities()) {
      budget.spend(3L * (peak.length + peakEffort.length));
      double terms = each.terms(extent, inputExtent);
      sizes[each.id()] = each.limitsChange() ? each.bound() + SPREAD * terms : terms;
      if (!(each.terms(peak, peakEffort) <= room(each))) {
        scan(
            motion,
            each,
            endless || each.input().length == 0 || each.limitsChange() ? last : last - 1);
      }
    }
    return motion;
  }

  private double[] stateSizes(Motion motion, double[] peak) {
    SplitPlant plant = plan.plant();
    double[] peakStable = Motion.peaks(motion.stable());
    double peakAntiStable = Vectors.maxAbs(Motion.peaks(motion.antiStable()));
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

  private double[] inputSizes(double[] peakEffort) {
    double[] weights = plan.plant().checked().actuators().weights();
    double fuel = Vectors.absoluteDot(weights, peakEffort);
    double[] trim = plan.start().setpoint().trim();
    double[] extent = new double[weights.length];
    Arrays.setAll(extent, i -> peakEffort[i] + SPREAD * (fuel / weights[i] + Math.abs(trim[i])));
    return extent;
  }

  private void scan(Motion motion, Inequality inequality, int last) {
    budget.spend((long) last * (inequality.state().length + 2 * inequality.input().length + 4));
    double size = sizes[inequality.id()];
    double[] excess = motion.excess(inequality, room(inequality));
    boolean[] hasRow = new boolean[last + 1];
    boolean[] active = new boolean[last + 1];
    for (Touch touch : known.getOrDefault(inequality.id(), List.of())) {
      if (touch.step() <= last) {
        hasRow[touch.step()] = true;
        active[touch.step()] = touch.multiplier() > 0;
        asClaimed &= excess[touch.step()] <= Math.max(0, touch.excess()) + rounding(inequality);
      }
    }
    int runStart = -1;
    for (int k = inequality.firstStep(); k <= last + 1; k++) {
      boolean broken =
          k <= last
              && !(excess[k] <= SPREAD * NEEDS_ROW * size)
              && !hasRow[k]
              && needsRow(excess[k], size, k);
      if (broken && runStart < 0) {
        runStart = k;
      } else if (!broken && runStart >= 0) {
        runsOn |= k > last;
        choose(inequality, excess, hasRow, active, runStart, k);
        runStart = -1;
      }
    }
  }

  /** The objective counts an excess alpha^k times. */
  private boolean needsRow(double excess, double size, int step) {
    return !(excess <= NEEDS_ROW * size)
        || excess * Math.pow(plan.plant().alpha(), step) > NEEDS_ROW * size;
  }

  /** A few rows pull a whole run of steps inside. */
  private void choose(
      Inequality inequality,
      double[] excess,
      boolean[] hasRow,
      boolean[] active,
      int from,
      int to) {
    int worst = from;
    for (int k = from; k < to; k++) {
      worst = excess[k] > excess[worst] ? k : worst;
    }
    if (!Double.isFinite(excess[worst])) {
      throw new PrecisionException("the planned states overflow");
    }

    int stride =
        inequality.limitsChange() || to - from <= SHORT_RUN
            ? 1
            : (to - from + PER_RUN - 1) / PER_RUN;
    int ramp =
        inequality.limitsChange()
            ? (int) Math.min(LONGEST_RAMP, excess[worst] / inequality.bound() / 2)
            : 0;
    // A plan that rides a limit and breaks it next tends to go on doing so.
    int ahead = Math.max(ramp, riding(active, from - 1, -1));
    int behind = Math.max(ramp, riding(active, to, 1));
    int end = Math.min(endless ? Math.max(to, latest) : hasRow.length, to + ahead);
    for (int k = Math.max(inequality.firstStep(), from - behind); k < end; k++) {
      if (k >= hasRow.length || ((k - worst) % stride == 0 && !hasRow[k])) {
        fresh.put(Touch.key(inequality, k), new Touch(inequality, k, 0, 0));
      }
    }
  }

  /** For how many steps the plan stays on a limit, from one step on in a direction. */
  private static int riding(boolean[] active, int from, int way) {
    int count = 0;
    for (int k = from; k >= 0 && k < active.length && active[k] && count < LONGEST_RAMP; k += way) {
      count++;
    }
    return count;
  }
}
