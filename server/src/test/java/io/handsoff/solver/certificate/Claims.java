package io.handsoff.solver.certificate;

import static io.handsoff.solver.numerics.Budget.UNLIMITED;
import static io.handsoff.solver.stage.Sketch.NONE;
import static io.handsoff.solver.stage.Sketch.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.handsoff.solver.stage.Candidate;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stages;
import java.util.Arrays;
import java.util.List;

/** Plans and multipliers that are written by hand, and what the certificate makes of them. */
final class Claims {
  static final Verdict OUT_OF_BOUNDS = new Verdict.Flaw(Verdict.Kind.OUT_OF_BOUNDS);
  static final Verdict MISSES = new Verdict.Flaw(Verdict.Kind.MISSES_THE_END);

  private Claims() {}

  static Candidate plan(Multipliers multipliers, double... efforts) {
    return new Candidate(efforts, NONE, multipliers);
  }

  static Multipliers.OfLimit limit(int step, double value, double... along) {
    return new Multipliers.OfLimit(step, 0, value, along);
  }

  static Multipliers ofEnd(double[] end, Multipliers.OfLimit... limits) {
    return new Multipliers(NONE, end, List.of(limits));
  }

  static Multipliers ofEnd(double end, Multipliers.OfLimit... limits) {
    return ofEnd(vector(end), limits);
  }

  /** The multipliers for which a unit of each state is worth that much at the junction. */
  static Multipliers ofState(Stages stages, double[] worth, Multipliers.OfLimit... limits) {
    double[] y = stages.at(stages.junction()).frame().row(worth);
    return new Multipliers(Arrays.copyOf(y, stages.growing()), NONE, List.of(limits));
  }

  static Multipliers ofState(Stages stages, double worth, Multipliers.OfLimit... limits) {
    return ofState(stages, vector(worth), limits);
  }

  static Verdict check(Stages stages, Multipliers multipliers, double... efforts) {
    return Certificate.check(stages, plan(multipliers, efforts), UNLIMITED);
  }

  static Proof proof(Verdict verdict) {
    assertThat(verdict).isInstanceOf(Proof.class);
    return (Proof) verdict;
  }

  static Proof proof(Stages stages, Multipliers multipliers, double... efforts) {
    return proof(check(stages, multipliers, efforts));
  }

  static Proof.Claim claim(Stages stages, Multipliers multipliers, double... efforts) {
    return proof(stages, multipliers, efforts).claim();
  }

  static void assertOptimal(Proof proof, double cost) {
    assertThat(proof.claim()).isEqualTo(Proof.Claim.OPTIMAL);
    assertBounds(proof, cost, cost);
  }

  static void assertUnproved(Proof proof, double lowerBound, double cost) {
    assertThat(proof.claim()).isEqualTo(Proof.Claim.UNPROVED);
    assertBounds(proof, lowerBound, cost);
  }

  private static void assertBounds(Proof proof, double lowerBound, double cost) {
    assertThat(proof.objective()).isCloseTo(cost, within(1e-12 * cost));
    assertThat(proof.lowerBound()).isCloseTo(lowerBound, within(1e-12 * cost));
  }
}
