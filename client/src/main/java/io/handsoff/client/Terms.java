package io.handsoff.client;

import io.handsoff.v1.ControlRequest;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Open;
import io.handsoff.v1.Ready;
import io.handsoff.v1.Vector;
import java.util.function.Consumer;

/**
 * What a server has agreed to: the problem, with the target, the alpha and the trim in force. It
 * opens every stream, so that no replica chooses differently from the first.
 */
final class Terms implements Exchange {
  private final Consumer<Vector> onFirstReady;
  private final int inputCount;
  private volatile Open open;
  private boolean agreed;

  Terms(Open open, Consumer<Vector> onFirstReady) {
    this.open = open;
    this.onFirstReady = onFirstReady;
    this.inputCount = new Plant(open.getProblem().getPlant()).inputCount();
  }

  double alpha() {
    return open.getProblem().getAlpha();
  }

  Target target() {
    return new Target(open.getProblem().getTarget());
  }

  int inputCount() {
    return inputCount;
  }

  @Override
  public ControlRequest request() {
    return ControlRequest.newBuilder().setOpen(open).build();
  }

  @Override
  public void answer(ControlResponse reply) {
    if (agreed) {
      ready(reply);
      return;
    }
    var problem = open.getProblem();
    agree(
        problem.hasTarget() ? target() : Target.of(new double[problem.getPlant().getACount()]),
        reply);
    agreed = true;
    onFirstReady.accept(Vectors.vector(target().trim()));
  }

  /** Takes a target, with the alpha and the trim that the server's reply gives it. */
  void agree(Target target, ControlResponse reply) {
    Ready ready = ready(reply);
    Open.Builder next = open.toBuilder();
    next.getProblemBuilder()
        .setAlpha(ready.getAlpha())
        .setTarget(target.wire().toBuilder().clearTrim().addAllTrim(ready.getTrimList()));
    open = next.build();
  }

  /** The command in a reply, which must be for the given step and fit for the actuators. */
  Command command(ControlResponse reply, long step) {
    if (!reply.hasCommand() || reply.getCommand().getStep() != step) {
      throw Failures.brokenContract("its reply is no command for step " + step);
    }
    Command command = new Command(reply.getCommand());
    boolean fit = isInput(command.input());
    for (double[] input : command.lookahead()) {
      fit &= isInput(input);
    }
    if (!fit) {
      throw Failures.brokenContract("an input is not " + inputCount + " finite numbers");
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

  private Ready ready(ControlResponse reply) {
    Ready ready = reply.getReady();
    if (!reply.hasReady() || !isInput(Vectors.array(ready.getTrimCount(), ready::getTrim))) {
      throw Failures.brokenContract("it did not answer with an alpha and a trim");
    }
    return ready;
  }
}
