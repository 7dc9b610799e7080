package io.handsoff.cli.simulate;

import io.handsoff.cli.scenario.DiscretePlant;
import io.handsoff.cli.scenario.Dynamics;
import io.handsoff.cli.scenario.Trajectory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The usual practice for a box, a Schmitt trigger on a switching line. Inputs are off until the
 * coast is about to leave a band about the middle. Those that can move that side then steer back,
 * until the coast is inside a narrower band.
 */
final class DeadBand implements ControlLaw {
  /**
   * @param band the share of each side's half-width at which it starts to fire
   * @param release the share of that band at which it stops
   * @param lead how many steps ahead it looks
   */
  record Trigger(double band, double release, int lead) {}

  private final Box box;
  private final Dynamics model;
  private final Lqr steering;
  private final Trigger trigger;
  private final List<BitSet> inputsOfSide;
  private final boolean[] firing;

  DeadBand(Box box, Dynamics model, Lqr steering, Trigger trigger) {
    this.box = box;
    this.model = model;
    this.steering = steering;
    this.trigger = trigger;
    this.inputsOfSide = box.sides().stream().map(side -> moving(side, model.at(0))).toList();
    this.firing = new boolean[box.sides().size()];
  }

  /** The inputs that have any effect on a side: those with an entry in some C A^j B. */
  private static BitSet moving(Box.Side side, DiscretePlant plant) {
    BitSet inputs = new BitSet();
    RealMatrix a = MatrixUtils.createRealMatrix(plant.a());
    RealMatrix b = MatrixUtils.createRealMatrix(plant.b());
    RealMatrix seen = side.rows();
    for (int j = 0; j < a.getRowDimension(); j++, seen = seen.multiply(a)) {
      RealMatrix effect = seen.multiply(b);
      IntStream.range(0, b.getColumnDimension())
          .filter(i -> Trajectory.peak(effect.getColumn(i)) > 0)
          .forEach(inputs::set);
    }
    return inputs;
  }

  @Override
  public double[] wanted(int k, double[] state, double[] load) {
    double[] ahead = state;
    for (int j = 0; j < trigger.lead(); j++) {
      ahead = model.at(k + j).next(ahead, load);
    }
    BitSet on = new BitSet();
    for (int side = 0; side < firing.length; side++) {
      double threshold = trigger.band() * (firing[side] ? trigger.release() : 1);
      firing[side] = box.sides().get(side).share(ahead) > threshold;
      if (firing[side]) {
        on.or(inputsOfSide.get(side));
      }
    }
    double[] input = steering.wanted(k, state, load);
    Arrays.setAll(input, i -> on.get(i) ? input[i] : 0);
    return input;
  }
}
