package io.handsoff.solver.problem;

/** The methods that a request can ask for. */
public enum EngineKind {
  COMMONS_MATH("commons-math"),
  DUAL_SIMPLEX("dual-simplex"),
  INTERIOR_POINT("interior-point");

  private final String label;

  EngineKind(String label) {
    this.label = label;
  }

  /** Its name in {@link Stats#methods}. */
  public String label() {
    return label;
  }
}
