package io.handsoff.solver.loop;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.dynamics.Timetable;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;

/**
 * What a stream expects from one measurement to the step that is due, if it keeps to its plan.
 *
 * @param first the step of the measurement, unsigned
 * @param states from then to the step that is due
 * @param inputs between them
 * @param planned the plan's deviation at the step that is due
 * @param stray how far rounding has taken the state from the plan by then. It is kept apart, since
 *     a growing mode that is simply run would hide the growth of an error
 */
record Expectation(
    long first, double[][] states, double[][] inputs, double[] planned, double[] stray) {
  /** That of a plan that has just been made. */
  static Expectation of(Situation now, Proof plan, Budget budget) {
    return new Expectation(
        now.step(),
        now.path(),
        now.committed(),
        plan.trajectory(budget).state(0),
        new double[now.state().length]);
  }

  /** The same for a later measurement, after the commands that the course has given. */
  Expectation at(Situation now, Course course, Timeline timeline, Budget budget) {
    int delay = now.committed().length;
    budget.reserve(delay * (40 + 8L * (planned.length + now.previous().length)));
    double[][] laterStates = new double[delay + 1][];
    double[][] laterInputs = new double[delay][];
    long gone = now.step() - first;
    for (int k = 0; k <= delay && gone + k < states.length; k++) {
      int place = (int) (gone + k);
      laterStates[k] = states[place];
      if (k < delay && place < inputs.length) {
        laterInputs[k] = inputs[place];
      }
    }
    double[] deviation = planned;
    double[] off = stray;
    for (long step = course.step(); step != now.due(); step++) {
      budget.spend(100 + (long) off.length * (off.length + now.previous().length));
      double[] command = timeline.commanded(step);
      double[] extra = Vectors.plus(command, -1, course.planned(step));
      off = timeline.plant().at(step, budget).advance(off, extra);
      deviation = course.proof().next((int) (step - course.first()), deviation, budget);
      int place = (int) (step - now.step());
      if (place >= 0) {
        laterInputs[place] = command;
      }
      if (place >= -1) {
        laterStates[place + 1] = Vectors.plus(course.setpoint().state(), 1, deviation);
        Vectors.addTo(laterStates[place + 1], 1, off);
      }
    }
    return new Expectation(now.step(), laterStates, laterInputs, deviation, off);
  }

  /** Whether the measurement is within tolerance, and so is what the committed inputs add. */
  boolean isMetBy(Situation now, Timetable plant, Budget budget) {
    double[] added = new double[planned.length];
    for (int k = 0; k < inputs.length; k++) {
      budget.spend(50 + (long) added.length * (added.length + inputs[k].length));
      double[] extra = Vectors.plus(now.committed()[k], -1, inputs[k]);
      added = plant.at(first + k, budget).advance(added, extra);
    }
    return isWithin(now.tolerance(), Vectors.plus(now.path()[0], -1, states[0]))
        && isWithin(now.tolerance(), added);
  }

  private static boolean isWithin(double[] tolerance, double[] error) {
    for (int i = 0; i < tolerance.length; i++) {
      if (!(Math.abs(error[i]) <= tolerance[i])) {
        return false;
      }
    }
    return true;
  }

  long bytes() {
    return Matrices.bytes(states, inputs) + 16L * planned.length;
  }
}
