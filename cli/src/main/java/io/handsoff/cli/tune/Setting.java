package io.handsoff.cli.tune;

import io.handsoff.cli.scenario.Spending;
import io.handsoff.client.Outcome;
import java.util.OptionalDouble;

/**
 * The plan that one time scale gives.
 *
 * @param fuel counted from the trim
 * @param settling seconds until every state stays within 2% of its largest error; empty if that was
 *     not seen
 */
record Setting(
    double timeScale,
    double alpha,
    Outcome outcome,
    double fuel,
    Spending spending,
    OptionalDouble settling) {
  boolean keepsConstraints() {
    return outcome != Outcome.CONSTRAINTS_BROKEN;
  }

  boolean settlesWithin(double seconds) {
    return keepsConstraints() && settling.isPresent() && settling.getAsDouble() <= seconds;
  }
}
