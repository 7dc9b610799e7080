package io.handsoff.solver;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.goal.Arrival;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.PrecisionException;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.planning.Finding;
import io.handsoff.solver.planning.Model;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Setpoint;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Turns what a search found into the answer of a Solve, in the plant's own units. */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
final class Answers {

  private static final double[][] NO_ROWS = {};

  private final Model model;
  private final Goal goal;
  private final Setpoint setpoint;
  private final Budget budget;

  Answers(Model model, Goal goal, Budget budget) {
    this.model = model;
    this.goal = goal;
    this.budget = budget;
    setpoint = goal.first().setpoint();
  }

  /** The answer, with a remark after its detail unless that is empty. */
  Solution of(Finding finding, double[] state, Extras extras, String remark) {
    String detail = remark.isEmpty() ? finding.detail() : (finding.detail() + " " + remark).strip();
    if (!(finding instanceof Finding.Planned found)) {
      OptionalLong earliest =
          finding instanceof Finding.Late late && late.isEarliest() && late.later() != null
              ? OptionalLong.of(
                  late.later().proof().stages().start().step() + late.later().proof().horizon())
              : OptionalLong.empty();
      return new Solution(
          finding.outcome(),
          detail,
          alpha(),
          setpoint.trim().clone(),
          isEndOpen() ? Vectors.NONE : goal.state(),
          null,
          finding instanceof Finding.Unplanned none ? none.escape() : Vectors.NONE,
          earliest,
          finding.stats());
    }
    Proof proof = found.proof();
    double[][] inputs = inputs(proof);
    double fuel = fuel(proof, inputs);
    if (!Double.isFinite(fuel)) {
      return of(
          Finding.Unplanned.illConditioned(
              new PrecisionException("the inputs overflow", "Choose larger units"), found.stats()),
          state,
          extras,
          remark);
    }
    double[] target =
        isEndOpen() ? proof.trajectory(budget).state(proof.stages().steps()) : goal.state();
    Plan plan =
        new Plan(
            inputs,
            proof.objective(),
            fuel,
            extras.predictSteps() == 0
                ? NO_ROWS
                : predict(proof, state, target, (int) extras.predictSteps()),
            extras.costates() ? costates(proof, found.stats().horizon()) : NO_ROWS,
            proof.contacts().isEmpty() ? List.of() : contacts(proof),
            proof.violation(),
            found.optimal() ? OptionalDouble.of(proof.lowerBound()) : OptionalDouble.empty());
    return new Solution(
        found.outcome(),
        detail,
        alpha(),
        setpoint.trim().clone(),
        target,
        plan,
        Vectors.NONE,
        OptionalLong.empty(),
        found.stats());
  }

  private double alpha() {
    return goal.isFinite() ? 1 : model.alpha();
  }

  private boolean isEndOpen() {
    Arrival arrival = goal.arrival();
    return arrival == null ? goal.isFinite() : arrival.isOpen();
  }

  /** The inputs up to the last that differs from the trim. Equal steps share one row. */
  private double[][] inputs(Proof proof) {
    Stages stages = proof.stages();
    int m = stages.inputs();
    double[] efforts = proof.plan().efforts();
    double[][] inputs = new double[proof.length()][];
    budget.reserve(inputs.length * (24 + 8L * m));
    boolean slow = model.plant().steady().actuators().limitsChange();

    for (int k = 0; k < inputs.length; ) {
      double[] input = proof.input(k);
      for (int i = 0; slow && i < m; i++) {
        // A change limit holds exactly, like a bound.
        double previous =
            k > 0 ? inputs[k - 1][i] : setpoint.trim()[i] + stages.start().previous()[i];
        input[i] = stages.at(k).step().plant().actuators().follow(i, previous, input[i]);
      }
      int end = slow ? k + 1 : alike(efforts, m, k + 1, stages.sameUntil(k, inputs.length));
      Arrays.fill(inputs, k, end, input);
      k = end;
    }
    // An effort below the last digit of the trim leaves its step idle.
    int length = inputs.length;
    while (length > 0 && Arrays.equals(inputs[length - 1], setpoint.trim())) {
      length--;
    }
    return length == inputs.length ? inputs : Arrays.copyOf(inputs, length);
  }

  /**
   * The first step from one on, or else a limit, whose efforts differ from those of the step
   * before.
   */
  private static int alike(double[] efforts, int m, int from, int limit) {
    int j = from * m;
    while (j < limit * m && efforts[j] == efforts[j - m]) {
      j++;
    }
    return j / m;
  }

  private double fuel(Proof proof, double[][] inputs) {
    double fuel = 0;
    double ofRow = 0;
    double[] effort = new double[setpoint.trim().length];
    for (int k = 0; k < inputs.length; k++) {
      if (k == 0 || inputs[k] != inputs[k - 1]) {
        Stage stage = proof.stages().at(k);
        Vectors.combine(effort, -1, setpoint.trim(), inputs[k]);
        ofRow = stage.groups().fuel(stage.weights(), effort, 0);
      }
      fuel += ofRow;
    }
    return fuel;
  }

  /** After an arrival or a window the plant goes on from where that ends, at trim. */
  private double[][] predict(Proof proof, double[] state, double[] target, int steps) {
    double[][] states = new double[steps][];
    budget.reserve(steps * (24 + 8L * state.length));
    Stages stages = proof.stages();
    int end = goal.isFinite() ? stages.steps() : steps;
    double[] deviation = stages.start().deviation();
    states[0] = state;
    for (int k = 1; k < steps; k++) {
      deviation = k < end ? proof.next(k - 1, deviation, budget) : deviation;
      states[k] =
          k < end
              ? Vectors.plus(setpoint.state(), 1, deviation)
              : k == end
                  ? target
                  : model
                      .plant()
                      .at(stages.start().step() + k - 1, budget)
                      .advanceForced(states[k - 1], setpoint.trim());
    }
    return states;
  }

  private double[][] costates(Proof proof, int horizon) {
    Costates costates = proof.costates(horizon, budget);
    budget.reserve(horizon * (24 + 8L * proof.stages().states()));
    budget.spend((long) horizon * proof.stages().states() * proof.stages().states());
    return Matrices.mapRows(horizon, k -> costates.plain(k + 1));
  }

  /** The steps of a coast count as one contact, at the step that it starts from. */
  private List<Contact> contacts(Proof proof) {
    List<Contact> contacts = new ArrayList<>();
    for (Proof.Contact each : proof.contacts()) {
      int constraint = each.limit().constraint();
      Contact last = contacts.isEmpty() ? null : contacts.get(contacts.size() - 1);
      double multiplier = each.multiplier() * Math.pow(alpha(), each.step());
      if (last != null && last.constraint() == constraint && last.step() == each.step()) {
        contacts.set(
            contacts.size() - 1,
            new Contact(
                constraint,
                each.step(),
                last.multiplier() + multiplier,
                Math.max(last.excess(), each.excess())));
      } else if (constraint >= 0) {
        contacts.add(new Contact(constraint, each.step(), multiplier, each.excess()));
      }
    }
    return contacts;
  }
}
