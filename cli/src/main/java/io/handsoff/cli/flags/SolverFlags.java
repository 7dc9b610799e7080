package io.handsoff.cli.flags;

import io.handsoff.cli.console.Failure;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.client.Engine;
import io.handsoff.client.HorizonRule;
import io.handsoff.client.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to solve. */
public final class SolverFlags {
  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      converter = Choices.Engines.class,
      completionCandidates = Choices.Engines.class,
      description = "${COMPLETION-CANDIDATES}. Default: the server's.")
  private @Nullable Engine engine;

  @Option(
      names = "--rule",
      paramLabel = "RULE",
      converter = Choices.Rules.class,
      completionCandidates = Choices.Rules.class,
      description = "How the horizon is chosen: ${COMPLETION-CANDIDATES}. Default: self-chosen.")
  private HorizonRule rule = HorizonRule.SELF_CHOSEN;

  @Option(
      names = "--horizon",
      paramLabel = "N",
      description = "The horizon of the rules fixed and full-state; a cap for the others.")
  private @Nullable Integer horizon;

  public void check() {
    if (horizon != null) {
      Failure.requireAtLeast(1, "--horizon", horizon);
    } else if (rule == HorizonRule.FIXED || rule == HorizonRule.FULL_STATE) {
      throw Failure.badInput("--rule " + Choices.spell(rule) + " needs --horizon N.");
    }
  }

  public Options options(Scenario scenario) {
    Options options = withRule(rule, horizon == null ? 0 : horizon);
    // Only these rules work in the coordinates of T, which may not suit another --alpha.
    return rule == HorizonRule.ADAPTIVE || rule == HorizonRule.ZERO_INPUT_TIME
        ? scenario.transform().map(options::withTransform).orElse(options)
        : options;
  }

  /** The engine that was asked for, under another rule. */
  public Options withRule(HorizonRule otherRule, int otherHorizon) {
    Options options = Options.DEFAULT.withHorizonRule(otherRule).withHorizon(otherHorizon);
    return engine == null ? options : options.withEngine(engine);
  }
}
