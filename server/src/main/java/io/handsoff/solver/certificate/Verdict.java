package io.handsoff.solver.certificate;

/** What the certificate makes of a plan. */
public sealed interface Verdict permits Proof, Verdict.Breach, Verdict.Flaw {

  /** The plan passes a limit that it has no multiplier for, last at this step. */
  record Breach(long step) implements Verdict {}

  /** The inputs leave their bounds, or miss the end. */
  record Flaw(Kind kind) implements Verdict {}

  /** The kinds of flaw. */
  enum Kind {
    OUT_OF_BOUNDS,
    MISSES_THE_END,

    /**
     * It would do in units of fuel, in which a mode that is cheap beside another passes for
     * rounding.
     */
    LEAVES_A_CHEAP_MODE
  }
}
