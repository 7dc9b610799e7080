package io.handsoff.cli.tune;

import com.google.gson.JsonObject;
import io.handsoff.cli.scenario.Scenario;
import io.handsoff.cli.scenario.Spending;
import io.handsoff.client.DeadlineExceededException;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Options;
import io.handsoff.client.Outcome;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Target;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * The plan of least fuel that is at the target after a given time, to set beside a time scale's.
 *
 * @param steps from the start to its arrival
 */
record TimedTransfer(int steps, Spending spending) {
  /** Empty where no plan keeps the constraints in that time, or the server cannot say. */
  static Optional<TimedTransfer> within(
      double seconds, HandsoffClient client, Scenario scenario, Options options) {
    // In decimals, so that 3 steps of 0.1 s are within 0.3 s.
    BigDecimal whole =
        BigDecimal.valueOf(Math.min(seconds, Integer.MAX_VALUE * scenario.period()))
            .divideToIntegralValue(BigDecimal.valueOf(scenario.period()));
    int steps = whole.intValue();
    Problem problem = scenario.problem();
    Target target = problem.target().orElse(Target.of(new double[problem.plant().stateCount()]));
    Problem timed =
        problem.toBuilder()
            .target(target.withTrim().withArrivalStep(scenario.step() + steps))
            .build();
    try {
      Solution plan =
          client.solve(timed, scenario.from(scenario.onlyStart("a sweep")), options, Extras.NONE);
      return steps > 0 && plan.outcome() == Outcome.OPTIMAL
          ? Optional.of(new TimedTransfer(steps, Spending.of(scenario, plan, steps)))
          : Optional.empty();
    } catch (InvalidRequestException | DeadlineExceededException pastTheServersLimits) {
      return Optional.empty();
    }
  }

  JsonObject json(Scenario scenario) {
    JsonObject json = new JsonObject();
    json.addProperty("arrival_step", scenario.step() + steps);
    spending.addTo(json);
    return json;
  }
}
