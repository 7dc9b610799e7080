package io.handsoff.solver.method.riccati;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.INF;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.ball;
import static io.handsoff.solver.stage.Sketch.between;
import static io.handsoff.solver.stage.Sketch.forSeeds;
import static io.handsoff.solver.stage.Sketch.onInput;
import static io.handsoff.solver.stage.Sketch.onState;
import static io.handsoff.solver.stage.Sketch.priced;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.problem.Steps;
import io.handsoff.solver.stage.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A Newton step on every kind of block and under both couplings, by the equations that define it.
 */
class NewtonSystemTest {
  private static final int STEPS = 9;

  /**
   * A group with or without a bound and a single input, and unless condensed every kind of limit.
   */
  private static ConicForm form(Random random, boolean condensed) {
    double most = random.nextBoolean() ? 2 : INF;
    Sketch sketch =
        Sketch.of(
                new double[][] {{1, 0.3}, {-0.2, 0.9}},
                random.doubles(3, -1, 1).toArray(),
                random.doubles(3, -1, 1).toArray())
            .group(2, 0)
            .max(most, 1, most)
            .forcing(0.1, -0.1)
            .reach(STEPS, 0.5, 0);
    if (!condensed) {
      sketch
          .change(INF, 0.5, INF)
          .keep(ball(Steps.ALL, 3, 0.2, 0))
          .keep(priced(ball(between(2, 5), 1, 0, 0.3), 2))
          .keep(onState(Steps.ALL, -2, 2, 1, 1))
          .keep(onState(Steps.ALL, -2, INF, 0, 1))
          .keep(priced(onInput(Steps.ALL, -INF, 0.3, 1, 0, 0), 3));
    }
    return new ConicForm(
        sketch.stages(1, -1), new ConicForm.Span(STEPS, STEPS, 0, INF, condensed), UNLIMITED);
  }

  /** A point inside the cones, and off their axes. */
  private static Point inside(ConicForm form, Random random) {
    Point point = new Point(form);
    form.place(point);
    point.tau = 1;
    for (Batch batch : form.batches) {
      for (double[][] x : List.of(point.s[batch.index], point.z[batch.index])) {
        for (int slot = 0; slot < x.length && batch.degree() > 0; slot++) {
          boolean tail = slot > 0 && slot < batch.rows;
          Arrays.setAll(x[slot], i -> tail ? random.nextDouble() - 0.5 : 1 + random.nextDouble());
        }
      }
    }
    return point;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePredictorCancelsEveryResidualAndToFirstOrderEveryProduct(boolean condensed) {
    forSeeds(
        12,
        seed -> {
          Random random = new Random(seed);
          ConicForm form = form(random, condensed);
          Point point = inside(form, random);
          Point residual = new Point(form);
          form.residual(point, 1, residual);
          double[][][] wanted = form.slacks();
          Arrays.setAll(wanted, b -> Matrices.scaled(-1, point.s[b]));
          NewtonSystem newton = new NewtonSystem(form, UNLIMITED);
          newton.factor(point, 1e-6, 1e11, NONE);
          Point direction = new Point(form);
          newton.solve(residual, 1, wanted, direction);

          // Block by block, s dz + z ds = -s z.
          for (Batch batch : form.batches) {
            for (int i = 0; i < batch.count; i++) {
              double sum = 0;
              for (int slot = 0; slot < batch.slots(); slot++) {
                double s = point.s[batch.index][slot][i];
                double z = point.z[batch.index][slot][i];
                sum +=
                    s * z
                        + s * direction.z[batch.index][slot][i]
                        + z * direction.s[batch.index][slot][i];
              }
              assertThat(sum)
                  .as("%s of %d rows", batch.kind, batch.rows)
                  .isCloseTo(0, within(1e-10));
            }
          }
          double before = residual.doubt(residual);
          point.add(1, direction);
          form.residual(point, 1, residual);
          assertThat(before).isGreaterThan(1);
          assertThat(Math.sqrt(residual.doubt(residual))).isLessThan(1e-4);
        });
  }
}
