package io.handsoff.cli.serve;

import io.handsoff.cli.console.Exit;
import io.handsoff.server.HandsoffServer;
import io.handsoff.server.ServerSettings;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs a server until the process is told to stop. */
@Command(
    name = "serve",
    description = "Runs the gRPC server until SIGTERM or Ctrl-C, then drains.",
    sortOptions = false,
    abbreviateSynopsis = true,
    showDefaultValues = true,
    defaultValueProvider = EnvironmentDefaults.class,
    footerHeading = "%n",
    footer = {
      "Each flag has an environment variable, such as HANDSOFF_MAX_SESSIONS for",
      "--max-sessions. The flag wins.",
      "",
      "Examples:",
      "  handsoff serve",
      "  handsoff serve --host 0.0.0.0 --token-file tokens.txt \\",
      "      --tls-cert server.crt --tls-key server.key"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ServeFlags flags;

  @Override
  public Integer call() throws InterruptedException {
    // The hook comes first: a signal may arrive as soon as the port is open.
    CompletableFuture<Optional<HandsoffServer>> started = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> started.join().ifPresent(ServeCommand::drain), "handsoff-drain"));
    try {
      ServerSettings settings = flags.settings();
      Log.start(flags.logFormat());
      started.complete(Optional.of(HandsoffServer.start(settings)));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage());
    } catch (UncheckedIOException e) {
      LoggerFactory.getLogger(ServeCommand.class).error("{}", e.getMessage());
      return Exit.NO_SERVER;
    } finally {
      started.complete(Optional.empty());
    }
    Thread.currentThread().join();
    return 0;
  }

  private static void drain(HandsoffServer server) {
    server.close();
    // The JVM would exit with 143 after SIGTERM, which supervisors report as a failure.
    Runtime.getRuntime().halt(0);
  }
}
