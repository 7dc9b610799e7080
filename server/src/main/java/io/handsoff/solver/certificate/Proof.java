package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.AS_PLANNED;
import static io.handsoff.solver.numerics.Tolerances.AS_TABLED;
import static io.handsoff.solver.numerics.Tolerances.NO_MULTIPLIER;
import static io.handsoff.solver.numerics.Tolerances.SPREAD;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Transition;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan that keeps its bounds and change limits and meets its end, with what the certificate has
 * proved of it. Only the certificate makes one. Thread-safe.
 */
public final class Proof implements Verdict {

  /**
   * What is proved. All but {@code BREAKS_LEAST} and {@code UNPROVED} keep every hard constraint.
   */
  public enum Claim {
    /** No plan of any length costs less. */
    OPTIMAL,

    /** No plan of its horizon costs less. */
    OPTIMAL_WITHIN_HORIZON,

    /** No plan keeps the hard constraints, and this one breaks them least. */
    BREAKS_LEAST,

    /** It is optimal for the numbers given, but their rounding would change that. */
    LOST_IN_ROUNDING,

    UNPROVED
  }

  /**
   * A limit that the plan is on or past at a step.
   *
   * @param multiplier over alpha^step
   * @param excess zero unless it is more than rounding
   */
  public record Contact(Limit limit, int step, double multiplier, double excess) {}

  private final Stages stages;
  private final Candidate plan;
  private final Claim claim;
  private final double objective;
  private final double gap;
  private final int wanted;
  private final double violation;
  private final List<Contact> contacts;

  // Threads may race to make these. Each makes the same.
  private volatile @Nullable Trajectory path;
  private volatile double @Nullable [] costsToGo;

  Proof(Stages stages, Candidate plan, Claim claim, double objective, double gap, int wanted) {
    this(stages, plan, claim, objective, gap, wanted, 0, List.of());
  }

  Proof(Stages stages, Candidate plan, Claim claim, Audit audit, double gap, int wanted) {
    this(
        stages,
        plan,
        claim,
        audit.objective,
        gap,
        wanted,
        audit.broken < 0 ? 0 : audit.violation,
        audit.contacts.stream()
            .filter(
                each ->
                    each.excess() > 0
                        || Math.abs(each.multiplier()) * audit.sizes.of(each.limit())
                            > NO_MULTIPLIER * audit.dearest)
            .toList());
    path = audit.path;
  }

  private Proof(
      Stages stages,
      Candidate plan,
      Claim claim,
      double objective,
      double gap,
      int wanted,
      double violation,
      List<Contact> contacts) {
    this.stages = stages;
    this.plan = plan;
    this.claim = claim;
    this.objective = objective;
    this.gap = gap;
    this.wanted = wanted;
    this.violation = violation;
    this.contacts = contacts;
  }

  public Stages stages() {
    return stages;
  }

  public Candidate plan() {
    return plan;
  }

  public Claim claim() {
    return claim;
  }

  /** The sum of alpha^k times the fuel and the penalties. */
  public double objective() {
    return objective;
  }

  /** The value of the dual function, below which no plan of an optimal claim lies. */
  public double lowerBound() {
    return Math.max(0, objective - Math.max(0, gap));
  }

  /** The sum of alpha^k times the excess over the hard constraints. */
  public double violation() {
    return violation;
  }

  /** The horizon that takes in the later inputs that were seen to be worth using, or 0. */
  public int wanted() {
    return wanted;
  }

  /** In the order of their steps. */
  public List<Contact> contacts() {
    return contacts;
  }

  /** The horizon of the method that found it. */
  public int horizon() {
    return plan.steps(stages.inputs());
  }

  /** The first step from which every input is at trim. */
  public int length() {
    return plan.length(stages.inputs());
  }

  /**
   * The input of a step in the plant's own units: exactly the trim where idle, and exactly a bound
   * where at one.
   */
  public double[] input(long step) {
    double[] input = stages.staging().setpoint().trim().clone();
    if (step >= horizon()) {
      return input;
    }
    Stage stage = stages.at((int) step);
    Actuators actuators = stage.step().plant().actuators();
    for (int i = 0; i < input.length; i++) {
      double effort = plan.efforts()[(int) step * input.length + i];
      double trim = input[i];
      if (effort != 0) {
        input[i] =
            effort == actuators.max()[i] - trim
                ? actuators.max()[i]
                : effort == actuators.min()[i] - trim
                    ? actuators.min()[i]
                    : actuators.clamp(i, trim + effort);
      }
    }
    return actuators.groups().isEmpty() ? input : actuators.clamp(input);
  }

  /**
   * The planned states, up to a step after which only the free motion of the stable modes is left.
   */
  public Trajectory trajectory(Budget budget) {
    Trajectory known = path;
    if (known == null) {
      known = Trajectory.of(stages, plan, Audit.span(stages, plan), budget);
      path = known;
    }
    return known;
  }

  /**
   * The planned deviation one step after the given one, which is the planned deviation of its step.
   */
  public double[] next(int step, double[] deviation, Budget budget) {
    Trajectory known = trajectory(budget);
    if (step < known.steps()) {
      return known.state(step + 1);
    }
    budget.spend(3L * deviation.length * deviation.length);
    Transition move = stages.at(stages.isEndless() ? step : stages.steps()).step();
    double[] now = move.from().of(deviation).clone();
    Arrays.fill(now, 0, move.from().growing(), 0);
    return move.to().state(Matrices.times(move.a(), now));
  }

  /** The objective from a step on, counted as if that were step 0. */
  public double costToGo(long step, Budget budget) {
    if (step == 0) {
      return objective;
    }
    double[] costs = costsToGo;
    if (costs == null) {
      int steps =
          Math.max(
              horizon(), contacts.isEmpty() ? 0 : contacts.get(contacts.size() - 1).step() + 1);
      budget.reserve(8L * steps);
      budget.spend(4L * steps * stages.inputs());
      costs = new double[steps + 1];
      for (int k = steps - 1, n = contacts.size() - 1; k >= 0; k--) {
        costs[k] +=
            stages.alpha() * costs[k + 1]
                + (k < horizon()
                    ? stages
                        .at(k)
                        .groups()
                        .fuel(stages.at(k).weights(), plan.efforts(), k * stages.inputs())
                    : 0);
        // A limit on the state alone is the cost of the step that led there.
        for (; n >= 0 && contacts.get(n).step() >= k; n--) {
          Contact contact = contacts.get(n);
          double penalty =
              contact.limit().isPriced() ? contact.limit().penalty() * contact.excess() : 0;
          costs[k] += contact.limit().seesInput() ? penalty : 0;
          if (!contact.limit().seesInput()) {
            costs[k - 1] += stages.alpha() * penalty;
          }
        }
      }
      costsToGo = costs;
    }
    return step < costs.length ? costs[(int) step] : 0;
  }

  /**
   * Whether what is left of the plan at a step is still what it was proved to be, for a state that
   * has moved as planned: the principle of optimality. Its prices are among those that were
   * checked, each against its own step's, so only the state is new. The previous input must be the
   * planned one.
   *
   * @param extent per state, the size of the motion that led here, whose rounding is no reason to
   *     plan
   */
  public boolean holdsAt(long step, double[] deviation, double[] extent, Budget budget) {
    Columns columns = stages.table();
    if (columns == null || stages.isLimited() || stages.steps() > 0) {
      return isNear(step, deviation, extent, AS_PLANNED, budget);
    }
    int offset = (int) Math.min(step, horizon()) * stages.inputs();
    double[] demand = columns.part().rhs(deviation);
    Supply left =
        Supply.of(
            columns.table(horizon(), columns.table(), budget),
            stages.at(0).weights(),
            plan.efforts(),
            offset,
            budget);
    double[] miss = Vectors.plus(demand, -1, left.sum());
    return Vectors.norm(miss) <= AS_TABLED * Vectors.norm(demand)
        && left.cancels(columns, miss, Vectors.maxAbs(deviation), demand);
  }

  /** Whether each state is within that share of its extent of the planned one. */
  public boolean isNear(
      long step, double[] deviation, double[] extent, double share, Budget budget) {
    Trajectory known = trajectory(budget);
    if (step > known.steps()) {
      return false;
    }
    double[] planned = known.state((int) step);
    double floor = SPREAD * SPREAD * Math.max(Vectors.maxAbs(extent), Vectors.maxAbs(deviation));
    for (int i = 0; i < planned.length; i++) {
      double size = floor + Math.max(Math.abs(deviation[i]), i < extent.length ? extent[i] : 0);
      if (!(Math.abs(deviation[i] - planned[i]) <= share * size)) {
        return false;
      }
    }
    return true;
  }

  /** The costates that prove it, over at least that many steps. */
  public Costates costates(int steps, Budget budget) {
    return new Costates(
        stages,
        plan.multipliers(),
        stages.isEndless()
            ? Math.max(steps, Math.max(stages.junction(), plan.multipliers().steps()))
            : stages.steps(),
        budget);
  }

  /** The memory that this holds beyond its stages. */
  public long bytes() {
    Trajectory known = path;
    return 128
        + plan.bytes()
        + 8L * horizon()
        + 48L * contacts.size()
        + (known == null ? 0 : known.bytes());
  }
}
