package io.handsoff.solver.mission;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.during;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.priced;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.stage.Sketch;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded missions on every engine, against the textbook. A dearer plan or a needless decline fails.
 */
class MissionPropertiesTest {
  private static final double SLACK = 1e-5;

  private final Map<Outcome, Integer> confirmed = new EnumMap<>(Outcome.class);

  private void againstTheTextbook(Mission mission, boolean round) {
    Meaning meaning = new Meaning(mission);
    List<Solution> solutions =
        Stream.of(EngineKind.values())
            .map(engine -> mission.sketch().solve(engine, mission.state()))
            .toList();
    int longest =
        solutions.stream()
            .mapToInt(each -> each.plan() == null ? 0 : each.plan().inputs().length)
            .max()
            .orElseThrow();
    int steps = mission.steps() > 0 ? mission.steps() : Math.max(Mission.LEAD, longest) + 6;
    if (steps > 40) {
      // Over more steps these modes outgrow the digits of a plain programme.
      return;
    }
    boolean broken = solutions.get(0).outcome() == Outcome.CONSTRAINTS_BROKEN;
    Textbook.Aim aim =
        solutions.get(0).outcome() == Outcome.OPTIMAL ? Textbook.Aim.COST : Textbook.Aim.VIOLATION;
    double most = Textbook.least(meaning, steps, aim, Textbook.INSIDE);
    double least = round ? Textbook.least(meaning, steps, aim, Textbook.OUTSIDE) : most;
    for (Solution solution : solutions) {
      assertThat(solution.outcome())
          .as("%s, where the textbook has %s", solution.detail(), most)
          .isEqualTo(solutions.get(0).outcome())
          .isNotIn(Outcome.ILL_CONDITIONED, Outcome.FEASIBLE);
      Plan plan = solution.plan();
      if (plan == null) {
        assertThat(Double.isFinite(most)).as("a plan exists, but: %s", solution.detail()).isFalse();
        continue;
      }
      Meaning.Flight flight = meaning.fly(plan.inputs());
      assertThat(flight.cost())
          .as("cost flown")
          .isCloseTo(plan.objective(), within(SLACK * (1 + plan.objective())));
      assertThat(flight.violation())
          .as("violation flown")
          .isCloseTo(plan.violation(), within(SLACK * (1 + plan.violation())));
      double found = broken ? plan.violation() : plan.objective();
      if (!Double.isNaN(most + least)) {
        assertThat(found)
            .as("%s", aim)
            .isBetween(least * (1 - SLACK) - 1e-7, most * (broken ? 1.01 : 1 + SLACK) + 1e-7);
      }
      if (broken) {
        assertThat(most <= 1e-9).as("the constraints can be kept").isFalse();
      } else {
        assertThat(plan.lowerBound().orElseThrow()).isBetween(found * (1 - 1e-6), found);
      }
    }
    confirmed.merge(solutions.get(0).outcome(), Double.isNaN(most + least) ? 0 : 1, Integer::sum);
  }

  @ParameterizedTest
  @CsvSource({"false,false,60", "true,false,40", "false,true,16", "true,true,8"})
  void everyEngineGivesTheTextbooksAnswer(boolean endless, boolean round, int seeds) {
    forSeeds(seeds, seed -> againstTheTextbook(Mission.of(seed, endless, round), round));
    assertThat(confirmed.get(Outcome.OPTIMAL)).isGreaterThan(seeds / 3);
    assertThat(confirmed).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void justWithinItsReachAStateHasAPlanAndJustBeyondItIsProvedLost(boolean round) {
    forSeeds(
        6,
        seed -> {
          Mission mission = Mission.of(seed, true, round);
          Problem given = mission.sketch().problem();
          Sketch free =
              new Sketch(given.plant())
                  .period((int) given.period())
                  .max(given.inputMax())
                  .weights(given.inputWeights())
                  .clock(mission.clock());
          given.phases().stream().filter(phase -> phase.steps().repeats()).forEach(free::with);
          Stream.of(given.groups()).forEach(free::group);
          double reach =
              free.prepared()
                  .analyze(
                      mission.clock(),
                      new double[][] {mission.state()},
                      new double[0][],
                      0,
                      UNLIMITED)
                  .reach()[0];
          Mission edge =
              new Mission(
                      free,
                      mission.clock(),
                      mission.state(),
                      new double[given.inputMax().length],
                      0,
                      mission.growing())
                  .scaled(reach);
          Mission within = edge.scaled(0.9);
          assertThat(free.solve(EngineKind.DUAL_SIMPLEX, edge.scaled(0.99).state()).outcome())
              .isEqualTo(Outcome.OPTIMAL);
          againstTheTextbook(within, round);
          for (EngineKind engine : EngineKind.values()) {
            assertThat(free.solve(engine, edge.scaled(1.01).state()).outcome())
                .isEqualTo(Outcome.INFEASIBLE);
          }
          assertThat(
                  Double.isFinite(
                      Textbook.least(
                          new Meaning(edge.scaled(1.01)), 25, Textbook.Aim.COST, Textbook.INSIDE)))
              .isFalse();
        });
  }

  @Test
  void aPlantCutIntoEqualPhasesGivesItsOldAnswer() {
    forSeeds(
        30,
        seed -> {
          Mission mission = Mission.of(seed, true, false);
          Problem given = mission.sketch().problem();
          Plant plant = given.plant();
          Sketch sketch = new Sketch(plant).max(given.inputMax());
          if (seed % 2 == 0) {
            sketch.arrive(14, new double[plant.a().length]);
          }
          Solution whole = sketch.solve(EngineKind.DUAL_SIMPLEX, mission.state());
          // A last digit keeps the phases from being taken for the plant itself.
          double[][] a =
              MatrixUtils.createRealMatrix(plant.a())
                  .scalarMultiply(seed % 3 == 0 ? 1 : 1 + 0x1p-52)
                  .getData();
          sketch
              .period(3)
              .plantAt(every(1), a)
              .with(new Phase(between(2, 5), a, plant.b(), NONE, NONE, given.inputMax(), NONE));
          for (EngineKind engine : EngineKind.values()) {
            assertSameCost(sketch.solve(engine, mission.state()), whole);
          }
        });
  }

  @Test
  void turningTheAxesOfTheStatesAndOfAGroupChangesNoCost() {
    forSeeds(
        24,
        seed -> {
          Mission mission = Mission.of(seed, true, true);
          Plant plant = mission.sketch().problem().plant();
          int n = plant.a().length;
          int m = plant.b()[0].length;
          Random random = new Random(seed);
          RealMatrix axes = Mission.turn(random, n);
          RealMatrix b = MatrixUtils.createRealMatrix(plant.b());
          List<Sketch> both =
              List.of(
                  new Sketch(plant),
                  Sketch.of(
                      axes.multiply(MatrixUtils.createRealMatrix(plant.a()))
                          .multiply(axes.transpose())
                          .getData(),
                      axes.multiply(b).multiply(Mission.turn(random, m)).getData()));
          Term[] terms =
              IntStream.range(0, n)
                  .mapToObj(r -> new Term(Vectors.axis(n, r), NONE, 0))
                  .toArray(Term[]::new);
          for (Sketch sketch : both) {
            sketch
                .group(IntStream.range(0, m).toArray())
                .keep(priced(during(Steps.ALL, -INF, NONE, NONE, 0.5, terms), 2));
            if (seed % 2 == 0) {
              sketch.arrive(9, new double[n]);
            }
          }
          assertSameCost(
              both.get(1).solve(EngineKind.INTERIOR_POINT, axes.operate(mission.state())),
              both.get(0).solve(EngineKind.DUAL_SIMPLEX, mission.state()));
        });
  }

  private static void assertSameCost(Solution one, Solution other) {
    assertThat(one.outcome())
        .as(one.detail())
        .isEqualTo(other.outcome())
        .isNotEqualTo(Outcome.ILL_CONDITIONED);
    if (one.plan() != null) {
      assertThat(one.plan().objective())
          .isCloseTo(other.plan().objective(), withinPercentage(1e-5));
    }
  }
}
