package io.handsoff.solver.loop;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import java.util.List;

/** The prices by which a stream chooses among a window's plans, and those by which it reports. */
final class Prices {
  /**
   * A window's first step is dearer than its last by this share. Where timings tie, the burn then
   * waits, and a later plan may not need it.
   */
  private static final double TILT = 1e-4;

  /** Margins are for plants that stray, on which an early burn is wasted more often. */
  private static final double TILT_WITH_MARGINS = 1e-2;

  /**
   * Prices scatter by this share of the tilt, which picks a few burns where a trickle would tie.
   */
  private static final double SCATTER = 0.1;

  private Prices() {}

  /** The stages of a window with its ties broken. */
  static Stages untied(Stages window, Margins margins, Budget budget) {
    double tilt = margins.isEmpty() ? TILT : TILT_WITH_MARGINS;
    return window.edited(
        0,
        (step, stage) -> {
          double early = 1 - (double) step / window.steps();
          double scatter = SCATTER * Vectors.scatter(window.start().step() + step);
          return stage.weighted(Vectors.scaled(1 + tilt * (early + scatter), stage.weights()));
        },
        budget);
  }

  /** The objective from each step on, at the prices that the problem states. */
  static double[] statedCosts(Proof proof, Stages stages, Margins margins, Budget budget) {
    List<Proof.Contact> contacts = proof.contacts();
    int steps =
        Math.max(
            proof.horizon(), contacts.isEmpty() ? 0 : contacts.get(contacts.size() - 1).step() + 1);
    budget.reserve(8L * steps);
    double[] costs = new double[steps + 1];
    for (Proof.Contact contact : contacts) {
      Limit limit = contact.limit();
      if (margins.isPricedAsStated(limit)) {
        // A limit on the state alone is the cost of the step that led there.
        int back = limit.seesInput() ? 0 : 1;
        costs[contact.step() - back] +=
            Math.pow(stages.alpha(), back) * limit.penalty() * contact.excess();
      }
    }
    for (int k = steps - 1; k >= 0; k--) {
      costs[k] += stages.alpha() * costs[k + 1];
      if (k < proof.horizon()) {
        Stage stage = stages.at(k);
        costs[k] +=
            stage.groups().fuel(stage.weights(), proof.plan().efforts(), k * stages.inputs());
      }
    }
    return costs;
  }
}
