package io.handsoff.cli.console;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/** One line on a terminal that says how far a long run has come, and is erased at its end. */
public final class Progress implements AutoCloseable {
  /** A run shorter than this shows nothing. */
  private static final long INTERVAL = Duration.ofMillis(500).toNanos();

  private final PrintWriter terminal;
  private final String label;
  private final int steps;
  private final LongSupplier nanoClock;
  private final long start;
  private long shownAt;
  private int shownLength;

  public Progress(PrintWriter terminal, String label, int steps, LongSupplier nanoClock) {
    this.terminal = terminal;
    this.label = label;
    this.steps = steps;
    this.nanoClock = nanoClock;
    this.start = nanoClock.getAsLong();
    this.shownAt = start;
  }

  public void finished(int done) {
    long now = nanoClock.getAsLong();
    if (now - shownAt >= INTERVAL) {
      shownAt = now;
      long secondsLeft = Math.round((now - start) * 1e-9 * (steps - done) / done);
      show("%s: step %s of %s, %s s left".formatted(label, done, steps, secondsLeft));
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
