package io.handsoff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.handsoff.cli.serve.ServeCommand;
import io.handsoff.client.DeadlineExceededException;
import io.handsoff.client.HandsoffException;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.UnavailableException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code handsoff} command. */
@Command(
    name = "handsoff",
    description = "Sparse optimal control over an infinite horizon.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpAutoWidth = true,
    parameterListHeading = "%n",
    optionListHeading = "%n",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n",
    footer = {
      "  handsoff solve examples/rendezvous.yaml",
      "  handsoff simulate examples/saddle.yaml --baseline 200",
      "  handsoff solve --help",
      "",
      "Exit codes: 0 a plan, 1 no plan, 2 bad input, 3 the server could not be used."
    })
public final class Main {
  private static final List<String> COMMANDS =
      List.of("solve", "simulate", "analyze", "serve", "completion");

  private Main() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] args) {
    // The launcher knows whether standard error is a terminal. Java 17 cannot ask.
    boolean interactive = Boolean.getBoolean("handsoff.terminal");
    System.exit(
        run(
            new Console(writer(FileDescriptor.out), writer(FileDescriptor.err), interactive),
            args));
  }

  /** Files and pipes get UTF-8 in any locale, as JSON requires. */
  private static PrintWriter writer(FileDescriptor stream) {
    String ofTerminal = System.getProperty("sun.stdout.encoding", UTF_8.name());
    Charset charset = Charset.isSupported(ofTerminal) ? Charset.forName(ofTerminal) : UTF_8;
    return new PrintWriter(new FileOutputStream(stream), false, charset);
  }

  static int run(Console console, String... args) {
    int exit;
    try {
      exit = commandLine(console, args.length == 0 ? "" : args[0]).execute(args);
    } catch (OutOfMemoryError e) {
      console.say("Out of memory. Give Java more, such as JAVA_OPTS=-Xmx4g, or ask for less.");
      exit = Exit.FAULT;
    } catch (LinkageError e) {
      console.say("The installation or its Java is incomplete: " + e);
      exit = Exit.FAULT;
    }
    console.err().flush();
    if (console.out().checkError()) {
      console.say("Standard output is full or closed, so the result is incomplete.");
      return Exit.FAULT;
    }
    return exit;
  }

  /** Knows only the wanted command if there is one by that name, since each takes time to load. */
  static CommandLine commandLine(Console console, String wanted) {
    CommandLine root = new CommandLine(new Main());
    for (String name : COMMANDS.contains(wanted) ? List.of(wanted) : COMMANDS) {
      root.addSubcommand(command(name, console));
    }
    return root.setOut(console.out())
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(NumberList.class, NumberList::parse)
        .registerConverter(Kick.class, Kick::parse)
        .setParameterExceptionHandler((misuse, args) -> explain(misuse, console))
        .setExecutionExceptionHandler((thrown, command, parsed) -> explain(thrown, console));
  }

  private static Object command(String name, Console console) {
    return switch (name) {
      case "solve" -> new SolveCommand(console);
      case "simulate" -> new SimulateCommand(console);
      case "analyze" -> new AnalyzeCommand(console);
      case "serve" -> new ServeCommand();
      default -> new CompletionCommand(console);
    };
  }

  private static int explain(ParameterException misuse, Console console) {
    CommandLine command = misuse.getCommandLine();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(console.err());
    } else {
      console.say(String.valueOf(misuse.getMessage()));
      UnmatchedArgumentException.printSuggestions(misuse, console.err());
      console.err().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return Exit.BAD_INPUT;
  }

  private static int explain(Exception thrown, Console console) {
    Failure failure = asFailure(thrown);
    console.complain(failure);
    return failure.exitCode();
  }

  private static Failure asFailure(Exception thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    if (thrown instanceof InvalidRequestException refusal) {
      return Failure.badInput(refusal.getMessage());
    }
    if (thrown instanceof DeadlineExceededException late) {
      return new Failure(Exit.NO_SERVER, late.getMessage() + "\n--timeout SECONDS waits longer.");
    }
    if (thrown instanceof UnavailableException absent) {
      return new Failure(
          Exit.NO_SERVER,
          absent.getMessage()
              + "\nCheck that it runs there, and that the --tls flags match its own.");
    }
    if (thrown instanceof HandsoffException unusable) {
      return new Failure(Exit.NO_SERVER, unusable.getMessage());
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    String place = trace.length == 0 ? "" : " in " + trace[0];
    return new Failure(Exit.FAULT, "Internal error, please report it: " + thrown + place);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"handsoff " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
