package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Support;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.ColumnTable;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import org.jspecify.annotations.Nullable;

/** One search for the plan of one state: the horizon grows until the tail is proved idle. */
final class HorizonSearch {
  /** A horizon of this many half-lives, and still no plan: ask whether one exists. */
  private static final int SUSPICIOUS = 8;

  /**
   * The first horizon adds this many times the least that the right-hand side needs to the usual
   * length.
   */
  private static final double FIRST_MARGIN = 1.2;

  /** The horizon grows this much past the least that a direction without a plan proves needed. */
  private static final double GROWTH = 1.6;

  private final Steering steering;
  private final Columns columns;
  private final double[] deviation;
  private final double[] rhs;
  private final int cap;
  private final Budget budget;
  private @Nullable Reach reach;

  /** The last direction along which a horizon had no plan, while no longer one has had any. */
  private double @Nullable [] lastRay;

  HorizonSearch(
      Steering steering,
      Columns columns,
      double[] deviation,
      double[] rhs,
      int cap,
      Budget budget) {
    this.steering = steering;
    this.columns = columns;
    this.deviation = deviation;
    this.rhs = rhs;
    this.cap = Math.min(cap, columns.maxSteps());
    this.budget = budget;
  }

  /** Searches from nothing. */
  Finding cold(EngineKind engine) {
    if (!Programme.isInRange(rhs)) {
      return tooShort(columns.part().rhs(Vectors.unitMax(deviation)), Stats.NONE);
    }
    // The right-hand side's own direction gives a first bound on the horizon, before any programme.
    double[] direction = Vectors.unit(rhs);
    int needed = Support.stepsToSupply(columns, steering.bounds(), direction, rhs, cap, budget);
    if (needed > cap || isLost(needed)) {
      return tooShort(direction, Stats.NONE);
    }
    int steps =
        rhs.length == 1 ? needed : Math.min(cap, usualLength() + (int) (FIRST_MARGIN * needed));
    return search(
        new Attempts(engine, DualPoint.origin(programme(steps, columns.table()), budget), budget));
  }

  /** Tries what is left of an earlier plan against the certificate, and searches on from there. */
  Finding warm(EngineKind engine, Candidate earlier) {
    int steps = earlier.length(columns.table().inputs());
    if (steps == 0 || steps > cap || !Programme.isInRange(rhs)) {
      return cold(engine);
    }
    Programme programme = programme(steps, columns.table());
    DualPoint point = DualPoint.at(programme, earlier, budget);
    Candidate candidate = point.completed(budget);
    if (candidate != null
        && Certificate.holds(programme, candidate, budget)
        && tail(candidate, steps) instanceof Certificate.Tail.Idle) {
      return new Finding.Planned(candidate, true, "", new Stats(steps, null, 0));
    }
    Attempts attempts = new Attempts(engine, point, budget);
    attempts.extend(
        programme(Math.min(cap, Math.max(steps + 2, usualLength())), programme.table()));
    return search(attempts);
  }

  private Finding search(Attempts attempts) {
    while (true) {
      Programme programme = attempts.programme();
      int steps = programme.steps();
      Engine.Result result = attempts.solve();
      if (result instanceof Engine.Result.Solved solved) {
        lastRay = null;
        Certificate.Tail tail = tail(solved.candidate(), steps);
        if (!(tail instanceof Certificate.Tail.WorthUsing later) || steps == cap) {
          return planned(solved.candidate(), tail, attempts.stats());
        }
        attempts.extend(
            programme(
                Math.min(cap, Math.max(steps + steps / 4, Math.min(later.horizon(), 2 * steps))),
                programme.table()));
      } else if (result instanceof Engine.Result.Unbounded ray) {
        int needed =
            Support.stepsToSupply(columns, steering.bounds(), ray.direction(), rhs, cap, budget);
        lastRay = ray.direction();
        if (needed > cap || isLost(Math.max(steps, needed))) {
          return tooShort(ray.direction(), attempts.stats());
        }
        if (steps == cap) {
          return unsettled(attempts.stats());
        }
        attempts.restart(
            programme(
                Math.min(cap, (int) (GROWTH * Math.max(steps, needed)) + 1), programme.table()));
      } else if (steps < cap && steps < 4 * columns.halfLife()) {
        // A horizon that is barely long enough is badly conditioned, and a longer one may not be.
        attempts.restart(programme((int) Math.min(cap, 2L * steps), programme.table()));
      } else {
        return unsettled(attempts.stats());
      }
    }
  }

  private int usualLength() {
    return steering.tables().usualLength();
  }

  private Programme programme(int steps, ColumnTable atHand) {
    return new Programme(columns.table(steps, atHand, budget), steps, steering.bounds(), rhs);
  }

  private Certificate.Tail tail(Candidate candidate, int steps) {
    return Certificate.tail(columns, steering.bounds(), candidate.multipliers(), steps, budget);
  }

  private Finding planned(Candidate candidate, Certificate.Tail tail, Stats stats) {
    if (tail instanceof Certificate.Tail.Idle) {
      return new Finding.Planned(candidate, true, "", stats);
    }
    String note =
        tail instanceof Certificate.Tail.Unsettled
            ? "A mode is so near the unit circle that later inputs could not be ruled out: raise alpha."
            : "These inputs reach the target within "
                + cap
                + " steps, but a longer horizon may cost less: "
                + remedy();
    return new Finding.Planned(candidate, false, note, stats);
  }

  private boolean isLost(int steps) {
    return rhs.length > 1 && steps > SUSPICIOUS * columns.halfLife() && reach().isLost();
  }

  private Reach reach() {
    if (reach == null) {
      reach = steering.reach(deviation, budget);
    }
    return reach;
  }

  /** No plan fits in the cap, as the given multipliers prove. */
  private Finding tooShort(double[] multipliers, Stats stats) {
    if (reach().isLost()) {
      return steering.infeasible(reach(), deviation, stats);
    }
    String oneWay =
        steering.bounds().leastRoom() == 0
            ? " An input that acts one way only may never reach it."
            : "";
    return steering.tooShort(
        "No plan reaches the target within " + cap + " steps: " + remedy() + oneWay,
        columns.part().direction(multipliers),
        deviation,
        stats);
  }

  private Finding unsettled(Stats stats) {
    if (reach().isLost()) {
      return steering.infeasible(reach(), deviation, stats);
    }
    if (reach().factor() < 1 + 1e-4) {
      return steering.tooShort(
          "The state is on or past the edge of what the inputs can reach, where plans have no end: widen the input bounds.",
          reach().direction(),
          deviation,
          stats);
    }
    if (lastRay != null && steering.bounds().leastRoom() == 0) {
      return steering.tooShort(
          "No horizon that could be settled has a plan. An input that acts one way only may never reach the target: add one that acts the other way.",
          columns.part().direction(lastRay),
          deviation,
          stats);
    }
    return Finding.Unplanned.illConditioned("no engine's plan passed the certificate", stats);
  }

  private String remedy() {
    if (cap < columns.maxSteps()) {
      return "raise the horizon.";
    }
    return "that is the most that this server's limits and the range of alpha^k allow. Sample more slowly, widen the input bounds"
        + (columns.part().alpha() > 1 ? ", or lower alpha." : ", or raise the limits.");
  }
}
