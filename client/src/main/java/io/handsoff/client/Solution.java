package io.handsoff.client;

import io.handsoff.v1.SolveResponse;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * All future inputs from one state, or why there are none. Read {@link #outcome} first: a state
 * that needs no input has no {@link #inputs} either.
 */
public final class Solution extends Value {
  private final SolveResponse wire;
  private final Outcome outcome;

  Solution(SolveResponse wire) {
    this.wire = wire;
    this.outcome = Outcome.of(wire.getOutcome());
  }

  /** What the server could prove. */
  public Outcome outcome() {
    return outcome;
  }

  /** For a person: why there is no optimal plan, and what to change. */
  public String detail() {
    return wire.getDetail();
  }

  /** The inputs u(0), u(1), ... up to the last one that differs from {@link #trim}. */
  public double[][] inputs() {
    return Vectors.matrix(wire.getInputsList());
  }

  /**
   * The input at any step from 0 on: the trim once the plan has ended.
   *
   * @throws IllegalStateException if there is no plan
   */
  public double[] input(int step) {
    if (!outcome.hasPlan()) {
      throw new IllegalStateException("there is no plan: " + outcome + ": " + detail());
    }
    return step < idleFrom() ? Vectors.array(wire.getInputs(step)) : trim();
  }

  /** The number of {@link #inputs}: with a plan, the step from which every input is idle. */
  public int idleFrom() {
    return wire.getInputsCount();
  }

  /** The input that holds the plant at its target. An idle input equals it exactly. */
  public double[] trim() {
    return Vectors.array(wire.getTrimCount(), wire::getTrim);
  }

  /** The cost that was minimised; empty without a plan. */
  public OptionalDouble objective() {
    return wire.hasObjective() ? OptionalDouble.of(wire.getObjective()) : OptionalDouble.empty();
  }

  /** With {@link Outcome#OPTIMAL}: it is proved that no plan has a lower objective than this. */
  public OptionalDouble lowerBound() {
    return wire.hasLowerBound() ? OptionalDouble.of(wire.getLowerBound()) : OptionalDouble.empty();
  }

  /** The objective without the factors alpha^k and without penalties; empty without a plan. */
  public OptionalDouble fuel() {
    return wire.hasFuel() ? OptionalDouble.of(wire.getFuel()) : OptionalDouble.empty();
  }

  /** The alpha that was used, whether given or chosen. */
  public double alpha() {
    return wire.getAlpha();
  }

  /** The predicted states x(0), x(1), ..., as many as {@link Extras} asked for. */
  public double[][] states() {
    return Vectors.matrix(wire.getStatesList());
  }

  /** The costates q(1) ... q(N), if {@link Extras} asked for them. */
  public double[][] costates() {
    return Vectors.matrix(wire.getCostatesList());
  }

  /** With {@link Outcome#INFEASIBLE}, a direction in which the state is too far out. */
  public double[] escapeDirection() {
    return Vectors.array(wire.getEscapeDirectionCount(), wire::getEscapeDirection);
  }

  /** The state that the plan steers to: for a target on outputs, the one that the server took. */
  public double[] target() {
    return Vectors.array(wire.getTargetCount(), wire::getTarget);
  }

  /**
   * Where a timed transfer has too little time: the first step at which it can arrive, if known.
   */
  public OptionalLong earliestArrival() {
    return wire.hasEarliestArrival()
        ? OptionalLong.of(wire.getEarliestArrival())
        : OptionalLong.empty();
  }

  /** The steps at which a constraint shapes the plan, or is broken. */
  public List<Contact> contacts() {
    return wire.getContactsList().stream().map(Contact::of).toList();
  }

  /**
   * With {@link Outcome#CONSTRAINTS_BROKEN}, the sum of alpha^k times the excess over all steps k
   * and hard constraints. Otherwise 0.
   */
  public double violation() {
    return wire.getViolation();
  }

  /** How the answer was found. */
  public Stats stats() {
    return Stats.of(wire.getStats());
  }

  @Override
  String summary() {
    String plan =
        outcome.hasPlan()
            ? ", objective %s, fuel %s, idle from step %s"
                .formatted(wire.getObjective(), wire.getFuel(), idleFrom())
            : "";
    return outcome + plan + (detail().isEmpty() ? "" : ": " + detail());
  }

  @Override
  SolveResponse wire() {
    return wire;
  }
}
