package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Tolerances.CLEARLY_SHORT;

import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.stage.Costates;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Start;
import java.util.Arrays;

/** Carries the refutation of a timed transfer of a steady plant over to later arrivals. */
public final class Shortfall {

  private Shortfall() {}

  /**
   * The last step up to a limit for which every arrival from the refuted one on is ruled out too.
   * Along the ray's direction at the end, each more step adds one term to all that the inputs can
   * supply.
   */
  public static int lastRuledOut(Refutation refuted, int limit, Budget budget) {
    Stages stages = refuted.stages();
    int steps = stages.steps();
    Start start = stages.start();
    if (!stages.staging().plant().isSteadyFrom(start.step())
        || (start.loadSteps() > 0 && start.loadSteps() < limit)) {
      return steps;
    }
    Stage stage = stages.at(0);
    Plant plant = stage.step().plant().discrete();
    double[] ofEnd = Arrays.copyOf(refuted.ray().end(), stages.end().rows().length);
    double goal = Vectors.dot(ofEnd, stages.end().values());
    double[] adjoint = new double[stages.states()];
    if (stages.end().pinned()) {
      adjoint = Vectors.scaled(-1, new Costates(stages, refuted.ray(), steps, budget).plain(steps));
    } else {
      Matrices.addTimes(adjoint, 1, ofEnd, stages.end().rows());
    }
    double[] drift =
        stage.drift().length == 0 ? stage.drift() : stage.step().to().state(stage.drift());
    double supply = 0;
    double terms = Math.abs(goal);
    for (int k = 1; k <= limit; k++) {
      budget.spend((long) adjoint.length * (adjoint.length + stages.inputs()) + 30);
      double most = most(stage, Matrices.times(adjoint, plant.b()));
      supply += most + Vectors.dot(drift, adjoint);
      terms += Math.abs(most) + Vectors.absoluteDot(drift, adjoint);
      adjoint = Matrices.times(adjoint, plant.a());
      double doubt = CLEARLY_SHORT * (terms + Vectors.absoluteDot(adjoint, start.deviation()));
      if (k > steps && !(Vectors.dot(adjoint, start.deviation()) + supply + doubt < goal)) {
        return k - 1;
      }
    }
    return Math.max(steps, limit);
  }

  private static double most(Stage stage, double[] gains) {
    double most = 0;
    for (int i = 0; i < gains.length; i++) {
      most +=
          gains[i] == 0 || stage.groups().grouped()[i]
              ? 0
              : gains[i] * (gains[i] > 0 ? stage.upper() : stage.lower())[i];
    }
    for (int[] group : stage.groups().members()) {
      double size = Groups.size(group, gains, 0);
      most += size == 0 ? 0 : size * stage.upper()[group[0]];
    }
    return most;
  }
}
