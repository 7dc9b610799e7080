package io.handsoff.solver.stage;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Term;
import java.util.Arrays;

/**
 * A constraint or a change limit at one step: min <= state x + input u + |norm| <= max. An empty
 * array is zeros.
 *
 * @param constraint its index in the problem, or -1 for a change limit. That is never broken, and
 *     its u is the input less the one before
 * @param penalty per unit of excess, and infinity if it is hard
 */
public record Limit(
    int constraint,
    double[] state,
    double[] input,
    Term[] norm,
    double min,
    double max,
    double penalty) {

  /**
   * In place of a constraint's index: the bound of a group whose trim is not zero. It is never
   * broken.
   */
  static final int ROUND_BOUND = -2;

  public boolean limitsChange() {
    return constraint == -1;
  }

  public boolean isPriced() {
    return penalty < Double.POSITIVE_INFINITY;
  }

  /** Whether it is a constraint that only the lack of any other plan may break. */
  public boolean isHard() {
    return constraint >= 0 && !isPriced();
  }

  public boolean isCone() {
    return norm.length > 0;
  }

  public boolean seesInput() {
    boolean sees = input.length > 0;
    for (Term term : norm) {
      sees |= term.input().length > 0;
    }
    return sees;
  }

  public boolean seesState() {
    boolean sees = state.length > 0;
    for (Term term : norm) {
      sees |= term.state().length > 0;
    }
    return sees;
  }

  /** The value without its norm. */
  public double linear(double[] x, double[] u, double[] previous) {
    return linear(x, 0, u, 0, previous, 0);
  }

  /** The same where each vector begins at an offset. */
  double linear(double[] x, int ofX, double[] u, int ofU, double[] previous, int ofPrevious) {
    double value = Vectors.dot(state, x, ofX);
    return input.length == 0
        ? value
        : value
            + Vectors.dot(input, u, ofU)
            - (limitsChange() ? Vectors.dot(input, previous, ofPrevious) : 0);
  }

  /** The entries of its norm. */
  public double[] terms(double[] x, double[] u) {
    return terms(x, 0, u, 0);
  }

  double[] terms(double[] x, int ofX, double[] u, int ofU) {
    double[] terms = new double[norm.length];
    for (int j = 0; j < terms.length; j++) {
      terms[j] =
          Vectors.dot(norm[j].state(), x, ofX)
              + Vectors.dot(norm[j].input(), u, ofU)
              + norm[j].offset();
    }
    return terms;
  }

  public double value(double[] x, double[] u, double[] previous) {
    return linear(x, u, previous) + (isCone() ? Vectors.norm(terms(x, u)) : 0);
  }

  /** How far a value is outside the bounds, or if negative the room that it has. */
  public double excess(double value) {
    return Math.max(value - max, min - value);
  }

  /** The size of what makes up the value, for states and inputs of those sizes. */
  public double size(double[] x, double[] u) {
    double size = Vectors.absoluteDot(state, x) + Vectors.absoluteDot(input, u);
    for (Term term : norm) {
      size += term.size(x, u);
    }
    return size;
  }

  public Limit within(double least, double most) {
    return new Limit(constraint, state, input, norm, least, most, penalty);
  }

  public Limit priced(double price) {
    return new Limit(constraint, state, input, norm, min, max, price);
  }

  /** The same limit with no bounds, which keeps its place among those of its step. */
  public Limit lifted() {
    return within(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * The same limit on the deviation and the effort. One that the setpoint keeps has no room below
   * 0.
   */
  Limit around(Setpoint setpoint, boolean kept) {
    double[] x = setpoint.state();
    double[] u = setpoint.trim();
    double linear = linear(x, u, u);
    double rest = Vectors.norm(terms(x, u));
    Term[] moved =
        Arrays.stream(norm)
            .map(term -> new Term(term.state(), term.input(), term.value(x, u)))
            .toArray(Term[]::new);
    return new Limit(
        constraint,
        state,
        input,
        moved,
        kept ? Math.min(0, min - linear) : min - linear,
        kept ? Math.max(rest, max - linear) : max - linear,
        penalty);
  }

  /** This limit on the state motion x + drift, as a limit on x. */
  Limit after(double[][] motion, double[] drift) {
    double linear = Vectors.dot(state, drift);
    Term[] moved =
        Arrays.stream(norm)
            .map(
                term ->
                    new Term(
                        through(term.state(), motion),
                        term.input(),
                        term.offset() + Vectors.dot(term.state(), drift)))
            .toArray(Term[]::new);
    return new Limit(
        constraint, through(state, motion), input, moved, min - linear, max - linear, penalty);
  }

  private static double[] through(double[] row, double[][] motion) {
    return row.length == 0 ? row : Matrices.times(row, motion);
  }

  long bytes() {
    return 96
        + (1 + norm.length) * 64L
        + 8L * (state.length + input.length)
        + Arrays.stream(norm)
            .mapToLong(term -> 8L * (term.state().length + term.input().length))
            .sum();
  }
}
