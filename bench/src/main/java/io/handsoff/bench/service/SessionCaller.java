package io.handsoff.bench.service;

import io.handsoff.bench.plants.Spacecraft;
import io.handsoff.client.ControlSession;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Step;

/** A control stream through the Java client, with its default lookahead. */
final class SessionCaller implements Caller {
  private final Flight flight;
  private final ControlSession session;
  private long step;

  /** Opens the session, which ends with its client. */
  SessionCaller(HandsoffClient client, Flight flight) {
    this.flight = flight;
    io.handsoff.solver.problem.Problem given = Spacecraft.PROBLEM;
    Plant plant =
        Plant.continuous(given.plant().a(), given.plant().b(), given.plant().samplePeriod());
    session =
        client.openSession(
            Problem.builder(plant)
                .alpha(given.alpha().orElseThrow())
                .inputMax(given.inputMax())
                .build(),
            LoopSettings.DEFAULT.withStepBudget(ServerProcess.PATIENCE));
  }

  @Override
  public long call() {
    Flight.Moment moment = flight.at(step++);
    Step answer = session.step(moment.reading());
    long answered = System.nanoTime();
    if (answer.command().isEmpty()
        || !Flight.isClose(moment.input(), Messages.values(answer.input()), 1)) {
      throw new IllegalStateException("a wrong answer: " + answer);
    }
    return answered;
  }
}
