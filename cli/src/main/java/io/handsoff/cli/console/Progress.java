package io.handsoff.cli.console;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/** A bar on a terminal that says how far a long run has come, and is erased at its end. */
public final class Progress implements AutoCloseable {
  /** A run shorter than this shows nothing. */
  private static final long INTERVAL = Duration.ofMillis(500).toNanos();

  private static final int BAR = 20;

  private final PrintWriter terminal;
  private final String label;
  private final String unit;
  private final int total;
  private final LongSupplier nanoClock;
  private final long start;
  private long shownAt;
  private int shownLength;

  /** The unit is what is counted, such as "step". */
  public Progress(
      PrintWriter terminal, String label, String unit, int total, LongSupplier nanoClock) {
    this.terminal = terminal;
    this.label = label;
    this.unit = unit;
    this.total = total;
    this.nanoClock = nanoClock;
    this.start = nanoClock.getAsLong();
    this.shownAt = start;
  }

  public void finished(int done) {
    long now = nanoClock.getAsLong();
    if (now - shownAt >= INTERVAL) {
      shownAt = now;
      long secondsLeft = Math.round((now - start) * 1e-9 * (total - done) / done);
      int filled = (int) ((long) BAR * done / total);
      String bar = "#".repeat(filled) + "-".repeat(BAR - filled);
      show("%s [%s] %s %s of %s, %s s left".formatted(label, bar, unit, done, total, secondsLeft));
    }
  }

  private void show(String line) {
    terminal.print("\r" + line + " ".repeat(Math.max(0, shownLength - line.length())) + "\r");
    terminal.flush();
    shownLength = line.length();
  }

  @Override
  public void close() {
    if (shownLength > 0) {
      show("");
    }
  }
}
