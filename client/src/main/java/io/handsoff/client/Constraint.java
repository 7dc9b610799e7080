package io.handsoff.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A limit at each of its steps k: {@code min <= state . x(k) + input . u(k) + |norm| <= max}. One
 * on the state alone holds from step 1 on, since nothing can change x(0). It needs a min, a max or
 * both.
 */
public final class Constraint extends Value {
  /** In a waypoint, a ball's centre or a cone's axis: a state that is left out. It is NaN. */
  public static final double FREE = Double.NaN;

  private final io.handsoff.v1.Constraint wire;

  Constraint(io.handsoff.v1.Constraint wire) {
    this.wire = wire;
  }

  /** A limit on a weighted sum of the states. */
  public static Constraint onState(double... weights) {
    return on(weights, new double[0]);
  }

  /** A limit on a weighted sum of the inputs, such as a supply that they share. */
  public static Constraint onInput(double... weights) {
    return on(new double[0], weights);
  }

  /** A limit on a weighted sum of both. An empty array stands for zeros. */
  public static Constraint on(double[] state, double[] input) {
    var wire = io.handsoff.v1.Constraint.newBuilder();
    Vectors.copy(state, wire::addState);
    Vectors.copy(input, wire::addInput);
    return new Constraint(wire.build());
  }

  /** A limit on the 2-norm of these terms. Give it a max. */
  public static Constraint onNorm(Term... terms) {
    return onState().withNorm(terms);
  }

  /** Be in this state at this step: one constraint for each entry that is not {@link #FREE}. */
  public static List<Constraint> waypoint(long step, double... state) {
    List<Constraint> equalities = new ArrayList<>();
    for (int i : Shapes.stated("waypoint.state", state, 1)) {
      Constraint entry = onState(Shapes.unit(state.length, i)).during(Steps.at(step));
      equalities.add(entry.withMin(state[i]).withMax(state[i]));
    }
    return List.copyOf(equalities);
  }

  /** Stay within this distance of a centre, in the states where that is not {@link #FREE}. */
  public static Constraint ball(double[] centre, double radius) {
    return Shapes.ball(centre, radius);
  }

  /** A {@linkplain #cone(double[], double[], double) cone} whose apex is the origin. */
  public static Constraint cone(double[] axis, double halfAngle) {
    return cone(new double[axis.length], axis, halfAngle);
  }

  /**
   * Stay inside a round cone, in the states where its axis is not {@link #FREE}. An excess, a
   * penalty and a margin are measured at right angles to the axis.
   *
   * @param apex its tip, which is ignored where the axis is free
   * @param axis the direction in which it opens, of any length
   * @param halfAngle radians from the axis to the surface, below a right angle
   */
  public static Constraint cone(double[] apex, double[] axis, double halfAngle) {
    return Shapes.cone(apex, axis, halfAngle);
  }

  /** A copy that holds at these steps alone. By default it holds at every step. */
  public Constraint during(Steps steps) {
    return new Constraint(wire.toBuilder().setSteps(steps.wire()).build());
  }

  /** A copy to whose value the 2-norm of these terms is added. It can then have no min. */
  public Constraint withNorm(Term... terms) {
    var copy = wire.toBuilder().clearNorm();
    for (Term term : terms) {
      copy.addNorm(term.wire());
    }
    return new Constraint(copy.build());
  }

  /** A copy that a session keeps this far inside, as room for noise. A single plan ignores it. */
  public Constraint withMargin(double margin) {
    return new Constraint(wire.toBuilder().setMargin(margin).build());
  }

  /**
   * Passive safety: a copy that also holds for this many steps after each of its own, were all
   * inputs zero from then on. It can then have no input part.
   */
  public Constraint withCoastSteps(int steps) {
    int coast = Require.notNegative("constraint.coast_steps", steps);
    return new Constraint(wire.toBuilder().setCoastSteps(coast).build());
  }

  /** A copy with this lower bound. Minus infinity means none. */
  public Constraint withMin(double min) {
    var copy = wire.toBuilder();
    return new Constraint(
        (min == Double.NEGATIVE_INFINITY ? copy.clearMin() : copy.setMin(min)).build());
  }

  /** A copy with this upper bound. Infinity means none. */
  public Constraint withMax(double max) {
    var copy = wire.toBuilder();
    return new Constraint(
        (max == Double.POSITIVE_INFINITY ? copy.clearMax() : copy.setMax(max)).build());
  }

  /**
   * A copy that may be broken, at this price in fuel per step and unit of excess. Infinity makes it
   * hard, which it is by default.
   */
  public Constraint withPenalty(double penalty) {
    var copy = wire.toBuilder();
    return new Constraint(
        (penalty == Double.POSITIVE_INFINITY ? copy.clearPenalty() : copy.setPenalty(penalty))
            .build());
  }

  /** A copy with a name for the server's messages. */
  public Constraint withName(String name) {
    return new Constraint(wire.toBuilder().setName(name).build());
  }

  /** The weights of the states; empty for zeros. */
  public double[] state() {
    return Vectors.array(wire.getStateCount(), wire::getState);
  }

  /** The weights of the inputs; empty for zeros. */
  public double[] input() {
    return Vectors.array(wire.getInputCount(), wire::getInput);
  }

  /** The lower bound, or minus infinity. */
  public double min() {
    return wire.hasMin() ? wire.getMin() : Double.NEGATIVE_INFINITY;
  }

  /** The upper bound, or infinity. */
  public double max() {
    return wire.hasMax() ? wire.getMax() : Double.POSITIVE_INFINITY;
  }

  /** The price of breaking it; empty for a hard constraint. */
  public OptionalDouble penalty() {
    return wire.hasPenalty() ? OptionalDouble.of(wire.getPenalty()) : OptionalDouble.empty();
  }

  /** The name, which may be empty. */
  public String name() {
    return wire.getName();
  }

  /** When it holds; empty for every step. */
  public Optional<Steps> steps() {
    return wire.hasSteps() ? Optional.of(new Steps(wire.getSteps())) : Optional.empty();
  }

  /** The terms whose 2-norm is added to the value; empty for a linear constraint. */
  public List<Term> norm() {
    return wire.getNormList().stream().map(Term::new).toList();
  }

  /** How far inside its bounds a session plans. */
  public double margin() {
    return wire.getMargin();
  }

  /** For how many steps without input it must go on holding. */
  public int coastSteps() {
    return wire.getCoastSteps();
  }

  @Override
  io.handsoff.v1.Constraint wire() {
    return wire;
  }
}
