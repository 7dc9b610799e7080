package io.handsoff.client;

/** How to solve a problem. Start from {@link #DEFAULT}; each {@code with} method gives a copy. */
public final class Options extends Value {
  /** The server's engine, and a horizon that is long enough to prove optimality. */
  public static final Options DEFAULT = new Options(io.handsoff.v1.Options.getDefaultInstance());

  private final io.handsoff.v1.Options wire;

  private Options(io.handsoff.v1.Options wire) {
    this.wire = wire;
  }

  /** Chooses the horizon by this rule. */
  public Options withHorizonRule(HorizonRule rule) {
    var value =
        switch (rule) {
          case SELF_CHOSEN -> io.handsoff.v1.HorizonRule.HORIZON_RULE_UNSPECIFIED;
          case ADAPTIVE -> io.handsoff.v1.HorizonRule.HORIZON_RULE_ADAPTIVE;
          case ZERO_INPUT_TIME -> io.handsoff.v1.HorizonRule.HORIZON_RULE_ZERO_INPUT_TIME;
          case FIXED -> io.handsoff.v1.HorizonRule.HORIZON_RULE_FIXED;
          case FULL_STATE -> io.handsoff.v1.HorizonRule.HORIZON_RULE_FULL_STATE;
        };
    return new Options(wire.toBuilder().setHorizonRule(value).build());
  }

  /** The horizon of the fixed and full-state rules. For the others a cap; 0 is the server's. */
  public Options withHorizon(int steps) {
    int horizon = Require.notNegative("options.horizon", steps);
    return new Options(wire.toBuilder().setHorizon(horizon).build());
  }

  /** Uses this engine rather than the server's default. */
  public Options withEngine(Engine engine) {
    var value =
        switch (engine) {
          case COMMONS_MATH -> io.handsoff.v1.Engine.ENGINE_COMMONS_MATH;
          case DUAL_SIMPLEX -> io.handsoff.v1.Engine.ENGINE_DUAL_SIMPLEX;
          case INTERIOR_POINT -> io.handsoff.v1.Engine.ENGINE_INTERIOR_POINT;
        };
    return new Options(wire.toBuilder().setEngine(value).build());
  }

  /** T in x = T (stable part, anti-stable part), by rows, rather than a computed one. */
  public Options withTransform(double[][] transform) {
    return new Options(
        wire.toBuilder().clearTransform().addAllTransform(Vectors.rows(transform)).build());
  }

  @Override
  io.handsoff.v1.Options wire() {
    return wire;
  }
}
