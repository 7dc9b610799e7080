package io.handsoff.solver.goal;

import static io.handsoff.solver.numerics.Tolerances.NINE_DIGITS;

import io.handsoff.solver.dynamics.Actuators;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.RowBasis;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Planner;
import io.handsoff.solver.problem.Fields;
import io.handsoff.solver.problem.Target;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.stage.Constraints;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, among the equilibria that have given outputs and keep the constraints, one whose trim
 * costs least. That is a problem of one step, in which the states are inputs that cost next to
 * nothing.
 */
final class OutputEquilibrium {

  /** What a state costs beside an input that does as much. It only breaks ties, toward zero. */
  private static final double STATE_COST = 1e-9;

  private final Stillness still;
  private final Target target;
  private final Budget budget;
  private final int m;
  private final int n;

  /** Over the inputs and then the states, each of which is weighted by what it does. */
  private final Actuators unknowns;

  private OutputEquilibrium(Stillness still, Actuators given, Target target, Budget budget) {
    this.still = still;
    this.target = target;
    this.budget = budget;
    m = given.count();
    n = Matrices.width(still.drift());
    Actuators actuators =
        target.trim().length == 0 ? given : given.within(target.trim(), target.trim());
    double push = Matrices.norm1(given.perFuel(still.b()));
    double[] pulls = Matrices.columnSums(still.drift());
    double usual = Vectors.maxAbs(pulls) > 0 ? Vectors.maxAbs(pulls) : 1;
    double[] free = Vectors.filled(n, Double.POSITIVE_INFINITY);
    unknowns =
        new Actuators(
            Vectors.joined(actuators.min(), Vectors.scaled(-1, free)),
            Vectors.joined(actuators.max(), free),
            Vectors.joined(
                actuators.weights(),
                Arrays.stream(pulls)
                    .map(pull -> (pull > 0 ? pull : usual) / (push > 0 ? push : 1))
                    .toArray()),
            Vectors.filled(m + n, Double.POSITIVE_INFINITY),
            Groups.of(target.trim().length == 0 ? given.groups().members() : new int[0][], m + n));
  }

  /** The equilibrium for a target whose outputs have been checked. */
  static Setpoint of(
      Stillness still,
      Actuators actuators,
      Target target,
      Constraints constraints,
      String field,
      Budget budget) {
    OutputEquilibrium search = new OutputEquilibrium(still, actuators, target, budget);
    Setpoint found = search.cheapest(List.of());
    if (found == null) {
      throw Fields.refusal(
          field + ".outputs",
          "are %s, which no equilibrium has %s: choose others, widen the input bounds, or give an arrival_step to pass through them",
          Fields.show(target.outputs()),
          target.trim().length == 0 ? "within the input bounds" : "with this trim");
    }
    List<Limit> kept = new ArrayList<>();
    for (Limit broken; (broken = constraints.brokenBy(found, budget)) != null; ) {
      boolean again = kept.contains(broken) || kept.size() > constraints.given().size() + 100;
      kept.add(broken);
      found = again ? null : search.cheapest(kept);
      if (found == null) {
        throw Fields.refusal(
            field + ".outputs",
            "are %s, and no equilibrium with them keeps %s beside the other constraints: choose others, or loosen it",
            Fields.show(target.outputs()),
            constraints.describe(broken.constraint()));
      }
    }
    return found;
  }

  private double[] row(double[] input, double[] state) {
    return Vectors.joined(Arrays.copyOf(input, m), Arrays.copyOf(state, n));
  }

  private @Nullable Setpoint cheapest(List<Limit> kept) {
    int count = still.forcing().length;
    double[][] equations =
        Matrices.mapRows(
            count + target.outputs().length,
            r ->
                r < count
                    ? row(still.b()[r], still.drift()[r])
                    : row(Vectors.NONE, target.outputMatrix()[r - count]));
    double[][] combination = RowBasis.of(unknowns.perFuel(equations), budget).combination();
    Limit[] limits =
        kept.stream()
            .map(
                each ->
                    new Limit(
                        each.constraint(),
                        Vectors.NONE,
                        row(each.input(), each.state()),
                        Arrays.stream(each.norm())
                            .map(
                                term ->
                                    new Term(
                                        Vectors.NONE,
                                        row(term.input(), term.state()),
                                        term.offset()))
                            .toArray(Term[]::new),
                        each.min(),
                        each.max(),
                        Double.POSITIVE_INFINITY))
            .toArray(Limit[]::new);
    double[] costs = row(unknowns.weights(), Vectors.NONE);
    double[] ties = Vectors.scaled(STATE_COST, Vectors.plus(unknowns.weights(), -1, costs));
    Stages single =
        Stages.single(
            Matrices.product(budget, combination, equations),
            Matrices.times(
                combination, Vectors.joined(Vectors.scaled(-1, still.forcing()), target.outputs())),
            unknowns,
            limits,
            budget);
    double[] found =
        Planner.cheapest(single.edited(stage -> stage.weighted(costs), budget), ties, budget);
    if (found == null) {
      return null;
    }
    Setpoint setpoint = new Setpoint(Arrays.copyOfRange(found, m, m + n), Arrays.copyOf(found, m));
    return hasOutputs(setpoint.state())
            && new Balance(still, setpoint.state(), budget).holds(setpoint.trim(), NINE_DIGITS)
        ? setpoint
        : null;
  }

  /** The programme leaves out equations that repeat others, whose right-hand side may differ. */
  private boolean hasOutputs(double[] state) {
    return IntStream.range(0, target.outputs().length)
        .allMatch(
            r -> {
              double[] row = target.outputMatrix()[r];
              return Math.abs(Vectors.dot(row, state) - target.outputs()[r])
                  <= NINE_DIGITS * Vectors.absoluteDot(row, state)
                      + 64 * Vectors.EPSILON * Vectors.maxAbs(row) * Vectors.maxAbs(state);
            });
  }
}
