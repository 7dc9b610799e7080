package io.handsoff.cli;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.flags.EmbeddedServer;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code handsoff completion}. */
@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = "  source <(handsoff completion)")
final class CompletionCommand implements Runnable {
  private final Console console;

  CompletionCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    console
        .out()
        .print(AutoComplete.bash("handsoff", Main.commandLine(console, new EmbeddedServer(), "")));
  }
}
