package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.every;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.Orbit;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.TimeDomain;
import io.handsoff.solver.stage.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Which plant holds at which step, and what is refused. */
class TimetableTest {
  private static final double[][] NO_ROWS = {};

  private static void assertRefused(Sketch sketch, String field, String words) {
    assertThatThrownBy(sketch::prepared)
        .isInstanceOfSatisfying(
            InvalidRequestException.class,
            e -> {
              assertThat(e.field()).isEqualTo(field);
              assertThat(e.detail()).contains(words);
            });
  }

  private static Sketch orbit(double axis, double eccentricity, double seconds) {
    return new Sketch(
            new Plant(
                NO_ROWS,
                NO_ROWS,
                TimeDomain.UNSPECIFIED,
                seconds,
                NONE,
                new Orbit(axis, eccentricity, 0, OptionalDouble.empty()),
                false))
        .alpha(INF);
  }

  @Test
  void refusesMalformedPhasesByTheirField() {
    assertRefused(Sketch.diagonal(2).weightsAt(null, 1), "problem.phases[0].steps", "is missing");
    assertRefused(
        Sketch.diagonal(2).weightsAt(between(3, 2), 1),
        "problem.phases[0].steps",
        "before they begin");
    assertRefused(Sketch.diagonal(2).weightsAt(only(-1), 1), "problem.phases[0].steps", "2^62");
    assertRefused(Sketch.diagonal(2).weightsAt(every(1), 1), "problem.period", "is missing");
    assertRefused(
        Sketch.diagonal(2).weightsAt(only(0), 2).weightsAt(only(1), 0),
        "problem.phases[1].input_weights[0]",
        "positive weight");
    assertRefused(
        Sketch.diagonal(2).plantAt(only(1), NO_ROWS, 1, 2),
        "problem.phases[0].forcing",
        "one per state");
    assertRefused(
        Sketch.diagonal(2).plantAt(only(1), new double[][] {{Double.NaN}}),
        "problem.phases[0].a[0][0]",
        "finite");
  }

  @Test
  void refusesWhatIsBeyondALimit() {
    assertRefused(Sketch.diagonal(2).period(10_001), "problem.period", "limit is 10000");
    Sketch many = Sketch.diagonal(2);
    IntStream.rangeClosed(0, 100_000).forEach(k -> many.weightsAt(only(k), 2));
    assertRefused(many, "problem.phases", "limit is 100000");
  }

  @Test
  void refusesOrbitsThatItCannotServe() {
    assertRefused(orbit(-1, 0, 10), "problem.plant.orbit.semi_major_axis", "positive");
    assertRefused(orbit(7e6, 0.96, 10), "problem.plant.orbit.eccentricity", "0 to 0.95");
    assertRefused(orbit(7e6, 0.1, 0), "problem.plant.sample_period", "positive");
    assertRefused(orbit(7e6, 0.1, 10), "problem.period", "is missing");
    assertRefused(orbit(7e6, 0.1, 10).period(100), "problem.plant.sample_period", "one of the two");
    assertRefused(
        orbit(7e6, 0, 10).plantAt(only(1), Matrices.identity(6)), "problem.phases[0].a", "fixes A");
  }

  @Test
  void theLaterPhaseWinsFieldByField() {
    Timetable table =
        Sketch.diagonal(2)
            .period(4)
            .weightsAt(every(1), 5)
            .boundsAt(between(1, 6), NONE, 3)
            .weightsAt(between(5, 5), 7)
            .timetable();
    assertThat(
            LongStream.of(0, 1, 5, 9, -3)
                .mapToDouble(k -> table.at(k, UNLIMITED).actuators().weights()[0]))
        .containsExactly(1.0, 5.0, 7.0, 5.0, 5.0);
    assertThat(
            LongStream.of(0, 1, 6, 7).mapToDouble(k -> table.at(k, UNLIMITED).actuators().min()[0]))
        .containsExactly(-1.0, -3.0, -3.0, -1.0);
    assertThat(table.settled()).isEqualTo(7);
    assertThat(table.period()).isEqualTo(4);
  }

  @Test
  void equalPhasesAreSampledOnce() {
    Sketch sketch =
        new Sketch(
            new Plant(new double[][] {{-1}}, new double[][] {{1}}, TimeDomain.CONTINUOUS, 0.5));
    IntStream.range(0, 50).forEach(k -> sketch.plantAt(only(2 * k), new double[][] {{-2}}, k));
    Timetable table = sketch.timetable();
    Plant first = table.at(0, UNLIMITED).discrete();
    Plant later = table.at(98, UNLIMITED).discrete();
    assertThat(later.a()).isSameAs(first.a());
    assertThat(later.b()).isSameAs(first.b());
    assertThat(later.a()[0][0]).isCloseTo(Math.exp(-1), within(1e-15));
    assertThat(later.forcing()[0]).isCloseTo(49 * (1 - Math.exp(-1)) / 2, within(1e-13));
    assertThat(table.at(97, UNLIMITED).discrete().a()[0][0])
        .isCloseTo(Math.exp(-0.5), within(1e-15));
  }

  @Test
  void coverageIsWhatTheStepsSayAtAnyClock() {
    forSeeds(
        60,
        seed -> {
          Random random = new Random(seed);
          int period = 1 + random.nextInt(7);
          List<Steps> sets =
              random
                  .ints(6, 0, 12)
                  .mapToObj(
                      first ->
                          new Steps(
                              first,
                              random.nextInt(5) == 0
                                  ? OptionalLong.empty()
                                  : OptionalLong.of(first + random.nextInt(6)),
                              random.nextBoolean()))
                  .toList();
          Coverage all = new Coverage(sets, period, 6, UNLIMITED);
          Coverage last = new Coverage(sets, period, 1, UNLIMITED);
          LongStream.concat(LongStream.range(0, 30), LongStream.of(1L << 50))
              .forEach(
                  k -> {
                    int[] expected =
                        IntStream.range(0, 6)
                            .filter(
                                i -> {
                                  Steps steps = sets.get(i);
                                  long since =
                                      steps.repeats()
                                          ? Math.floorMod(k - steps.first(), period)
                                          : k - steps.first();
                                  return since >= 0
                                      && since
                                          <= steps.last().orElse(Long.MAX_VALUE) - steps.first();
                                })
                            .toArray();
                    assertThat(all.at(k)).isEqualTo(expected);
                    assertThat(last.at(k))
                        .isEqualTo(
                            Arrays.copyOfRange(
                                expected, Math.max(0, expected.length - 1), expected.length));
                    assertThat(all.at(Math.max(k, all.settled()) + period))
                        .isEqualTo(all.at(Math.max(k, all.settled())));
                  });
        });
  }
}
