package io.handsoff.cli;

import io.handsoff.cli.analyze.AnalyzeCommand;
import io.handsoff.cli.console.Console;
import io.handsoff.cli.console.Exit;
import io.handsoff.cli.console.Failure;
import io.handsoff.cli.console.StandardStream;
import io.handsoff.cli.flags.EmbeddedServer;
import io.handsoff.cli.flags.FlagNumbers;
import io.handsoff.cli.flags.NumberList;
import io.handsoff.cli.serve.ServeCommand;
import io.handsoff.cli.simulate.Kick;
import io.handsoff.cli.simulate.SimulateCommand;
import io.handsoff.cli.solve.SolveCommand;
import io.handsoff.cli.tune.TuneCommand;
import io.handsoff.client.DeadlineExceededException;
import io.handsoff.client.HandsoffException;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.UnavailableException;
import java.io.FileDescriptor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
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
      List.of("solve", "simulate", "analyze", "tune", "serve", "completion");
  private static final List<String> SOLVING_COMMANDS =
      List.of("solve", "simulate", "analyze", "tune");
  private static final List<String> ASKING_FLAGS = List.of("-h", "--help", "-V", "--version");

  private Main() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] args) {
    // The launcher knows whether standard error is a terminal. Java 17 cannot ask.
    boolean interactive = Boolean.getBoolean("handsoff.terminal");
    System.exit(
        run(
            new Console(
                StandardStream.writer(FileDescriptor.out),
                StandardStream.writer(FileDescriptor.err),
                interactive),
            args));
  }

  static int run(Console console, String... typed) {
    String[] args = withHelpAsAFlag(typed);
    int exit;
    try (EmbeddedServer embedded = new EmbeddedServer()) {
      if (looksEmbedded(args)) {
        embedded.start();
      }
      exit = commandLine(console, embedded, args.length == 0 ? "" : args[0]).execute(args);
      console.out().flush();
    } catch (OutOfMemoryError e) {
      console.say("Out of memory. Give Java more, such as JAVA_OPTS=-Xmx4g, or ask for less.");
      exit = Exit.FAULT;
    } catch (LinkageError e) {
      console.say("The installation or its Java is incomplete: " + e);
      exit = Exit.FAULT;
    }
    console.err().flush();
    if (console.out().checkError()) {
      console.say("Standard output cannot be written, so the result is incomplete.");
      return Exit.FAULT;
    }
    return exit;
  }

  /** As with git, {@code help solve} means {@code solve --help}. */
  private static String[] withHelpAsAFlag(String[] args) {
    return args.length > 0 && args[0].equals("help")
        ? Stream.concat(Arrays.stream(args).skip(1), Stream.of("--help")).toArray(String[]::new)
        : args;
  }

  /** A guess, so that the server starts while the flags are parsed. A wrong one costs only time. */
  private static boolean looksEmbedded(String[] args) {
    for (String arg : args) {
      if (arg.startsWith("--server") || ASKING_FLAGS.contains(arg)) {
        return false;
      }
    }
    return args.length > 1 && SOLVING_COMMANDS.contains(args[0]);
  }

  /** Knows only the wanted command if there is one by that name, since each takes time to load. */
  static CommandLine commandLine(Console console, EmbeddedServer embedded, String wanted) {
    CommandLine root = new CommandLine(new Main());
    for (String name : COMMANDS.contains(wanted) ? List.of(wanted) : COMMANDS) {
      root.addSubcommand(command(name, console, embedded));
    }
    return root.setOut(console.out())
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Double.class, FlagNumbers::real)
        .registerConverter(double.class, FlagNumbers::real)
        .registerConverter(Integer.class, FlagNumbers::whole)
        .registerConverter(int.class, FlagNumbers::whole)
        .registerConverter(NumberList.class, NumberList::parse)
        .registerConverter(Kick.class, Kick::parse)
        .setParameterExceptionHandler((misuse, args) -> explain(misuse, args, console))
        .setExecutionExceptionHandler((thrown, command, parsed) -> explain(thrown, console));
  }

  private static Object command(String name, Console console, EmbeddedServer embedded) {
    return switch (name) {
      case "solve" -> new SolveCommand(console, embedded);
      case "simulate" -> new SimulateCommand(console, embedded);
      case "analyze" -> new AnalyzeCommand(console, embedded);
      case "tune" -> new TuneCommand(console, embedded);
      case "serve" -> new ServeCommand();
      default -> new CompletionCommand(console);
    };
  }

  private static int explain(ParameterException misuse, String[] args, Console console) {
    CommandLine command = misuse.getCommandLine();
    if (command.getParent() == null && args.length == 0) {
      command.usage(console.err());
    } else if (command.getParent() == null && looksLikeAFile(args[0])) {
      console.say("A command comes first, such as: handsoff solve " + args[0]);
    } else {
      console.say(String.valueOf(misuse.getMessage()));
      UnmatchedArgumentException.printSuggestions(misuse, console.err());
      console.err().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return Exit.BAD_INPUT;
  }

  private static boolean looksLikeAFile(String arg) {
    return !arg.startsWith("-") && (arg.contains(".") || arg.contains("/"));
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
