package io.handsoff.solver.problem;

import java.util.OptionalLong;

/** Steps of the problem's clock, unsigned and not yet checked: the contract's Steps. */
public record Steps(long first, OptionalLong last, boolean repeats) {

  public static final Steps ALL = new Steps(0, OptionalLong.empty(), false);
}
