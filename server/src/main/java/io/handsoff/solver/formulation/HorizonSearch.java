package io.handsoff.solver.formulation;

import static io.handsoff.solver.numerics.Tolerances.ENDLESS_REACH;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.certificate.Support;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Columns;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.lp.engine.CoarseStart;
import io.handsoff.solver.lp.engine.DualPoint;
import io.handsoff.solver.lp.engine.Engine;
import io.handsoff.solver.lp.engine.OneMode;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One search for the plan of one state: the horizon grows until the tail is proved idle. */
final class HorizonSearch {
  /** A horizon of this many half-lives, and still no plan: ask whether one exists. */
  private static final int SUSPICIOUS = 8;

  /** The first horizon adds this many times the fewest steps that may do to the usual length. */
  private static final double FIRST_MARGIN = 1.2;

  /** The horizon grows this much past the least that a direction without a plan proves needed. */
  static final double GROWTH = 1.6;

  /** After this many horizons without a plan, the quicker engine looks for one that has any. */
  private static final int PATIENCE = 3;

  /** The coarse programme is tried over this many ever longer horizons. */
  private static final int COARSE_TRIES = 4;

  private final InfiniteHorizon problem;
  private final Steering steering;
  private final Columns columns;
  private final double[] rhs;
  private final int cap;
  private final Budget budget;
  private @Nullable Reach reach;

  /** The horizons in a row that had no plan. */
  private int misses;

  HorizonSearch(InfiniteHorizon problem, Columns columns, Budget budget) {
    this.problem = problem;
    this.columns = columns;
    this.budget = budget;
    steering = problem.steering;
    rhs = problem.rhs;
    cap = problem.cap;
  }

  /** Searches from nothing. */
  Finding cold(EngineKind engine) {
    if (!Programme.isInRange(rhs)) {
      return tooShort(Stats.NONE);
    }
    Finding closed = rhs.length == 1 ? closedForm(engine) : null;
    if (closed != null) {
      return closed;
    }
    // The right-hand side's own direction gives a first bound on the horizon, before any programme.
    int needed = stepsToSupply(Vectors.unit(rhs));
    if (needed > cap || isLost(needed)) {
      return tooShort(Stats.NONE);
    }
    int steps =
        rhs.length == 1 ? needed : problem.horizon(usualLength() + (int) (FIRST_MARGIN * needed));
    return search(new Attempts(engine, start(steps, needed, 1), problem::accepts, budget));
  }

  private @Nullable Finding closedForm(EngineKind engine) {
    Candidate plan = OneMode.plan(columns, steering.bounds(), rhs[0], cap, budget);
    int steps = plan == null ? 0 : plan.length(columns.table().inputs());
    return plan != null
            && problem.accepts(problem.programme(steps), plan)
            && tail(plan, steps) instanceof Certificate.Tail.Idle idle
        ? problem.judge(problem.optimum(plan, List.of()), idle, new Stats(steps, engine, 1))
        : null;
  }

  /**
   * The point to start from: with many steps, the top of a coarse programme.
   *
   * @param likely about the horizon that will do
   * @param needed about the steps for which some input will be at a bound
   * @param least no shorter horizon has a plan
   */
  private DualPoint start(int likely, int needed, int least) {
    Programme programme = problem.programme(likely);

    for (int tries = 0; tries < COARSE_TRIES && CoarseStart.pays(programme, needed); tries++) {
      CoarseStart start = CoarseStart.of(programme, budget);
      if (start != null && start.steps() < programme.steps()) {
        return start.point(
            problem.programme(Math.max(start.steps(), Math.min(likely, least + least / 4))),
            budget);
      }
      if (programme.steps() == cap || programme.steps() > SUSPICIOUS * columns.halfLife()) {
        break;
      }
      programme = problem.programme(problem.horizon((int) (GROWTH * programme.steps())));
    }
    return DualPoint.origin(problem.programme(likely), budget);
  }

  /** Tries what is left of an earlier plan against the certificate, and searches on from there. */
  Finding warm(EngineKind engine, Candidate earlier) {
    int steps = earlier.length(columns.table().inputs());
    if (steps == 0 || steps > cap || !Programme.isInRange(rhs)) {
      return cold(engine);
    }
    Attempts attempts =
        new Attempts(
            engine,
            DualPoint.at(problem.programme(steps), earlier, budget),
            problem::accepts,
            budget);
    Candidate candidate = attempts.asItStands();
    if (candidate != null && tail(candidate, steps) instanceof Certificate.Tail.Idle idle) {
      return problem.judge(problem.optimum(candidate, List.of()), idle, attempts.stats());
    }
    attempts.extend(problem.programme(problem.horizon(Math.max(steps + 2, usualLength()))));
    return search(attempts);
  }

  private Finding search(Attempts attempts) {
    while (true) {
      int steps = attempts.programme().steps();
      Engine.Result result = misses < PATIENCE ? attempts.solve() : attempts.probe();
      if (result instanceof Engine.Result.Solved solved) {
        misses = 0;
        Certificate.Tail tail = tail(solved.candidate(), steps);
        if (!(tail instanceof Certificate.Tail.WorthUsing later) || steps == cap) {
          return problem.judge(
              problem.optimum(solved.candidate(), List.of()), tail, attempts.stats());
        }
        attempts.extend(problem.programme(problem.horizon(longer(steps, later))));
      } else if (result instanceof Engine.Result.Unbounded ray) {
        misses++;
        int needed = stepsToSupply(ray.direction());
        if (needed > cap || isLost(Math.max(steps, needed))) {
          return tooShort(attempts.stats());
        }
        if (steps == cap) {
          return unsettled(attempts.stats());
        }
        attempts.moveTo(
            start(
                problem.horizon((int) (GROWTH * Math.max(steps, needed)) + 1), needed, steps + 1));
      } else if (steps < cap && steps < 4 * columns.halfLife()) {
        // A horizon that is barely long enough is badly conditioned, and a longer one may not be.
        attempts.restart(problem.programme(problem.horizon(2L * steps)));
      } else {
        return unsettled(attempts.stats());
      }
    }
  }

  /** The horizon after one beyond which inputs are worth using. */
  static int longer(int steps, Certificate.Tail.WorthUsing later) {
    return Math.max(steps + steps / 4, Math.min(later.horizon(), 2 * steps));
  }

  private int stepsToSupply(double[] direction) {
    return Support.stepsToSupply(columns, steering.bounds(), direction, rhs, cap, budget);
  }

  private int usualLength() {
    return steering.tables().usualLength();
  }

  private Certificate.Tail tail(Candidate candidate, int steps) {
    return Certificate.tail(columns, steering.bounds(), candidate.multipliers(), steps, budget);
  }

  private boolean isLost(int steps) {
    boolean oneWay = misses >= PATIENCE && steering.bounds().leastRoom() == 0;
    return rhs.length > 1
        && (oneWay || steps > SUSPICIOUS * columns.halfLife())
        && reach().isLost();
  }

  private Reach reach() {
    if (reach == null) {
      reach = steering.reach(problem.deviation, budget);
    }
    return reach;
  }

  /** No plan fits in the cap. */
  private Finding tooShort(Stats stats) {
    return reach().isLost()
        ? steering.infeasible(reach(), problem.deviation, stats)
        : problem.tooShort(stats);
  }

  private Finding unsettled(Stats stats) {
    if (reach().isLost()) {
      return steering.infeasible(reach(), problem.deviation, stats);
    }
    if (reach().factor() < ENDLESS_REACH) {
      return steering.tooShort(
          "The state is on or past the edge of what the inputs can reach, where plans have no end: widen the input bounds.",
          reach().direction(),
          problem.deviation,
          stats);
    }
    if (misses > 0 && steering.bounds().leastRoom() == 0) {
      return problem.tooShort(
          "No horizon that could be settled has a plan. An input that acts one way only may never reach the target: add one that acts the other way.",
          stats);
    }
    return problem.uncertified(stats);
  }
}
