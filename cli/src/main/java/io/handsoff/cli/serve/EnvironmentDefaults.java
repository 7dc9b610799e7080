package io.handsoff.cli.serve;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Takes the value of {@code --some-flag} from {@code HANDSOFF_SOME_FLAG}, unless that is empty. */
final class EnvironmentDefaults implements IDefaultValueProvider {
  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String name =
        "HANDSOFF_" + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    String value = System.getenv(name);
    if (value == null || value.isBlank()) {
      return null;
    }
    if (value.startsWith("tcp://")) {
      throw new ParameterException(
          option.command().commandLine(),
          name
              + " is "
              + value
              + ", which Kubernetes sets for a Service named handsoff; set"
              + " enableServiceLinks: false, or give "
              + option.longestName());
    }
    boolean whole = option.type() == int.class || option.type() == long.class;
    if (whole && !value.strip().matches("-?\\d+")) {
      throw new ParameterException(
          option.command().commandLine(), name + " is '" + value + "'; it must be a whole number");
    }
    return value.strip();
  }
}
