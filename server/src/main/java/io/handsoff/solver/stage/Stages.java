package io.handsoff.solver.stage;

import static io.handsoff.solver.numerics.Tolerances.CANCELLED_MODE;
import static io.handsoff.solver.numerics.Tolerances.MOST_CANCELLED_MODE;
import static io.handsoff.solver.numerics.Tolerances.TARGET_SHARE;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.TimeDomain;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem from one start: a stage for each step, and an end. Either the stages stop, or after
 * some lead they repeat for ever, and the inputs must then cancel z. Step k costs alpha^k times its
 * weights and penalties. Immutable.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Stages {

  /** Changes the stage of one step. */
  public interface Edit {
    Stage apply(int step, Stage stage);
  }

  private final @Nullable Staging staging;
  private final Start start;
  private final Stage[] lead;
  private final @Nullable Cycle cycle;
  private final End end;
  private final double alpha;

  /** The place in the cycle of the first step after the lead. */
  private final int phase;

  private final double[] first;
  private final int junction;
  private final boolean limited;
  private final boolean tabled;

  /** Threads may race to make this. Each makes the same. */
  private volatile @Nullable Gains gains;

  private Stages(
      @Nullable Staging staging,
      Start start,
      Stage[] lead,
      @Nullable Cycle cycle,
      End end,
      double alpha) {
    this.staging = staging;
    this.start = start;
    this.lead = lead;
    this.cycle = cycle;
    this.end = end;
    this.alpha = alpha;
    phase = cycle == null ? 0 : place(start.step() + lead.length, cycle);
    Stage last = at(cycle == null ? lead.length - 1 : lead.length);
    int forward = 0;
    boolean anyLimit = cycle != null && cycle.isLimited();
    boolean steady =
        cycle != null
            && cycle.recurrence().columns() != null
            && last.groups().isEmpty()
            && last.weights() == last.step().plant().actuators().weights();
    for (Stage stage : lead) {
      forward += stage.frame().growing() < last.frame().growing() ? 1 : 0;
      anyLimit |= stage.limits().length > 0;
      steady &=
          stage.step() == last.step()
              && stage.weights() == last.weights()
              && Arrays.equals(stage.lower(), last.lower())
              && Arrays.equals(stage.upper(), last.upper());
    }
    junction = forward;
    limited = anyLimit;
    tabled = steady;
    first = coordinates(at(0).frame(), start, cycle == null ? 0 : cycle.recurrence().error());
  }

  private static int place(long step, Cycle cycle) {
    return cycle.period() == 1 ? 0 : (int) Long.remainderUnsigned(step, cycle.period());
  }

  /** The coordinates of the start. Its z is exactly zero if it is no more than rounding. */
  private static double[] coordinates(Frame frame, Start start, double error) {
    double[] first = frame.of(start.deviation());
    double share = Math.min(MOST_CANCELLED_MODE, CANCELLED_MODE + error);
    boolean rounding = true;
    for (int r = 0; r < frame.growing() && rounding; r++) {
      rounding =
          Double.isFinite(first[r])
              && Math.abs(first[r])
                  <= share * Vectors.absoluteDot(frame.rows()[r], start.deviation());
    }
    if (rounding || (start.atRest() && start.loadSteps() == 0)) {
      Arrays.fill(first, 0, frame.growing(), 0);
    }
    return first;
  }

  static Stages endless(Staging staging, Start start, Stage[] lead, Cycle cycle, Budget budget) {
    return new Stages(staging, start, lead, cycle, End.NEVER, cycle.recurrence().alpha())
        .loaded(budget);
  }

  /** The last of the stages gives only the frame and the limits of the end. */
  static Stages finite(
      @Nullable Staging staging,
      Start start,
      Stage[] stages,
      End end,
      double alpha,
      Budget budget) {
    budget.spend(5L * stages.length);
    return new Stages(
            staging, start, stages, null, end.in(stages[stages.length - 1].frame()), alpha)
        .loaded(budget);
  }

  /** A problem of one step from zero, in which inputs without a state meet b u = wanted. */
  public static Stages single(
      double[][] b, double[] wanted, Actuators actuators, Limit[] limits, Budget budget) {
    Frame frame = Frame.plain(Math.max(1, b.length));
    int n = frame.rows().length;
    Plant plant =
        new Plant(
            Matrices.zeros(n, n),
            b.length > 0 ? b : Matrices.zeros(n, actuators.count()),
            TimeDomain.DISCRETE,
            0);
    Transition step =
        Transition.of(
            new CheckedPlant(plant, plant, actuators, new double[0][], new double[0][]),
            frame,
            frame,
            null,
            budget);
    Stage stage =
        new Stage(
            step, Vectors.NONE, actuators.min(), actuators.max(), actuators.weights(), limits);
    return finite(
        null,
        Start.of(0, new double[n], new double[actuators.count()]),
        new Stage[] {stage, stage},
        End.outputs(frame.rows(), Arrays.copyOf(wanted, n)),
        1,
        budget);
  }

  private Stages loaded(Budget budget) {
    if (start.loadSteps() == 0) {
      return this;
    }
    Stage[] loaded = leadOf(start.loadSteps(), budget);
    for (int k = 0; k < Math.min(loaded.length, start.loadSteps()); k++) {
      budget.spend(k > 0 && at(k) == at(k - 1) ? 5 : 50L + (long) states() * inputs());
      loaded[k] = k > 0 && at(k) == at(k - 1) ? loaded[k - 1] : at(k).loaded(start.load());
    }
    return new Stages(staging, start, loaded, cycle, end, alpha);
  }

  private Stage[] leadOf(int least, Budget budget) {
    Stage[] longer = new Stage[cycle == null ? lead.length : Math.max(lead.length, least)];
    budget.reserve(8L * longer.length);
    Arrays.setAll(longer, this::at);
    return longer;
  }

  /** The same problem with every stage changed alike. */
  public Stages edited(UnaryOperator<Stage> edit, Budget budget) {
    IdentityHashMap<Stage, Stage> done = new IdentityHashMap<>();
    return edited(0, (step, stage) -> done.computeIfAbsent(stage, edit), budget);
  }

  /**
   * The same problem with each stage changed. Those that repeat for ever are changed as at step
   * {@code until}, and the setpoint must still keep their limits. Their weights may only be set to
   * zero.
   */
  public Stages edited(int until, Edit edit, Budget budget) {
    Stage[] changed = leadOf(until, budget);
    for (int k = 0; k < changed.length; k++) {
      changed[k] = edit.apply(k, changed[k]);
      budget.reserve(k > 0 && changed[k] == changed[k - 1] ? 0 : Staging.bytes(changed[k], 1));
    }
    Cycle repeating = cycle;
    if (repeating != null) {
      Stage[] same = repeating.stages();
      Stage[] other =
          Arrays.stream(same).map(stage -> edit.apply(changed.length, stage)).toArray(Stage[]::new);
      repeating =
          IntStream.range(0, same.length).allMatch(k -> other[k] == same[k])
              ? repeating
              : new Cycle(repeating.recurrence(), other);
    }
    Stages edited = new Stages(staging, start, changed, repeating, end, alpha);
    edited.gains = gains;
    return edited;
  }

  /** The stage of a step, counted from the start. */
  public Stage at(int step) {
    if (step < lead.length || cycle == null) {
      return lead[step];
    }
    Stage[] stages = cycle.stages();
    return stages[
        stages.length == 1 ? 0 : (int) (((long) phase + step - lead.length) % stages.length)];
  }

  /** The first step after a given one, or else a limit, whose stage may be another. */
  public int sameUntil(int step, int limit) {
    if (cycle != null && step >= lead.length) {
      return cycle.period() == 1 ? limit : step + 1;
    }
    int end = step + 1;
    while (end < limit && end < lead.length && lead[end] == lead[step]) {
      end++;
    }
    return end;
  }

  /**
   * Whether a limit of a step counts. Nothing can change the first state, and the last has no
   * input.
   */
  public boolean applies(Limit limit, int step) {
    return step == 0
        ? limit.seesInput()
        : cycle != null || step < lead.length - 1 || !limit.seesInput();
  }

  /** What repeats for ever, or null if the stages stop. */
  public @Nullable Cycle cycle() {
    return cycle;
  }

  public boolean isEndless() {
    return cycle != null;
  }

  /** The number of steps: all of them, or those before the cycle. */
  public int steps() {
    return cycle == null ? lead.length - 1 : lead.length;
  }

  /** The first step from the given one on at which the cycle begins again. */
  public int nextCycle(int step) {
    int from = Math.max(step, lead.length);
    return cycle == null
        ? steps()
        : from + Math.floorMod(lead.length - phase - from, cycle.period());
  }

  /**
   * The table of the inputs' effect on z, if every step has the same plant and bounds, and no
   * group.
   */
  public @Nullable Columns table() {
    return tabled && cycle != null ? cycle.recurrence().columns() : null;
  }

  /** Whether any stage has a limit. */
  public boolean isLimited() {
    return limited;
  }

  /** Whether any stage has a limit of some kind. */
  public boolean has(Predicate<Limit> kind) {
    Limit[] seen = {};
    for (int k = 0; limited && k < lead.length + (cycle == null ? 0 : cycle.period()); k++) {
      if (at(k).limits() != seen && Arrays.stream(at(k).limits()).anyMatch(kind)) {
        return true;
      }
      seen = at(k).limits();
    }
    return false;
  }

  /** The first step after the junction, all drift, and every bound that excludes the trim. */
  public int forced() {
    for (int k = steps(); k > junction; k--) {
      Stage stage = lead[k - 1];
      boolean forces = stage.drift().length > 0;
      for (int i = 0; i < inputs(); i++) {
        forces |= stage.rest(i) != 0;
      }
      if (forces) {
        return k;
      }
    }
    return junction;
  }

  /** The first step that has a z. Before it every mode runs forward. */
  public int junction() {
    return junction;
  }

  /** The size of z from the junction on. */
  public int growing() {
    return at(junction).frame().growing();
  }

  /** The coordinates of the start. The caller must not change them. */
  public double[] first() {
    return first;
  }

  public Start start() {
    return start;
  }

  public End end() {
    return end;
  }

  public double alpha() {
    return alpha;
  }

  public int states() {
    return first.length;
  }

  public int inputs() {
    return start.previous().length;
  }

  /** What laid these stages out. A problem of one step has none. */
  public Staging staging() {
    return Objects.requireNonNull(staging);
  }

  /** Per state, the size of the numbers whose rounding is in the start. */
  public double[] extent() {
    double[] extent =
        staging == null
            ? new double[states()]
            : Vectors.scaled(TARGET_SHARE, Vectors.absolute(staging.setpoint().state()));
    Vectors.raise(extent, start.travelled());
    Vectors.raise(extent, start.deviation());
    return extent;
  }

  /** The largest entry of that. */
  public double largestExtent() {
    double target = staging == null ? 0 : TARGET_SHARE * Vectors.maxAbs(staging.setpoint().state());
    return Math.max(
        target, Math.max(Vectors.maxAbs(start.travelled()), Vectors.maxAbs(start.deviation())));
  }

  /** What the inputs of a problem that has a table must supply of z: the sum of G_k v(k). */
  public double[] demand(Budget budget) {
    double[] z = new double[growing()];
    for (int k = forced() - 1; k >= 0; k--) {
      budget.spend((long) z.length * z.length + 20);
      z =
          Matrices.times(
              lead[k].step().back(),
              lead[k].drift().length == 0 ? z : Vectors.plus(z, -1, lead[k].drift()));
    }
    Vectors.addTo(z, -1, first);
    return z;
  }

  /** About what a unit of fuel does to each state. */
  public Gains gains(Budget budget) {
    Gains known = gains;
    if (known == null) {
      known = staging == null ? Gains.of(this, budget) : staging.gains(this, budget);
      gains = known;
    }
    return known;
  }

  /** About the memory that it holds beyond its cycle. */
  public long bytes() {
    long bytes = 256 + 32L * states() + 8L * lead.length;
    for (int k = 0; k < lead.length; k++) {
      boolean own = k == 0 || lead[k] != lead[k - 1];
      bytes +=
          !own
              ? 0
              : Staging.bytes(lead[k], 1)
                  + (k > 0 && lead[k].step() == lead[k - 1].step()
                      ? 0
                      : lead[k].step().bytes() + lead[k].step().plant().bytes());
    }
    return bytes;
  }
}
