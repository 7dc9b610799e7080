package io.handsoff.solver.stage;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.CheckedPlant;
import io.handsoff.solver.dynamics.Dichotomy;
import io.handsoff.solver.dynamics.Frame;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Limits;
import io.handsoff.solver.problem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out the stages of a problem as they are seen from one setpoint. Thread-safe. */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
public final class Staging {

  /** A longer run belongs to the call that needs it, so that a cached problem stays small. */
  private static final long KEPT_BYTES = 6 << 20;

  /** A bound that drops later than this does not limit the previous input. */
  private static final int LONGEST_RAMP = 10_000;

  /** Stages from some step of the clock on, which serve every later start too. */
  private record Run(long first, Stage[] stages, long bytes) {

    boolean serves(long step, int count) {
      return step - first >= 0 && step - first + count == stages.length;
    }

    Stage[] from(long step) {
      return step == first
          ? stages
          : Arrays.copyOfRange(stages, (int) (step - first), stages.length);
    }
  }

  /** The gains of some stages, and all that they depend on. No state is among that. */
  private record Gauged(Frame frame, long step, int steps, Gains gains) {}

  private final Timetable plant;
  private final Constraints constraints;
  private final Setpoint setpoint;
  private final Limits limits;
  private final Frame plain;

  // Threads may race to make these. Each makes the same.
  private volatile @Nullable Cycle cycle;
  private volatile @Nullable Run lead;
  private volatile @Nullable Run leg;
  private volatile @Nullable Staging relaxed;
  private volatile @Nullable Gauged gauged;

  public Staging(Timetable plant, Constraints constraints, Setpoint setpoint, Limits limits) {
    this.plant = plant;
    this.constraints = constraints;
    this.setpoint = setpoint;
    this.limits = limits;
    plain = plant.plainFrame();
  }

  public Setpoint setpoint() {
    return setpoint;
  }

  public Timetable plant() {
    return plant;
  }

  public Constraints constraints() {
    return constraints;
  }

  /**
   * The same state under another trim. What that does not balance of a load is the start's to say.
   */
  public Staging withTrim(double[] trim) {
    return new Staging(plant, constraints, new Setpoint(setpoint.state(), trim), limits);
  }

  /**
   * The same problem with its change limits and no constraints, for the split of the growing modes.
   */
  public Staging relaxed() {
    Staging made = relaxed;
    if (made == null) {
      made = new Staging(plant, constraints.changeLimits(), setpoint, limits);
      relaxed = made;
    }
    return made;
  }

  /**
   * The effort of the input before a step, moved to where the change limits let a plan keep its
   * bounds.
   */
  public double[] previous(long step, double[] input, Budget budget) {
    double[] changeMax = plant.steady().actuators().changeMax();
    double[] effort = new double[input.length];
    for (int i = 0; i < effort.length; i++) {
      if (changeMax[i] < Double.POSITIVE_INFINITY) {
        double value = input[i];
        int ramp =
            plant.isSteadyFrom(step)
                ? 0
                : (int) Math.min(LONGEST_RAMP, Math.abs(value) / changeMax[i]);
        for (int k = ramp; k >= 0; k--) {
          Actuators then = plant.at(step + k, budget).actuators();
          value =
              Math.max(
                  then.min()[i] - (k + 1) * changeMax[i],
                  Math.min(then.max()[i] + (k + 1) * changeMax[i], value));
        }
        effort[i] = value - setpoint.trim()[i];
      }
    }
    return effort;
  }

  /**
   * For a person, where {@link #previous} has had to move the input before a step, and otherwise
   * empty.
   */
  public String jump(double[] input, double[] previous) {
    double[] changeMax = plant.steady().actuators().changeMax();
    for (int i = 0; i < input.length; i++) {
      if (changeMax[i] < Double.POSITIVE_INFINITY && previous[i] != input[i] - setpoint.trim()[i]) {
        return "The previous value of input "
            + i
            + ", "
            + Fields.show(input[i], 7)
            + ", is too far outside its bounds for its change limit. The bounds win, so it jumps by more than "
            + Fields.show(changeMax[i], 7)
            + " in the first step.";
      }
    }
    return "";
  }

  /**
   * The problem of holding the setpoint, which is an equilibrium of the recurring plant, for ever.
   */
  public Stages endless(Recurrence recurrence, Start start, Budget budget) {
    Cycle repeating = cycle;
    if (repeating == null || repeating.recurrence() != recurrence) {
      int period = constraints.period();
      long first = constraints.settled() + Math.floorMod(-constraints.settled(), period);
      repeating =
          new Cycle(
              recurrence, stages(first, steps(recurrence, first, period), recurrence, budget));
      lead = null;
      cycle = repeating;
    }
    long step = start.step();
    long ahead =
        Long.compareUnsigned(step, constraints.settled()) < 0 ? constraints.settled() - step : 0;
    Fields.requireAtMost(
        "step",
        ahead,
        limits.horizon(),
        "steps until the last phase or constraint that does not repeat");
    Stage[] first = ahead == 0 ? new Stage[0] : lead(recurrence, step, (int) ahead, budget);
    return Stages.endless(this, start, first, repeating, budget);
  }

  private static Transition[] steps(Recurrence recurrence, long first, int count) {
    Transition[] steps = new Transition[count];
    Arrays.setAll(steps, k -> recurrence.cycle()[recurrence.place(first + k)]);
    return steps;
  }

  private Stage[] lead(Recurrence recurrence, long step, int count, Budget budget) {
    Run known = lead;
    if (known == null || !known.serves(step, count)) {
      Transition[] steps = steps(recurrence, step, count);
      int passing = (int) Math.max(0, plant.settled() - step);
      if (passing > 0) {
        Transition next = recurrence.cycle()[recurrence.place(plant.settled())];
        Transition[] own =
            Dichotomy.before(
                plants(step, passing, budget),
                next.from(),
                recurrence.cycle().length == 1 ? next : null,
                plain,
                recurrence.alpha(),
                budget);
        System.arraycopy(own, 0, steps, 0, passing);
      }
      known = run(step, stages(step, steps, recurrence, budget));
      lead = known.bytes() <= KEPT_BYTES ? known : null;
    }
    return known.from(step);
  }

  /** The problem of that many steps, with no price on time. */
  public Stages finite(int steps, End end, Start start, Budget budget) {
    Run known = leg;
    if (known == null || !known.serves(start.step(), steps + 1)) {
      Transition[] run =
          Arrays.copyOf(
              Dichotomy.of(plants(start.step(), steps, budget), plain, budget), steps + 1);
      Transition last = run[steps - 1];
      // Of the stage after the last, only the frame and the limits count.
      run[steps] =
          last.from() == last.to()
              ? last
              : new Transition(
                  last.plant(),
                  last.to(),
                  last.to(),
                  last.a(),
                  last.b(),
                  last.back(),
                  last.backDrive());
      known = run(start.step(), stages(start.step(), run, null, budget));
      leg = known.bytes() <= KEPT_BYTES ? known : null;
    }
    return Stages.finite(this, start, known.from(start.step()), end, 1, budget);
  }

  /**
   * The paper's baseline: the whole state of a steady plant is at the setpoint after that many
   * steps, under alpha.
   */
  public Stages wholeState(Recurrence recurrence, int steps, Start start, Budget budget) {
    return Stages.finite(
        this,
        start,
        stages(start.step(), steps(recurrence, 0, steps + 1), recurrence, budget),
        End.AT_SETPOINT,
        recurrence.alpha(),
        budget);
  }

  /** The gains of stages that this has laid out. */
  Gains gains(Stages stages, Budget budget) {
    Frame frame = stages.at(stages.junction()).frame();
    long step = plant.varies() ? stages.start().step() : 0;
    int steps = stages.isEndless() ? -1 : stages.steps();
    Gauged known = gauged;
    if (known == null || known.frame() != frame || known.step() != step || known.steps() != steps) {
      known = new Gauged(frame, step, steps, Gains.of(stages, budget));
      gauged = known;
    }
    return known.gains();
  }

  private CheckedPlant[] plants(long first, int count, Budget budget) {
    budget.reserve(32L * count);
    CheckedPlant[] plants = new CheckedPlant[count];
    Arrays.setAll(plants, k -> plant.at(first + k, budget));
    return plants;
  }

  /**
   * The stages of some steps. With a recurrence the setpoint is held, and keeps every lasting
   * limit.
   */
  private Stage[] stages(long first, Transition[] steps, @Nullable Recurrence held, Budget budget) {
    Stage[] stages = new Stage[steps.length];
    Limit[] here = {};
    IdentityHashMap<Limit, Limit> moved = new IdentityHashMap<>();
    for (int k = 0; k < steps.length; k++) {
      long step = first + k;
      boolean sameLimits = k > 0 && (constraints.isEmpty() || constraints.isAsBefore(step));
      if (sameLimits && steps[k] == steps[k - 1]) {
        budget.spend(20);
        stages[k] = stages[k - 1];
        continue;
      }
      here =
          sameLimits
              ? here
              : constraints.at(step, budget).stream()
                  .map(
                      limit ->
                          moved.computeIfAbsent(
                              limit,
                              each ->
                                  each.around(setpoint, held != null && constraints.lasts(each))))
                  .toArray(Limit[]::new);
      CheckedPlant now = steps[k].plant();
      boolean balanced = held != null && now.isLike(held.cycle()[held.place(step)].plant());
      Actuators actuators = now.actuators();
      stages[k] =
          withRoundBounds(
              new Stage(
                  steps[k],
                  balanced ? Vectors.NONE : drift(steps[k], budget),
                  setpoint.effort(actuators.min()),
                  setpoint.effort(actuators.max()),
                  actuators.weights(),
                  here));

      budget.reserve(128 + 8L * (plant.states() + 2L * plant.inputs() + here.length));
    }
    return stages;
  }

  /**
   * A group's bound is round about zero. About a trim that is not zero it becomes a limit, and the
   * effort gets the ball that just holds it.
   */
  private Stage withRoundBounds(Stage stage) {
    List<Limit> all = new ArrayList<>();
    for (int[] group : stage.groups().members()) {
      double most = stage.step().plant().actuators().max()[group[0]];
      double trim = Groups.size(group, setpoint.trim(), 0);
      if (trim > 0 && most < Double.POSITIVE_INFINITY) {
        Term[] terms =
            Arrays.stream(group)
                .mapToObj(
                    i ->
                        new Term(Vectors.NONE, Vectors.axis(plant.inputs(), i), setpoint.trim()[i]))
                .toArray(Term[]::new);
        all.add(
            new Limit(
                Limit.ROUND_BOUND,
                Vectors.NONE,
                Vectors.NONE,
                terms,
                Double.NEGATIVE_INFINITY,
                most,
                Double.POSITIVE_INFINITY));
        for (int i : group) {
          stage.lower()[i] = -(most + trim);
          stage.upper()[i] = most + trim;
        }
      }
    }
    return all.isEmpty()
        ? stage
        : stage.limited(
            Stream.concat(Arrays.stream(stage.limits()), all.stream()).toArray(Limit[]::new));
  }

  /** What one step at trim moves the setpoint by. */
  private double[] drift(Transition step, Budget budget) {
    CheckedPlant now = step.plant();
    budget.spend(4L * now.states() * (now.states() + now.inputs()));
    double[] state = setpoint.state();
    double[] drift = Vectors.plus(now.advanceForced(state, setpoint.trim()), -1, state);
    for (int r = 0; r < drift.length; r++) {
      // The rounding of an equilibrium is no drift.
      double terms =
          Vectors.absoluteDot(now.discrete().a()[r], state)
              + Vectors.absoluteDot(now.discrete().b()[r], setpoint.trim());
      drift[r] = Math.abs(drift[r]) <= 4 * Vectors.EPSILON * terms ? 0 : drift[r];
    }
    return Vectors.maxAbs(drift) == 0 ? Vectors.NONE : step.to().of(drift);
  }

  private static Run run(long first, Stage[] stages) {
    long bytes = 8L * stages.length;
    for (int k = 0; k < stages.length; k++) {
      if (k == 0 || stages[k] != stages[k - 1]) {
        boolean ownLimits = k == 0 || stages[k].limits() != stages[k - 1].limits();
        bytes +=
            bytes(ownLimits ? stages[k] : stages[k].limited(new Limit[0]), 1)
                + stages[k].step().bytes()
                + stages[k].step().plant().bytes();
      }
    }
    return new Run(first, stages, bytes);
  }

  /** About the memory of that many stages like one. */
  static long bytes(Stage like, int count) {
    return count
        * (160
            + 8L * (like.drift().length + 2L * like.lower().length)
            + (like.limits().length == 0 ? 0 : like.limits().length * like.limits()[0].bytes()));
  }

  /**
   * The memory that this holds. It grows with the stages that have been laid out, by a few MB at
   * most.
   */
  public long bytes() {
    Cycle repeating = cycle;
    Run before = lead;
    Run timed = leg;
    Staging other = relaxed;
    Gauged known = gauged;
    return 256
        + (known == null || known.steps() < 0 ? 0 : 2 * Matrices.bytes(known.frame().rows()))
        + 16L * (plant.states() + plant.inputs())
        + (repeating == null ? 0 : repeating.bytes())
        + (before == null ? 0 : before.bytes())
        + (timed == null ? 0 : timed.bytes())
        + (other == null ? 0 : other.bytes());
  }
}
