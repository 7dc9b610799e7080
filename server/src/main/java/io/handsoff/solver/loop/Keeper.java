package io.handsoff.solver.loop;

import static io.handsoff.solver.numerics.Tolerances.KEPT_EXCESS;

import io.handsoff.solver.formulation.Model;
import io.handsoff.solver.formulation.Planner;
import io.handsoff.solver.formulation.PlantColumns;
import io.handsoff.solver.formulation.Steering;
import io.handsoff.solver.goal.Goal;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.plan.Inequality;
import io.handsoff.solver.plan.Setpoint;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plant.CheckedPlant;
import java.util.List;

/** Decides whether a stream may keep to its plan, so that noise does not fire the actuators. */
final class Keeper {
  /** A plan is kept only if the next state could be this many times further out and be saved. */
  private static final double MARGIN = 1.5;

  private final Model model;
  private final CheckedPlant plant;
  private final Planner planner;
  private final Foresight foresight;
  private final List<Inequality> hard;

  Keeper(Model model, Planner planner, Foresight foresight) {
    this.model = model;
    this.planner = planner;
    this.foresight = foresight;
    plant = model.plant();
    hard = model.constraints().inequalities().stream().filter(Inequality::isHard).toList();
  }

  /** Whether the state is within tolerance of the course, and keeping to it is safe. */
  boolean mayKeep(Course course, Goal goal, Situation now, Budget budget) {
    Expectation expected = course.expected();
    if (expected == null || course.age() >= course.origin().life()) {
      return false;
    }
    Aim aim = Aim.under(model, goal, course.setpoint(), now);
    if (!course.serves(aim)) {
      return false;
    }
    LeadIn path = LeadIn.of(plant, aim.setpoint(), now, aim.drift(), budget);
    if (!isWithin(now.tolerance(), Vectors.plus(path.measured(), -1, expected.deviation()))) {
      return false;
    }
    // Committed inputs that are not the plan's will move the state too.
    Actuation actuation = course.origin().actuation();
    double[] stray = new double[plant.states()];
    for (double[] effort : path.efforts()) {
      stray = plant.advance(stray, Vectors.plus(effort, -1, expected.effort(actuation)));
      expected = expected.next(actuation, budget);
    }
    return isWithin(now.tolerance(), stray)
        && (hard.isEmpty() || keepsConstraints(course, aim, path.end(), now.previous(), budget))
        && (aim.isTimed() || staysInReach(course, aim, path.end(), now.previous(), budget));
  }

  /** Whether a hold without a tolerance has gone so exactly as planned that its proof stands. */
  boolean isAsPlanned(Course course, Goal goal, Situation now, Budget budget) {
    Course.Origin origin = course.origin();
    if (now.tolerance().length > 0
        || origin.arrived() != null
        || origin.actuation().rounds()
        || goal.arrivalAfter(now.due()) != null) {
      return false;
    }
    double[] deviation = LeadIn.of(plant, course.setpoint(), now, new double[0], budget).end();
    return planner.confirms(
        origin.plan(), course.age(), course.left().candidate(), deviation, budget);
  }

  private static boolean isWithin(double[] tolerance, double[] error) {
    for (int i = 0; i < tolerance.length; i++) {
      if (!(Math.abs(error[i]) <= tolerance[i])) {
        return false;
      }
    }
    return true;
  }

  /** Flies the commands ahead from the state as it is, under the load as it is. */
  private boolean keepsConstraints(
      Course course, Aim aim, double[] from, double[] previous, Budget budget) {
    int steps = foresight.watched(course.left().length(plant.inputs()));
    steps = aim.isTimed() ? Math.min(steps, aim.steps()) : steps;
    budget.spend((long) steps * (plant.states() + hard.size()) * (plant.states() + plant.inputs()));
    double[] extent = course.origin().plan().optimum().start().extent();
    double[] rooms =
        hard.stream().mapToDouble(each -> each.room(aim.setpoint(), !aim.isTimed())).toArray();
    double[] deviation = from;
    for (double[] command : course.commands(steps, previous)) {
      double[] effort = aim.setpoint().effort(command);
      double[] next = LeadIn.advance(plant, deviation, effort, aim.drift());
      Vectors.raise(extent, next);
      for (int i = 0; i < rooms.length; i++) {
        Inequality each = hard.get(i);
        double excess =
            each.value(each.firstStep() == 0 ? deviation : next, effort, effort) - rooms[i];
        if (!(excess <= 0 || excess <= KEPT_EXCESS * each.terms(extent, effort))) {
          return false;
        }
      }
      deviation = next;
    }
    return true;
  }

  private boolean staysInReach(
      Course course, Aim aim, double[] from, double[] previous, Budget budget) {
    Setpoint setpoint = aim.setpoint();
    double[] input = course.commands(1, previous)[0];
    double[] effort = setpoint.effort(input);
    double[] next = LeadIn.advance(plant, from, effort, aim.drift());
    PlantColumns tables = model.tables();
    if (tables == null
        || !Vectors.isFinite(next)
        || !new Steering(tables, setpoint.bounds()).hasMargin(next, MARGIN, budget)) {
      return false;
    }
    double[] before = setpoint.previousEffort(input, plant.actuators());
    if (plant.actuators().limitsChange() && foresight.grows()) {
      // Slow actuators reach less than their bounds say.
      return planner.canCatch(Start.of(setpoint, Vectors.scaled(MARGIN, next), before), budget);
    }
    // A push that cannot be taken back can overshoot a mode that does not grow.
    boolean oneWayPush = setpoint.bounds().leastRoom() == 0 && Vectors.maxAbs(effort) > 0;
    return !oneWayPush
        || planner.canCatch(
            Start.of(setpoint, next, before).drifting(aim.drift(), foresight.period()), budget);
  }
}
