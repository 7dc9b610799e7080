package io.handsoff.cli.console;

import io.handsoff.client.Outcome;

/** The exit codes. Where several files are solved, the highest wins. */
public final class Exit {
  public static final int PLAN = 0;
  public static final int NO_PLAN = 1;
  public static final int BAD_INPUT = 2;
  public static final int NO_SERVER = 3;

  /** A fault of the program or its installation: EX_SOFTWARE in sysexits.h. */
  public static final int FAULT = 70;

  private Exit() {}

  /** A plan that breaks a hard constraint is shown, but a script must not take it for a success. */
  public static int of(Outcome outcome) {
    return outcome.hasPlan() && outcome != Outcome.CONSTRAINTS_BROKEN ? PLAN : NO_PLAN;
  }
}
