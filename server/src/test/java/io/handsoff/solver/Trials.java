package io.handsoff.solver;

import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.prepare;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Stats;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongConsumer;

/** Solves a run of seeded scenarios, and keeps count of what came of them. */
final class Trials {
  /** More seeds make a longer search: -Dhandsoff.seeds=5000. */
  static int seeds(int usually) {
    return Integer.getInteger("handsoff.seeds", usually);
  }

  /** A scenario that needs more arithmetic than this is given up, and counts as declined. */
  private static final long PATIENCE = 2_000_000_000;

  static final class GivenUp extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  final Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
  int runs;
  int confirmed;
  int declined;
  int declinedByTheInteriorPoint;

  /** Optimal plans that touch a constraint, and those that Commons Math found by itself. */
  int touching;

  int unaided;

  /** A budget that throws past that many operations. */
  static Budget atMost(long operations) {
    return new Budget() {
      private long spent;

      @Override
      public void spend(long more) {
        spent += more;
        if (spent > operations) {
          throw new GivenUp();
        }
      }

      @Override
      public void reserve(long bytes) {}
    };
  }

  /** Runs a check for each seed, and names the seed in a failure. */
  static void forSeeds(int count, LongConsumer check) {
    for (long seed = 0; seed < count; seed++) {
      try {
        check.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
      }
    }
  }

  /** The answer, or ILL_CONDITIONED in place of one that takes too much work. */
  static Solution attempt(Scenario scenario, EngineKind engine) {
    try {
      return prepare(scenario.problem())
          .solve(
              scenario.state(),
              scenario.previous(),
              Options.of(engine),
              new Extras(12, false),
              atMost(PATIENCE));
    } catch (GivenUp e) {
      return new Solution(
          Outcome.ILL_CONDITIONED,
          "given up",
          1,
          NONE,
          NONE,
          null,
          NONE,
          OptionalLong.empty(),
          Stats.NONE);
    }
  }

  /** Audits the plans of every engine, which must agree, and returns that of the dual simplex. */
  Solution onEveryEngine(Scenario scenario) {
    Solution simplex = attempt(scenario, EngineKind.DUAL_SIMPLEX);
    Solution commons = attempt(scenario, EngineKind.COMMONS_MATH);
    Solution interior = attempt(scenario, EngineKind.INTERIOR_POINT);
    for (Solution solution : List.of(simplex, commons, interior)) {
      if (solution.plan() != null) {
        Audit.run(scenario, solution);
      }
    }
    Verdict.requireSame(simplex, commons);
    // The interior point has nothing to hand over to.
    if (interior.outcome() == Outcome.ILL_CONDITIONED) {
      declinedByTheInteriorPoint++;
    } else {
      Verdict.requireSame(simplex, interior);
    }
    runs++;
    outcomes.merge(simplex.outcome(), 1, Integer::sum);
    declined += simplex.outcome() == Outcome.ILL_CONDITIONED ? 1 : 0;
    if (commons.outcome() == Outcome.OPTIMAL && commons.stats().activeRows() > 0) {
      touching++;
      unaided += commons.stats().engine() == EngineKind.COMMONS_MATH ? 1 : 0;
    }
    return simplex;
  }

  void againstThePlainProgramme(Scenario scenario) {
    confirmed += Verdict.confirms(scenario, onEveryEngine(scenario)) ? 1 : 0;
  }

  /** Requires the same answer in other units, and with repeated, scaled and idle rows. */
  void againstItsDisguise(Scenario scenario, long seed) {
    Solution disguised = attempt(scenario.disguised(seed), EngineKind.DUAL_SIMPLEX);
    Verdict.requireSame(attempt(scenario, EngineKind.DUAL_SIMPLEX), disguised);
    confirmed += disguised.outcome() == Outcome.OPTIMAL ? 1 : 0;
  }
}
