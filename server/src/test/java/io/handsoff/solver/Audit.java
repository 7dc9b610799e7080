package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Target;
import java.util.ArrayList;
import java.util.List;

/** Flies a plan on its scenario's own equations, and checks all that the answer says of it. */
final class Audit {
  private static final int TAIL = 800;

  private final Scenario scenario;
  private final Problem problem;
  private final Solution solution;
  private final Plan plan;
  private final List<double[]> states = new ArrayList<>();
  private double size = 1;

  private Audit(Scenario scenario, Solution solution) {
    this.scenario = scenario;
    this.solution = solution;
    problem = scenario.problem();
    plan = solution.plan();
  }

  static void run(Scenario scenario, Solution solution) {
    Audit audit = new Audit(scenario, solution);
    audit.checkInputs();
    if (scenario.arrival() > 0) {
      audit.flyTransfer();
    } else {
      audit.flyHold();
    }
    for (int k = 0; k < Math.min(audit.plan.states().length, audit.states.size()); k++) {
      assertThat(audit.plan.states()[k])
          .as("predicted state %d", k)
          .containsExactly(audit.states.get(k), within(1e-7 * audit.size));
    }
    audit.checkCosts();
  }

  /** Bounds hold exactly, and change limits up to the rounding of a difference. */
  static void requireAllowed(Problem problem, double[] before, double[] input) {
    for (int i = 0; i < input.length; i++) {
      double min = problem.inputMin().length == 0 ? -problem.inputMax()[i] : problem.inputMin()[i];
      assertThat(input[i])
          .as("input")
          .isFinite()
          .isBetween(min - (min == 0 ? Double.MIN_VALUE : 0), problem.inputMax()[i] + 0.0);
      if (problem.inputChangeMax().length > 0) {
        assertThat(Math.abs(input[i] - before[i]))
            .as("change")
            .isLessThanOrEqualTo(problem.inputChangeMax()[i] * (1 + 1e-9));
      }
    }
  }

  /** How far a state and an input are outside a constraint: negative inside. */
  static double excess(Constraint row, double[] state, double[] input) {
    double value = Vectors.dot(row.state(), state) + Vectors.dot(row.input(), input);
    return Math.max(value - row.max().orElse(INF), row.min().orElse(-INF) - value);
  }

  private double[] input(int step) {
    return step < 0
        ? scenario.previous()
        : step < plan.inputs().length ? plan.inputs()[step] : scenario.trim();
  }

  private void checkInputs() {
    assertThat(solution.trim()).containsExactly(scenario.trim());
    // Nothing is asked of the input after an arrival.
    int last =
        Math.min(
            plan.inputs().length,
            scenario.arrival() > 0 ? scenario.arrival() - 1 : Integer.MAX_VALUE);
    for (int k = 0; k <= last; k++) {
      requireAllowed(problem, input(k - 1), input(k));
      size = Math.max(size, Vectors.maxAbs(input(k)));
    }
  }

  private void flyTransfer() {
    assertThat(plan.inputs().length).isLessThanOrEqualTo(scenario.arrival());
    states.add(scenario.state());
    for (int k = 0; k < scenario.arrival(); k++) {
      states.add(scenario.next(states.get(k), input(k)));
      size = Math.max(size, Vectors.maxAbs(states.get(k + 1)));
    }
    double[] end = states.get(scenario.arrival());
    Target target = problem.target();
    assertThat(solution.target()).as("the state taken").containsExactly(end, within(1e-6 * size));
    assertThat(target.state().length > 0 ? end : Matrices.times(target.outputMatrix(), end))
        .as("arrival")
        .containsExactly(
            target.state().length > 0 ? target.state() : target.outputs(), within(1e-6 * size));
  }

  /** Anti-stable modes run back from the end of the plan, and must meet the start. */
  private void flyHold() {
    ModalPlant modes = scenario.modes();
    double[] target = problem.target().state();
    double[][] drive = Matrices.product(FREE, modes.inverse(), modes.b());
    double[][] backward = modes.backward();
    int steps = plan.inputs().length + TAIL;
    double[][] anti = new double[steps + 1][target.length];
    for (int k = plan.inputs().length - 1; k >= 0; k--) {
      anti[k] =
          modes.only(
              true,
              Matrices.times(
                  backward, Vectors.plus(anti[k + 1], -1, Matrices.times(drive, effort(k)))));
      size = Math.max(size, Vectors.maxAbs(anti[k]));
    }
    double[] z = Matrices.times(modes.inverse(), Vectors.plus(scenario.state(), -1, target));
    assertThat(anti[0])
        .as("what the plan cancels")
        .containsExactly(modes.only(true, z), within(1e-7 * size));
    for (int k = 0; k <= steps; k++) {
      z = Vectors.plus(modes.only(false, z), 1, anti[k]);
      states.add(Vectors.plus(target, 1, Matrices.times(modes.t(), z)));
      z = Vectors.plus(Matrices.times(modes.d(), z), 1, Matrices.times(drive, effort(k)));
    }
  }

  private double[] effort(int step) {
    return Vectors.plus(input(step), -1, scenario.trim());
  }

  private void checkCosts() {
    double fuel = 0;
    double objective = 0;
    double violation = 0;
    double rounding = 0;
    for (int k = 0; k < states.size(); k++) {
      double factor = Math.pow(scenario.alpha(), k);
      double spent = Vectors.absoluteDot(problem.inputWeights(), effort(k));
      fuel += spent;
      objective += factor * spent;
      rounding += k < plan.inputs().length ? 1e-14 * factor : 0;
      for (int c = 0; c < problem.constraints().size(); c++) {
        Constraint row = problem.constraints().get(c);
        double excess = scenario.applies(row, k) ? excess(row, states.get(k), input(k)) : 0;
        // Beside a target that is not zero, a smaller excess is lost in the sum.
        double counted = excess > 1e-14 * size ? factor * excess : 0;
        rounding += excess > 1e-14 * size ? 1e-14 * size * factor * row.penalty().orElse(1) : 0;
        objective += row.penalty().orElse(0) * counted;
        violation += row.penalty().isEmpty() && excess > 1e-10 * size ? counted : 0;
        if (excess > 1e-7 * size) {
          assertThat(row.penalty().isPresent() || solution.outcome() == Outcome.CONSTRAINTS_BROKEN)
              .as("constraint %d is broken by %s at step %d", c, excess, k)
              .isTrue();
          assertThat(reported(c, k)).as("reported excess").isCloseTo(excess, within(1e-7 * size));
        }
      }
    }
    assertThat(plan.fuel()).as("fuel").isCloseTo(fuel, within(1e-9 * (1 + fuel)));
    assertThat(plan.objective())
        .as("objective")
        .isCloseTo(objective, within(1e-6 * (1 + objective) + rounding));
    if (solution.outcome() == Outcome.CONSTRAINTS_BROKEN) {
      assertThat(plan.violation())
          .as("violation")
          .isPositive()
          .isCloseTo(violation, within(1e-3 * violation + 1e-7 + rounding));
    } else {
      assertThat(plan.violation()).as("violation").isZero();
    }
    plan.contacts().forEach(this::checkContact);
  }

  private double reported(int constraint, int step) {
    return plan.contacts().stream()
        .filter(each -> each.constraint() == constraint && each.step() == step)
        .mapToDouble(Contact::excess)
        .sum();
  }

  private void checkContact(Contact contact) {
    Constraint row = problem.constraints().get(contact.constraint());
    assertThat(scenario.applies(row, contact.step())).as("%s applies", contact).isTrue();
    if (contact.step() < states.size() && contact.multiplier() != 0) {
      double value =
          Vectors.dot(row.state(), states.get(contact.step()))
              + Vectors.dot(row.input(), input(contact.step()));
      double past =
          contact.multiplier() > 0 ? value - row.max().orElse(INF) : row.min().orElse(-INF) - value;
      assertThat(past)
          .as("%s is on its side", contact)
          .isCloseTo(contact.excess(), within(1e-6 * size));
    }
  }
}
