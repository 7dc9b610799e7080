package io.handsoff.client;

import io.handsoff.client.internal.Exchange;
import io.handsoff.client.internal.Failure;
import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Measurement;
import io.handsoff.v1.Open;
import io.handsoff.v1.Ready;
import io.handsoff.v1.Vector;
import java.util.function.Consumer;

/**
 * What a server has agreed to: the latest problem, with the target, the alpha and the trim in
 * force, and the latest estimate. It opens every stream, so that each replica goes on where the
 * last left off.
 */
final class Terms implements Exchange {
  private final Consumer<Vector> onFirstReady;
  private final int inputCount;
  private final Open.Builder open;
  private final boolean hasSensors;
  private volatile Agreed agreed = new Agreed(Target.of(), Ready.getDefaultInstance());
  private boolean opened;

  private record Agreed(Target target, Ready ready) {}

  Terms(Open open, Consumer<Vector> onFirstReady) {
    this.open = open.toBuilder();
    this.onFirstReady = onFirstReady;
    this.inputCount = new Plant(open.getProblem().getPlant()).inputCount();
    this.hasSensors = open.hasSensors();
  }

  double alpha() {
    return agreed.ready().getAlpha();
  }

  Target target() {
    return agreed.target();
  }

  double[] trim() {
    return trimOf(agreed.ready());
  }

  double[] targetState() {
    Agreed now = agreed;
    return now.target().wire().getStateCount() > 0
        ? now.target().state()
        : Vectors.array(now.ready().getTargetCount(), now.ready()::getTarget);
  }

  int inputCount() {
    return inputCount;
  }

  /** Outputs where the loop has sensors, and otherwise the state. */
  Measurement.Builder measurement(double[] values, int[] missing) {
    Measurement.Builder measurement = Measurement.newBuilder();
    Vectors.copy(values, hasSensors ? measurement::addOutputs : measurement::addState);
    for (int output : missing) {
      measurement.addMissingOutputs(Require.notNegative("measurement.missing_outputs", output));
    }
    return measurement;
  }

  @Override
  public ControlRequest request() {
    return ControlRequest.newBuilder().setOpen(open).build();
  }

  @Override
  public void answer(ControlResponse reply) {
    if (opened) {
      ready(reply);
      return;
    }
    agree(new Problem(open.getProblem()), reply);
    opened = true;
    onFirstReady.accept(Vectors.vector(trim()));
  }

  /** Takes a problem, with the alpha and the trim that the server's reply gives it. */
  void agree(Problem problem, ControlResponse reply) {
    Target origin = Target.of(new double[problem.plant().stateCount()]);
    agree(problem.wire().toBuilder(), problem.target().orElse(origin), ready(reply));
  }

  /** Takes another target in the same way. */
  void agree(Target target, ControlResponse reply) {
    agree(open.getProblem().toBuilder(), target, ready(reply));
  }

  private void agree(io.handsoff.v1.Problem.Builder problem, Target target, Ready ready) {
    boolean window = target.window().isPresent();
    agreed = new Agreed(window ? target : target.withTrim(trimOf(ready)), ready);
    // A transfer has one alpha and trim before its arrival and others after, a window has none of
    // its own, and a target on outputs leaves its trim free. To state the reply's would pose
    // another problem.
    boolean held = !window && target.arrivalStep().isEmpty();
    problem.setTarget((held && target.outputs().length == 0 ? target() : target).wire());
    if (held && !problem.hasTimeScale()) {
      problem.setAlpha(ready.getAlpha());
    }
    open.setProblem(problem);
  }

  /**
   * The command in a reply, which must be for the given step and fit for the actuators. The next
   * stream starts from its estimate.
   */
  Command command(ControlResponse reply, long step) {
    if (!reply.hasCommand() || reply.getCommand().getStep() != step) {
      throw Failure.brokenContract("its reply is no command for step " + step);
    }
    Command command = new Command(reply.getCommand());
    boolean fit = isInput(command.input());
    for (double[] input : command.lookahead()) {
      fit &= isInput(input);
    }
    if (!fit) {
      throw Failure.brokenContract("an input is not " + inputCount + " finite numbers");
    }
    if (hasSensors) {
      if (!command.wire().hasEstimate()) {
        throw Failure.brokenContract("its command has no estimate");
      }
      open.setEstimate(command.wire().getEstimate());
    }
    return command;
  }

  boolean isInput(double[] values) {
    boolean finite = true;
    for (double value : values) {
      finite &= Double.isFinite(value);
    }
    return finite && values.length == inputCount;
  }

  private static double[] trimOf(Ready ready) {
    return Vectors.array(ready.getTrimCount(), ready::getTrim);
  }

  private Ready ready(ControlResponse reply) {
    Ready ready = reply.getReady();
    if (!reply.hasReady() || !isInput(trimOf(ready))) {
      throw Failure.brokenContract("it did not answer with an alpha and a trim");
    }
    return ready;
  }
}
