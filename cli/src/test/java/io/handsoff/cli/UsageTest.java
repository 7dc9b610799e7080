package io.handsoff.cli;

import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.cli.console.Console;
import io.handsoff.cli.flags.EmbeddedServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class UsageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solv FILE                             | handsoff solve
          solve                                 | FILE
          FILE                                  | comes first, such as: handsoff solve
          solve FILE --alpha 1,1                | not a number such as 1.5
          simulate FILE --steps 2.5             | not a whole number
          simulate FILE --steps 1e99            | not a whole number
          simulate FILE --steps -1e3            | --steps is -1000
          simulate FILE --alpha 0.5             | handsoff: --alpha: is 0.5
          solve FILE --jsn                      | --json
          solve FILE --engine fast              | commons-math, dual-simplex
          solve FILE --rule fixed               | needs --horizon
          solve FILE --horizon 0                | Give 1 or more
          solve FILE --predict -1               | Give 0 or more
          solve FILE --state 1                  | has 1 number, but the plant has 2 states
          solve FILE --state 1,,2               | is not a finite number
          solve FILE --state NaN,1              | is not a finite number
          solve FILE --timeout 0                | Give a positive time
          solve FILE --plot plan.jpg            | .png or .svg
          solve FILE --csv no/such/plan.csv     | there is no folder
          solve FILE --csv FILE                 | also uses that file
          solve FILE --csv a.svg --plot ./a.svg | also uses that file
          solve FILE FILE --csv plan.csv        | show one plan
          solve FILE --tls                      | need --server
          solve FILE --server 127.0.0.1:1 --tls-key k    | together
          solve FILE --server 127.0.0.1:1 --token-file t | no such file
          simulate FILE --steps 0               | Give 1 or more
          simulate FILE --baseline 0            | Give 1 or more
          simulate FILE --baseline 2000000000   | handsoff: --baseline: asks for
          simulate FILE --delay -1              | Give 0 or more
          simulate FILE --noise -1              | Give 0 or more
          simulate FILE --tolerance 1,2,3       | has 3 numbers
          simulate FILE --kick 5                | such as 50:0.1,0
          simulate FILE --kick 200:1,0          | Raise --steps
          simulate FILE --state 1,0 --state 0,1 | one state
          solve FILE --alpha 2 --time-scale 1   | Give one of them
          solve FILE --plot-states 1,2          | needs --plot
          solve FILE --plot a.svg --plot-states 1,3       | by number from 1 to 2
          solve FILE --plot a.svg --plot-states angle,1   | two different states
          simulate FILE --compare pid           | Give lqr
          tune FILE --settle-within 0           | Give a positive time
          tune FILE --plot tune.jpg             | .png or .svg
          tune FILE --state 1,0 --state 0,1     | one state
          """)
  void misuseIsRefusedWithItsRemedy(String line, String remedy) {
    Run run =
        handsoff(Arrays.stream(line.split(" ")).map(a -> a.equals("FILE") ? SADDLE : a).toArray());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("handsoff: ").contains(remedy).doesNotContain("Exception");
  }

  @Test
  void helpAlsoWorksAsACommand() {
    assertThat(handsoff("help")).isEqualTo(handsoff("--help"));
    assertThat(handsoff("help", "solve").out()).startsWith("Usage: handsoff solve");
  }

  @Test
  void noArgumentsShowTheCommands() {
    Run run = handsoff();

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("solve", "simulate", "analyze", "serve", "Exit codes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "simulate", "analyze", "tune"})
  void theExamplesInTheHelpParseAndEveryFlagIsInTheManual(String name) throws IOException {
    List<String> examples =
        handsoff(name, "--help").out().lines().filter(l -> l.startsWith("  handsoff ")).toList();

    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      String[] args = example.substring("  handsoff ".length()).split(" ");
      assertThat(commandLine().parseArgs(args).subcommand().commandSpec().name()).isEqualTo(name);
      assertThat(Run.ROOT.resolve(args[1])).exists();
    }
    assertThat(Files.readString(Run.ROOT.resolve("docs/cli.md")))
        .contains(
            commandLine().getSubcommands().get(name).getCommandSpec().options().stream()
                .map(OptionSpec::longestName)
                .toList());
  }

  @Test
  void completionKnowsEveryCommandAndItsChoices() {
    assertThat(handsoff("completion").out())
        .contains("complete -F", "--baseline", "--metrics-port", "zero-input-time");
  }

  private static CommandLine commandLine() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return Main.commandLine(new Console(nowhere, nowhere, false), new EmbeddedServer(), "");
  }
}
