package io.handsoff.solver.problem;

/** What to return beside a plan: that many predicted states, and the costates. */
public record Extras(long predictSteps, boolean costates) {
  public static final Extras NONE = new Extras(0, false);
}
