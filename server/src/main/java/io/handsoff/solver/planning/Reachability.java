package io.handsoff.solver.planning;

import static io.handsoff.solver.numerics.Tolerances.ENDLESS_REACH;
import static io.handsoff.solver.numerics.Tolerances.LARGEST_FACTOR;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Refutation;
import io.handsoff.solver.dynamics.Bounds;
import io.handsoff.solver.dynamics.Columns;
import io.handsoff.solver.dynamics.Recurrence;
import io.handsoff.solver.method.Tally;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.reach.OneWay;
import io.handsoff.solver.reach.Reach;
import io.handsoff.solver.reach.Resistance;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Whether the inputs can bring a state to its target at all, however long that takes. Only the
 * modes that grow even without alpha can prevent it, and inputs that act one way only. It belongs
 * to one thread.
 */
public final class Reachability {

  /** Within this many half-lives, modes that grow have a plan if they have any. */
  private static final int HOPELESS = 60;

  /**
   * Where there is no table, the reach is found by this many halvings of its logarithm, from within
   * these factors.
   */
  private static final int HALVINGS = 22;

  private static final double WIDEST = 1e9;

  private final Model model;
  private final Stages hold;
  private final Budget budget;

  /** A state too large to sum is looked at this much nearer. */
  private final double shrink;

  private boolean asked;
  private @Nullable Refutation refutation;
  private double factor = Double.NaN;

  /** The reach of the start of some stages that never end. */
  public Reachability(Model model, Stages hold, Budget budget) {
    this.model = model;
    this.hold = hold;
    this.budget = budget;
    shrink = Math.min(1, LARGEST_FACTOR / Vectors.maxAbs(hold.start().deviation()));
  }

  /**
   * The stages of the growing modes alone, from a start that many times further out, or null if
   * none is known to grow.
   */
  private @Nullable Stages growing(double further) {
    Model.Holding.Ready ready = model.ready();
    Recurrence split = ready == null ? null : ready.growing();
    return split == null || split.growing() == 0
        ? null
        : hold.staging().relaxed().endless(split, hold.start().scaled(further), budget);
  }

  /** The proof that no input at all brings the state to the target, if there is one. */
  @Nullable Refutation refutation() {
    if (!asked) {
      asked = true;
      Stages growing = growing(shrink);
      refutation = growing == null ? null : byBounds(growing);
      refutation = refutation == null ? oneWay() : refutation;
      refutation =
          refutation == null && growing != null && (growing.table() == null || growing.isLimited())
              ? bySearch(growing)
              : refutation;
    }
    return refutation;
  }

  /** The same from the input bounds and the growing modes alone. */
  @Nullable Refutation outgrown() {
    Stages growing = growing(shrink);
    return growing == null
        ? null
        : growing.table() != null ? byBounds(growing) : bySearch(unlimited(growing));
  }

  private @Nullable Refutation byBounds(Stages growing) {
    Columns table = growing.table();
    if (table == null) {
      return null;
    }
    Reach reach = Reach.of(table, growing.at(0).fuelBounds(), growing.demand(budget), budget);
    factor = reach.factor() * shrink;
    if (!(reach.factor() < 1)) {
      return null;
    }
    Stages widened =
        growing.edited(
            stage ->
                stage.within(
                    reach.widened(stage.lower(), stage.weights()),
                    reach.widened(stage.upper(), stage.weights())),
            budget);
    return Certificate.refute(widened, Multipliers.of(reach.multipliers()), budget);
  }

  private @Nullable Refutation oneWay() {
    Columns table = hold.table();
    if (table == null || hold.at(0).fuelBounds().leastRoom() > 0) {
      return null;
    }
    Stages near =
        hold.staging()
            .endless(
                Objects.requireNonNull(hold.cycle()).recurrence(),
                hold.start().scaled(shrink),
                budget);
    double[] escape = OneWay.escape(near, table, budget);
    Refutation found =
        escape == null ? null : Certificate.refute(near, Multipliers.of(escape), budget);
    factor = found == null ? factor : 0;
    return found;
  }

  /** Ever longer horizons, until one has a plan or its ray holds for all time. */
  private @Nullable Refutation bySearch(Stages growing) {
    double halfLife = Objects.requireNonNull(growing.cycle()).recurrence().halfLife();
    for (double lives = 4; lives <= 2 * HOPELESS; lives *= 2) {
      int steps = (int) Math.min(model.limits().horizon(), growing.forced() + lives * halfLife);
      Search search =
          new Search(growing, steps, model.limits(), new Tally(EngineKind.DUAL_SIMPLEX), budget)
              .roughly();
      search.horizons.reach(steps);
      Search.End end = budget.briefly(() -> search.run(null));
      Refutation found =
          end instanceof Search.End.None none
              ? Certificate.refute(growing, none.ray(), budget)
              : null;
      if (found != null || end instanceof Search.End.Found || steps == model.limits().horizon()) {
        return found;
      }
    }
    return null;
  }

  private Stages unlimited(Stages stages) {
    return stages.edited(
        stage ->
            stage.limited(
                Arrays.stream(stage.limits())
                    .filter(limit -> !limit.limitsChange())
                    .toArray(Limit[]::new)),
        budget);
  }

  /**
   * How many times further out the state could be and still be steered within the input bounds. NaN
   * where that is not known.
   */
  public double factor() {
    Stages growing = growing(shrink);
    if (growing != null && growing.table() == null) {
      return bisected();
    }
    if (growing != null ? byBounds(growing) == null : Double.isNaN(factor)) {
      factor =
          growing == null
                  && model.ready() != null
                  && Objects.requireNonNull(model.ready()).growing() != null
              ? Double.POSITIVE_INFINITY
              : factor;
      oneWay();
    }
    return factor;
  }

  private double bisected() {
    double low = 1 / WIDEST;
    double high = WIDEST;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = Math.sqrt(low * high);
      if (isLostAt(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high == WIDEST ? Double.POSITIVE_INFINITY : low == 1 / WIDEST ? 0 : shrink * high;
  }

  private boolean isLostAt(double further) {
    return bySearch(unlimited(Objects.requireNonNull(growing(shrink * further)))) != null;
  }

  /**
   * Whether the state could be that many times further out, and the growing modes still be caught
   * within the input bounds.
   */
  public boolean hasMargin(double further) {
    Stages growing = growing(1);
    Columns table = growing == null ? null : growing.table();
    if (growing == null) {
      return model.ready() != null && Objects.requireNonNull(model.ready()).growing() != null;
    }
    if (table == null) {
      return !isLostAt(further);
    }
    // The plan of least energy, v(k) = G_k' b, never exceeds |G_0| |b|.
    double[] demand = growing.demand(budget);
    Bounds bounds = growing.at(0).fuelBounds();
    return further * table.driveNorm() * Vectors.norm(demand) <= bounds.leastRoom()
        || Reach.of(table, bounds, demand, budget).factor() >= further;
  }

  /** Whether a search has found the state so near the edge of its reach that plans have no end. */
  boolean isAtEdge() {
    return factor < ENDLESS_REACH;
  }

  /** The finding of a state that a refutation has proved to be out of reach. */
  Finding.Unplanned infeasible(Refutation proof, Stats stats) {
    return new Finding.Unplanned(
        Outcome.INFEASIBLE,
        advice(proof),
        proof,
        Resistance.efforts(proof.stages(), proof.ray(), budget),
        stats);
  }

  private String advice(Refutation proof) {
    if (proof.ray().limits().stream()
            .anyMatch(each -> proof.stages().at(each.step()).limits()[each.limit()].limitsChange())
        && !(factor < 1)) {
      return "The inputs cannot change fast enough to catch the state as it escapes: raise input_change_max, or start nearer the target.";
    }
    if (Double.isNaN(factor)) {
      return "The state is further out than the inputs can recover from: widen the input bounds, or start nearer the target.";
    }
    if (factor > 0) {
      return "The state is "
          + Fields.show(1 / factor, 4)
          + " times as far out as the inputs can recover from (reach "
          + Fields.show(factor, 4)
          + "): widen the input bounds by more than that factor, or start nearer the target.";
    }
    double[] efforts = Resistance.efforts(proof.stages(), proof.ray(), budget);
    double[] trim = hold.staging().setpoint().trim();
    for (int i = 0; i < trim.length; i++) {
      if (efforts[i] * trim[i] > 0) {
        return "Input "
            + i
            + " is at its bound of "
            + Fields.show(trim[i], 7)
            + " just to hold the target, so it has nothing left to bring the state there: widen that bound ("
            + (trim[i] > 0 ? "input_max" : "input_min")
            + "), or choose a target that takes less.";
      }
    }
    return "No input can push against the escape direction, and the state is out along it: add an input that acts the other way, or change the target.";
  }
}
