package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.NEARLY_LEAST;
import static io.handsoff.solver.numerics.Tolerances.NO_BOUND;
import static io.handsoff.solver.numerics.Tolerances.NO_PRICE;
import static io.handsoff.solver.numerics.Tolerances.SUM_ROUNDING;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plan.Trajectory;
import io.handsoff.solver.plant.Actuators;
import io.handsoff.solver.plant.AntiStablePart;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A lower bound, over every plan whatever its fuel, on the sum of some excesses times multipliers.
 * Above zero it proves that no plan keeps those inequalities.
 *
 * <p>The sum is linear in the inputs, with the adjoint of the plant for coefficients, so each input
 * is simply set to its better bound. The adjoint of the modes that must be brought to rest runs
 * forward from any start; that of the others runs backward from the last row, or from the arrival.
 */
public final class LeastViolation {

  private static final int MAX_STEPS = 5_000_000;

  private final Optimum plan;
  private final List<Touch> rows;
  private final @Nullable AntiStablePart forward;
  private final boolean toArrival;
  private final int last;
  private final Budget budget;
  private final double[][] b;
  private final double[][] prices;
  private final double[] priceTerms;
  private double sum;
  private double terms;

  private LeastViolation(
      Optimum plan,
      List<Touch> rows,
      @Nullable AntiStablePart forward,
      boolean toArrival,
      Budget budget) {
    this.plan = plan;
    this.rows = rows;
    this.forward = forward;
    this.toArrival = toArrival;
    this.budget = budget;
    int lastRow = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).step();
    last = toArrival ? plan.end().step() : Math.max(lastRow, plan.start().driftSteps());
    b = Matrices.transpose(plan.plant().checked().discrete().b());
    budget.reserve((last + 1L) * (24 + 8L * b.length));
    prices = Matrices.zeros(last + 1, b.length);
    priceTerms = new double[b.length];
  }

  /**
   * Whether no plan breaks the hard constraints much less than this one, by its own multipliers.
   *
   * @param growing the modes that grow without alpha, if any are known
   */
  public static boolean isReached(Optimum plan, @Nullable AntiStablePart growing, Budget budget) {
    List<Touch> hard =
        plan.decision().touches().stream().filter(touch -> !touch.inequality().isPriced()).toList();
    double needed = plan.decision().violation(plan.plant().alpha()) / NEARLY_LEAST;
    int lastBroken =
        hard.stream().filter(touch -> touch.excess() > 0).mapToInt(Touch::step).max().orElse(0);
    List<Touch> early = hard.stream().filter(touch -> touch.step() <= lastBroken).toList();
    boolean timed = plan.end().step() > 0;
    // The adjoint at an arrival must be one of the given outputs, which leaving out rows may spoil.
    boolean pinned =
        timed
            && (plan.end().antiStable().length == 0
                || hard.size() == plan.decision().touches().size());
    for (List<Touch> rows : List.of(early, hard)) {
      double most =
          rows.stream()
              .filter(touch -> touch.inequality().isHard())
              .mapToDouble(Touch::multiplier)
              .max()
              .orElse(0);
      if (most > 0
          && (new LeastViolation(plan, rows, null, false, budget).bound() >= most * needed
              || (!timed
                  && growing != null
                  && new LeastViolation(plan, rows, growing, false, budget).bound()
                      >= most * needed)
              || (pinned
                  && rows.size() == hard.size()
                  && new LeastViolation(plan, rows, plan.plant().antiStable(), true, budget).bound()
                      >= most * needed))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether multipliers of change limits prove that the growing modes cannot be brought to rest.
   */
  public static boolean isUnavoidable(Optimum ray, AntiStablePart growing, Budget budget) {
    return new LeastViolation(ray, ray.decision().touches(), growing, false, budget).bound() > 0;
  }

  private double bound() {
    for (Touch row : rows) {
      Inequality inequality = row.inequality();
      add(-weight(row) * inequality.room(plan.start().setpoint(), plan.end().step() == 0));
      for (int i = 0; i < inequality.input().length; i++) {
        addPrice(row.step(), i, weight(row) * inequality.input()[i]);
      }
      for (int i = 0; i < inequality.before().length; i++) {
        double price = weight(row) * inequality.before()[i];
        if (row.step() == 0) {
          add(price * plan.start().previous()[i]);
        } else {
          addPrice(row.step() - 1, i, price);
        }
      }
    }
    runBackward();
    if (forward != null && forward.size() > 0) {
      runForward(forward);
    }
    for (int k = 0; k < (toArrival ? last : last + 1); k++) {
      spend(k, prices[k]);
    }
    return sum - SUM_ROUNDING * terms;
  }

  private double weight(Touch row) {
    return row.multiplier() * Math.pow(plan.plant().alpha(), row.step());
  }

  private void runBackward() {
    double[] adjoint = new double[b[0].length];
    if (toArrival) {
      Matrices.addTimes(adjoint, -1, plan.end().costate(), plan.plant().stable().rows());
      addProduct(-1, adjoint, arrival());
    }
    for (int k = last, n = rows.size() - 1; k >= 0; k--) {
      budget.spend(4L * adjoint.length * adjoint.length);
      adjoint =
          k == last ? adjoint : Matrices.times(adjoint, plan.plant().checked().discrete().a());
      for (; n >= 0 && rows.get(n).step() == k; n--) {
        Vectors.addTo(
            adjoint,
            weight(rows.get(n)),
            Arrays.copyOf(rows.get(n).inequality().state(), adjoint.length));
      }
      if (forward != null) {
        Matrices.addTimes(adjoint, -1, Matrices.times(adjoint, forward.columns()), forward.rows());
      }
      use(k, adjoint);
    }
  }

  private void runForward(AntiStablePart part) {
    AntiStablePart planned = plan.plant().antiStable();
    double[] modes =
        Matrices.times(
            planned.direction(Arrays.copyOf(plan.candidate().multipliers(), planned.size())),
            part.columns());
    double largest = 0;
    for (int k = 0, n = 0; k <= last + 1 || Vectors.norm(modes) > Vectors.EPSILON * largest; k++) {
      budget.spend(4L * modes.length * b[0].length + 50);
      largest = Math.max(largest, Vectors.norm(modes));
      use(k, Matrices.times(modes, part.rows()));
      for (; n < rows.size() && rows.get(n).step() == k; n++) {
        Matrices.addTimes(
            modes,
            -weight(rows.get(n)),
            Arrays.copyOf(rows.get(n).inequality().state(), b[0].length),
            part.columns());
      }
      if (toArrival && k == last) {
        addProduct(-1, Matrices.times(modes, part.rows()), arrival());
        return;
      }
      if (k > MAX_STEPS) {
        sum = Double.NEGATIVE_INFINITY;
        return;
      }
      modes = Matrices.times(modes, part.inverseA());
    }
  }

  private double[] arrival() {
    Trajectory at = Trajectory.of(plan, budget);
    for (int k = 0; k < last; k++) {
      at = at.next(budget);
    }
    return at.deviation();
  }

  /** Counts a part of the adjoint of x(step), which prices what the step before puts into it. */
  private void use(int step, double[] adjoint) {
    if (step == 0) {
      addProduct(1, adjoint, plan.start().deviation());
      return;
    }
    if (step <= plan.start().driftSteps()) {
      addProduct(1, adjoint, plan.start().drift());
    }
    double[] price = Matrices.times(b, adjoint);
    for (int i = 0; i < b.length; i++) {
      priceTerms[i] = Math.max(priceTerms[i], Vectors.absoluteDot(b[i], adjoint));
    }
    if (step <= prices.length) {
      Vectors.addTo(prices[step - 1], 1, price);
    } else {
      spend(step - 1, price);
    }
  }

  private void addPrice(int step, int input, double price) {
    prices[step][input] += price;
    priceTerms[input] = Math.max(priceTerms[input], Math.abs(price));
  }

  /** Sets the inputs of a step to the ends of their ranges at which the sum is least. */
  private void spend(int step, double[] price) {
    Actuators actuators = plan.plant().checked().actuators();
    for (int i = 0; i < price.length; i++) {
      double trim = plan.start().setpoint().trim()[i];
      double previous = plan.start().previous()[i];
      double ramp = (step + 1) * actuators.changeMax()[i];
      double effort =
          price[i] > 0
              ? Math.max(actuators.min()[i] - trim, previous - ramp)
              : Math.min(actuators.max()[i] - trim, previous + ramp);
      add(
          Math.abs(price[i]) <= (Math.abs(effort) > NO_BOUND ? NO_PRICE * priceTerms[i] : 0)
              ? 0
              : price[i] * effort);
    }
  }

  private void addProduct(int sign, double[] adjoint, double[] state) {
    sum += sign * Vectors.dot(adjoint, state);
    terms += Vectors.absoluteDot(adjoint, state);
  }

  private void add(double term) {
    sum += term;
    terms += Math.abs(term);
  }
}
