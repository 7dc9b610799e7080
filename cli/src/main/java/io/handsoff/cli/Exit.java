package io.handsoff.cli;

/** The exit codes. Where several files are solved, the highest wins. */
final class Exit {
  static final int PLAN = 0;
  static final int NO_PLAN = 1;
  static final int BAD_INPUT = 2;
  static final int NO_SERVER = 3;

  /** A fault of the program or its installation: EX_SOFTWARE in sysexits.h. */
  static final int FAULT = 70;

  private Exit() {}
}
