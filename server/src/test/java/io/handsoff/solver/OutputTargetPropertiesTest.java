package io.handsoff.solver;

import static io.handsoff.solver.Cases.FREE;
import static io.handsoff.solver.Cases.INF;
import static io.handsoff.solver.Cases.NONE;
import static io.handsoff.solver.Cases.prepare;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Constraint;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** The equilibrium that is taken for some outputs, against the plain programme for it in ojAlgo. */
class OutputTargetPropertiesTest {
  private int taken;
  private int refused;

  /** The least weighted trim over every state and input, or infinity if no equilibrium will do. */
  private static double cheapestTrim(Problem problem) {
    int n = problem.plant().a().length;
    int m = problem.inputMax().length;
    ExpressionsBasedModel model = PlainProgramme.emptyModel();
    for (int j = 0; j < n + 2 * m; j++) {
      Variable variable = model.addVariable();
      if (j >= n) {
        variable.lower(0).weight(problem.inputWeights()[(j - n) % m]);
      }
    }
    List<Constraint> rows = new ArrayList<>(problem.constraints());
    for (int r = 0; r < n; r++) {
      double level = -problem.plant().forcing()[r];
      rows.add(
          Draft.between(
              level, Matrices.shifted(problem.plant().a(), -1)[r], problem.plant().b()[r], level));
    }
    for (int r = 0; r < problem.target().outputs().length; r++) {
      double level = problem.target().outputs()[r];
      rows.add(Draft.between(level, problem.target().outputMatrix()[r], new double[m], level));
    }
    for (int i = 0; i < m; i++) {
      rows.add(
          Draft.between(
              problem.inputMin()[i],
              new double[n],
              Matrices.identity(m)[i],
              problem.inputMax()[i]));
    }
    for (Constraint row : rows) {
      double[] entries =
          Vectors.joined(row.state(), Vectors.joined(row.input(), Vectors.scaled(-1, row.input())));
      Expression expression = model.addExpression();
      IntStream.range(0, entries.length).forEach(j -> expression.set(j, entries[j]));
      row.min().ifPresent(expression::lower);
      row.max().ifPresent(expression::upper);
    }
    Optimisation.Result result = model.minimise();
    return result.getState().isOptimal() ? result.getValue() : INF;
  }

  private void check(long seed) {
    Scenario drawn = Scenario.hold(seed);
    Random random = new Random(seed);
    double[] state = drawn.problem().target().state();
    double[][] c =
        Matrices.mapRows(1 + random.nextInt(2), r -> random.doubles(state.length, -1, 1).toArray());
    double[] outputs =
        Vectors.plus(
            Matrices.times(c, state), seed % 2, random.doubles(c.length, -0.3, 0.3).toArray());
    Problem problem = drawn.draft().target(Draft.outputs(c, outputs)).problem();
    double cheapest = cheapestTrim(problem);
    Controller controller;
    try {
      controller =
          prepare(problem)
              .open(Options.of(EngineKind.DUAL_SIMPLEX), new LoopSettings(NONE, 0), FREE);
    } catch (InvalidRequestException refusal) {
      assertThat(refusal.field()).startsWith("problem.target");
      assertThat(cheapest).as(refusal.detail()).isInfinite();
      refused++;
      return;
    }
    double[] target = controller.target();
    double[] trim = controller.trim();
    double rounding = 1e-8 * (1 + Vectors.maxAbs(target));
    assertThat(drawn.next(target, trim)).containsExactly(target, within(rounding));
    assertThat(Matrices.times(c, target)).containsExactly(outputs, within(rounding));
    assertThat(problem.constraints()).allMatch(row -> Audit.excess(row, target, trim) < rounding);
    Audit.requireAllowed(problem, trim, trim);
    assertThat(Vectors.absoluteDot(problem.inputWeights(), trim))
        .isLessThan(cheapest + 1e-6 * (1 + cheapest));
    taken++;
  }

  @Test
  void theCheapestIsTakenAndOnlyTheImpossibleIsRefused() {
    Trials.forSeeds(Trials.seeds(300), this::check);
    assertThat(taken).isGreaterThan(100);
    assertThat(refused).isGreaterThan(30);
  }
}
