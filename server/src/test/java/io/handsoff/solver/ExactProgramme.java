package io.handsoff.solver;

import static io.handsoff.solver.Cases.INF;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Problem;
import io.handsoff.solver.problem.TimeDomain;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The least cost of bringing the whole state to zero, for the doubles of a problem exactly as they
 * are given, in 140 digits. It samples by the Taylor series and solves by the textbook simplex
 * method.
 */
final class ExactProgramme {
  private static final MathContext DIGITS = new MathContext(140);
  private static final BigDecimal UNMET = new BigDecimal("1e36");
  private static final BigDecimal NOTHING = new BigDecimal("1e-15");
  private static final BigDecimal NO_BOUND = new BigDecimal("1e60");

  /** Moves the state off ties, on which the method could cycle. */
  private static final BigDecimal NUDGE = new BigDecimal("1e-40");

  /** A row for each state, then the reduced costs. The last column holds the basic values. */
  private final BigDecimal[][] tableau;

  private final BigDecimal[] bounds;
  private final int[] basis;
  private final int n;
  private final int columns;

  /** The sum of A^-(k + 1) B u(k) must be -x(0). Each input is a push and a pull of unit weight. */
  private ExactProgramme(Problem problem, double[] state, double alpha, int steps) {
    n = state.length;
    int m = problem.inputMax().length;
    columns = 2 * steps * m;
    tableau = zeros(n + 1, columns + n + 1);
    bounds = new BigDecimal[columns + n];
    Arrays.fill(bounds, NO_BOUND);
    basis = IntStream.range(columns, columns + n).toArray();
    BigDecimal[][] back = stepBack(problem.plant());
    BigDecimal[][] power = identity(n + m);
    for (int k = 0, j = 0; k < steps; k++) {
      BigDecimal[][] next = times(back, power);
      for (int i = 0; i < m; i++) {
        for (int sign : new int[] {1, -1}) {
          for (int r = 0; r < n; r++) {
            BigDecimal entry = next[r][n + i];
            tableau[r][j] =
                sign * state[r] < 0 || (state[r] == 0 && sign < 0) ? entry.negate() : entry;
          }
          tableau[n][j] = new BigDecimal(alpha).pow(k, DIGITS);
          bounds[j++] =
              problem.inputMax()[i] == INF ? NO_BOUND : new BigDecimal(problem.inputMax()[i]);
        }
      }
      power = next;
      Arrays.fill(power, n, n + m, zeros(1, n + m)[0]);
    }
    for (int r = 0; r < n; r++) {
      tableau[r][columns + n] =
          new BigDecimal(Math.abs(state[r])).add(NUDGE.multiply(BigDecimal.valueOf(r + 3)));
      subtract(tableau[n], UNMET, tableau[r]);
      tableau[r][columns + r] = ONE;
    }
  }

  /** The cost, or infinity if no plan has that many steps. Bounds are symmetric. */
  static double least(Problem problem, double[] state, double alpha, int steps) {
    ExactProgramme programme = new ExactProgramme(problem, state, alpha, steps);
    BigDecimal[] costs = programme.tableau[programme.n];
    for (int pivots = 0; ; pivots++) {
      assertThat(pivots)
          .as("pivots of the exact programme")
          .isLessThan(4 * programme.columns + 100);
      int entering =
          IntStream.range(0, programme.columns)
              .boxed()
              .min(Comparator.comparing(j -> costs[j]))
              .orElseThrow();
      if (costs[entering].negate().compareTo(NOTHING) < 0) {
        break;
      }
      programme.enter(entering);
    }
    int values = costs.length - 1;
    boolean unmet =
        IntStream.range(0, programme.n)
            .anyMatch(
                r ->
                    programme.basis[r] >= programme.columns
                        && programme.tableau[r][values].doubleValue() > 1e-35);
    return unmet ? INF : -costs[values].doubleValue();
  }

  /** The state that the given inputs bring exactly to zero. */
  static double[] cancelledBy(Plant plant, double[][] inputs) {
    BigDecimal[][] back = stepBack(plant);
    int states = plant.a().length;
    BigDecimal[][] column = zeros(back.length, back.length);
    for (int k = inputs.length - 1; k >= 0; k--) {
      for (int i = 0; i < inputs[k].length; i++) {
        column[states + i][0] = new BigDecimal(inputs[k][i]);
      }
      column = times(back, column);
    }
    return Arrays.stream(column, 0, states).mapToDouble(row -> row[0].doubleValue()).toArray();
  }

  private void enter(int column) {
    BigDecimal step = bounds[column];
    int leaving = -1;
    for (int r = 0; r < n; r++) {
      BigDecimal rate = tableau[r][column];
      BigDecimal value = tableau[r][columns + n];
      if (Math.abs(rate.doubleValue()) > 1e-90) {
        BigDecimal room =
            (rate.signum() > 0 ? value : value.subtract(bounds[basis[r]], DIGITS))
                .divide(rate, DIGITS);
        if (room.compareTo(step) < 0) {
          step = room;
          leaving = r;
        }
      }
    }
    if (leaving < 0) {
      reflect(column);
      return;
    }
    boolean atBound = tableau[leaving][column].signum() < 0;
    eliminate(tableau, leaving, column);
    if (atBound) {
      reflect(basis[leaving]);
    }
    basis[leaving] = column;
  }

  /** A variable at its bound is counted from there down. */
  private void reflect(int column) {
    for (BigDecimal[] row : tableau) {
      row[columns + n] = row[columns + n].subtract(row[column].multiply(bounds[column]), DIGITS);
      row[column] = row[column].negate();
    }
  }

  private static void eliminate(BigDecimal[][] rows, int pivot, int column) {
    BigDecimal inverse = ONE.divide(rows[pivot][column], DIGITS);
    Arrays.setAll(rows[pivot], j -> rows[pivot][j].multiply(inverse, DIGITS));
    for (int r = 0; r < rows.length; r++) {
      if (r != pivot) {
        subtract(rows[r], rows[r][column], rows[pivot]);
      }
    }
  }

  private static void subtract(BigDecimal[] row, BigDecimal factor, BigDecimal[] other) {
    for (int j = 0; j < row.length; j++) {
      BigDecimal rest = row[j].subtract(factor.multiply(other[j]), DIGITS);
      // Sums slow down as exponents drift apart.
      row[j] = rest.signum() == 0 || rest.scale() > 400 ? ZERO : rest;
    }
  }

  /** The inverse of the discrete [A B; 0 I], whose top rows are [A^-1, -A^-1 B]. */
  private static BigDecimal[][] stepBack(Plant plant) {
    int n = plant.a().length;
    int size = n + plant.b()[0].length;
    boolean discrete = plant.time() == TimeDomain.DISCRETE;
    BigDecimal[][] joint = discrete ? identity(size) : zeros(size, size);
    for (int r = 0; r < n; r++) {
      joint[r] =
          Arrays.stream(Vectors.joined(plant.a()[r], plant.b()[r]))
              .mapToObj(BigDecimal::new)
              .toArray(BigDecimal[]::new);
    }
    return discrete ? inverse(joint) : exponential(joint, -plant.samplePeriod());
  }

  private static BigDecimal[][] inverse(BigDecimal[][] a) {
    int size = a.length;
    BigDecimal[][] rows = zeros(size, 2 * size);
    for (int r = 0; r < size; r++) {
      System.arraycopy(a[r], 0, rows[r], 0, size);
      rows[r][size + r] = ONE;
    }
    for (int c = 0; c < size; c++) {
      int column = c;
      Arrays.sort(rows, c, size, Comparator.comparing(row -> row[column].abs().negate()));
      eliminate(rows, c, c);
    }
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOfRange(row, size, 2 * size))
        .toArray(BigDecimal[][]::new);
  }

  private static BigDecimal[][] exponential(BigDecimal[][] a, double time) {
    int squarings = 20;
    BigDecimal[][] sum = identity(a.length);
    for (int order = 16; order > 0; order--) {
      BigDecimal factor =
          new BigDecimal(Math.scalb(-time, -squarings)).divide(BigDecimal.valueOf(order), DIGITS);
      BigDecimal[][] product = times(a, sum);
      sum = identity(a.length);
      for (int r = 0; r < a.length; r++) {
        subtract(sum[r], factor, product[r]);
      }
    }
    for (int i = 0; i < squarings; i++) {
      sum = times(sum, sum);
    }
    return sum;
  }

  private static BigDecimal[][] times(BigDecimal[][] a, BigDecimal[][] b) {
    BigDecimal[][] product = zeros(a.length, a.length);
    for (int r = 0; r < a.length; r++) {
      for (int c = 0; c < a.length; c++) {
        subtract(product[r], a[r][c].negate(), b[c]);
      }
    }
    return product;
  }

  private static BigDecimal[][] zeros(int rows, int width) {
    BigDecimal[][] zeros = new BigDecimal[rows][width];
    Arrays.stream(zeros).forEach(row -> Arrays.fill(row, ZERO));
    return zeros;
  }

  private static BigDecimal[][] identity(int size) {
    BigDecimal[][] identity = zeros(size, size);
    IntStream.range(0, size).forEach(r -> identity[r][r] = ONE);
    return identity;
  }
}
