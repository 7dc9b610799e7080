package io.handsoff.solver.mission;

import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.during;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.only;
import static io.handsoff.solver.stage.Sketch.priced;

import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.Phase;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.stage.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A seeded problem of a discrete plant that varies, with its start.
 *
 * @param steps of a timed transfer or a window, or 0 without an end
 * @param growing rows that see just the modes that must be cancelled, at every settled step
 */
record Mission(
    Sketch sketch, long clock, double[] state, double[] previous, int steps, double[][] growing) {

  /** Steps of the clock after which every phase and constraint only repeats. */
  static final int LEAD = 9;

  private static double within(Random random, double least, double most) {
    return least + (most - least) * random.nextDouble();
  }

  private static double[] spread(Random random, int n, double size) {
    return random.doubles(n, -size, size).toArray();
  }

  private static double[][] spread(Random random, int rows, int columns, double size) {
    return Stream.generate(() -> spread(random, columns, size))
        .limit(rows)
        .toArray(double[][]::new);
  }

  static RealMatrix turn(Random random, int n) {
    return new QRDecomposition(MatrixUtils.createRealMatrix(spread(random, n, n, 1))).getQ();
  }

  /** A step whose first modes grow and see no others, and whose last decay. Any may change sign. */
  private static double[][] modal(Random random, RealMatrix axes, int growing, boolean[] flips) {
    int n = flips.length;
    RealMatrix d = MatrixUtils.createRealMatrix(n, n);
    for (int r = 0; r < n; r++) {
      double size =
          r < growing
              ? within(random, 1.1 + 0.2 * r, 1.2 + 0.2 * r)
              : random.nextInt(4) == 0 ? 0 : within(random, 0.1, 0.6);
      d.setEntry(r, r, flips[r] && random.nextInt(3) > 0 ? -size : size);
      for (int c = 0; c < r; c++) {
        d.setEntry(r, c, within(random, -0.3, 0.3));
      }
    }
    return axes.transpose().multiply(d).multiply(axes).getData();
  }

  /** With {@code round}, the first two inputs may be a group, and there may be a ball or a cone. */
  static Mission of(long seed, boolean endless, boolean round) {
    Random random = new Random(new Random(seed).nextLong());
    int n = 2 + random.nextInt(2);
    int m = round ? 2 + random.nextInt(2) : 1 + random.nextInt(2);
    int growing = 1 + random.nextInt(2);
    int period = random.nextInt(3) == 0 ? 0 : 2 + random.nextInt(3);
    long clock = random.nextInt(3);
    int steps = endless ? 0 : 5 + random.nextInt(random.nextInt(4) == 0 ? 22 : 8);
    boolean grouped = round && random.nextInt(4) > 0;
    RealMatrix axes = turn(random, n);
    boolean[] flips = {random.nextBoolean(), random.nextBoolean(), random.nextBoolean()};
    Supplier<double[][]> a = () -> modal(random, axes, growing, Arrays.copyOf(flips, n));
    UnaryOperator<double[]> alike =
        values -> {
          values[Math.min(1, m - 1)] = values[grouped ? 0 : Math.min(1, m - 1)];
          return values;
        };
    Sketch sketch =
        Sketch.of(a.get(), spread(random, n, m, 1))
            .period(period)
            .clock(clock)
            .alpha(endless && random.nextBoolean() ? 1.05 : 1)
            .max(alike.apply(random.doubles(m, 0.5, 2).toArray()))
            .weights(alike.apply(random.doubles(m, 0.5, 2).toArray()));
    if (grouped) {
      sketch.group(0, 1);
    }
    for (int p = random.nextInt(5); p > 0; p--) {
      Steps when = steps(random, period);
      boolean lasts = endless && when.repeats();
      switch (random.nextInt(6)) {
        case 0 -> sketch.plantAt(when, a.get());
        case 1 -> sketch.plantAt(when, lasts ? a.get() : singular(random, n));
        case 2 ->
            sketch.with(
                new Phase(
                    when,
                    new double[0][],
                    spread(random, n, m, 1),
                    lasts ? NONE : spread(random, n, 0.2),
                    NONE,
                    NONE,
                    NONE));
        case 3 -> sketch.boundsAt(lasts ? only(when.first()) : when, NONE, new double[m]);
        case 4 -> sketch.boundsAt(when, NONE, alike.apply(random.doubles(m, 0.1, 1).toArray()));
        default ->
            sketch.weightsAt(
                when,
                alike.apply(
                    random.doubles(m, endless ? 0.1 : -1, 3).map(w -> Math.max(0, w)).toArray()));
      }
    }
    if (!grouped && random.nextInt(5) == 0) {
      sketch.min(random.doubles(m, -1, 0).toArray());
    }
    double[] previous = new double[m];
    if (!grouped && random.nextInt(4) == 0) {
      previous = spread(random, m, 0.1);
      sketch.change(random.doubles(m, 0.2, 1).toArray()).after(previous);
    }
    for (int c = random.nextInt(3) + (round && !grouped ? 1 : 0); c > 0; c--) {
      Constraint constraint = constraint(random, n, m, period, round);
      sketch.keep(random.nextInt(4) == 0 ? priced(constraint, within(random, 0.2, 5)) : constraint);
    }
    if (!endless) {
      // This keeps the search for a later arrival short.
      end(random, sketch.limits(30, 1000), clock, steps, n);
    }
    return new Mission(
        sketch,
        clock,
        spread(random, n, 0.7),
        previous,
        steps,
        Arrays.copyOf(axes.getData(), growing));
  }

  private static double[][] singular(Random random, int n) {
    double[][] a = spread(random, n, n, 0.8);
    a[0] = random.nextBoolean() ? new double[n] : a[1].clone();
    return a;
  }

  private static Steps steps(Random random, int period) {
    int first = random.nextInt(LEAD - 3);
    boolean repeats = period > 0 && random.nextBoolean();
    return new Steps(
        first, OptionalLong.of(first + random.nextInt(repeats ? period - 1 : 3)), repeats);
  }

  private static Constraint constraint(Random random, int n, int m, int period, boolean round) {
    Steps when = random.nextInt(3) == 0 ? Steps.ALL : steps(random, period);
    double room = within(random, 0.1, 0.8);
    if (round && random.nextInt(4) > 0) {
      return during(
          when,
          -INF,
          random.nextBoolean() ? NONE : spread(random, n, 0.5),
          NONE,
          room + 0.1,
          new Term(spread(random, n, 1), NONE, within(random, -0.1, 0.1)),
          new Term(spread(random, n, 1), random.nextInt(3) == 0 ? spread(random, m, 1) : NONE, 0));
    }
    double[] row = spread(random, n, 1);
    double waypoint = within(random, -0.3, 0.3);
    return switch (random.nextInt(5)) {
      case 0 -> onState(only(3 + random.nextInt(2)), waypoint, waypoint, row);
      case 1 -> during(when, -INF, row, spread(random, m, 1), room);
      case 2 ->
          new Constraint(
              row,
              NONE,
              OptionalDouble.empty(),
              OptionalDouble.of(room),
              OptionalDouble.empty(),
              "",
              when,
              List.of(),
              0,
              1 + random.nextInt(2));
      default -> onState(when, -room, random.nextBoolean() ? room : INF, row);
    };
  }

  private static void end(Random random, Sketch sketch, long clock, int steps, int n) {
    switch (random.nextInt(5)) {
      case 0 -> sketch.window(steps).keep(onState(Steps.ALL, -1, 1, spread(random, n, 1)));
      case 1 -> sketch.arrive(clock + steps);
      case 2 -> sketch.reach(clock + steps, spread(random, n - 1, 0.3));
      default -> sketch.arrive(clock + steps, spread(random, n, 0.1));
    }
  }

  /** The same from that many times as far. */
  Mission scaled(double factor) {
    return new Mission(
        sketch,
        clock,
        Arrays.stream(state).map(x -> factor * x).toArray(),
        previous,
        steps,
        growing);
  }
}
