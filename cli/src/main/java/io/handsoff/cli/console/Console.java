package io.handsoff.cli.console;

import io.handsoff.cli.format.Printable;
import java.io.PrintWriter;

/**
 * Where a command writes: results to {@code out}, everything else to {@code err}.
 *
 * @param interactive whether a person watches {@code err}
 */
public record Console(PrintWriter out, PrintWriter err, boolean interactive) {
  public void say(String message) {
    out.flush();
    err.print("handsoff: ");
    message.lines().forEach(line -> err.println(Printable.of(line)));
    err.flush();
  }

  public void complain(Failure failure) {
    say(String.valueOf(failure.getMessage()));
  }
}
