package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.lp.Programme;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Optimum;
import io.handsoff.solver.plan.Start;
import io.handsoff.solver.plan.Touch;
import io.handsoff.solver.plant.SplitPlant;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Stats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of problem, from one start. {@link Constrained} puts constraints around any of them. */
sealed interface Formulation permits InfiniteHorizon, Transfer {
  SplitPlant plant();

  Start start();

  /** The plan without constraints, starting from what is left of an earlier one. */
  Finding find(EngineKind engine, @Nullable Decision earlier);

  /** The horizon to use where that many steps are wanted. */
  int horizon(long wanted);

  /** The equations over a horizon. */
  Programme programme(int steps);

  /** How z at the end of the plan depends on the columns: no rows where it is fixed. */
  double[][] endRows();

  /** The plan that some inputs stand for, whose multipliers are those of the equations. */
  Optimum optimum(Candidate inputs, List<Touch> touches);

  /** The way back: the multipliers of the equations that a decision stands for. */
  double[] multipliers(Decision decision);

  /** Whether a solution leaves nothing undone that matters in the plant's own units. */
  boolean isComplete(Programme programme, Candidate solution);

  /** What lies beyond a horizon that covers every touch. */
  Certificate.Tail tail(Optimum plan, int steps);

  /** The last word on a plan that has passed the certificate, given its tail. */
  Finding judge(Optimum plan, Certificate.Tail tail, Stats stats);

  /** No plan fits in the longest horizon. */
  Finding tooShort(Stats stats);

  /** The modes that limit what can be reached however long it takes, if any are known. */
  @Nullable InfiniteHorizon growing();
}
