package io.handsoff.solver.method.riccati;

import static io.handsoff.solver.numerics.Tolerances.RESIDUAL;

import io.handsoff.solver.certificate.Proof;
import io.handsoff.solver.dynamics.Groups;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Vectors;
import io.handsoff.solver.problem.Term;
import io.handsoff.solver.stage.Gains;
import io.handsoff.solver.stage.Limit;
import io.handsoff.solver.stage.Multipliers;
import io.handsoff.solver.stage.Stage;
import io.handsoff.solver.stage.Stages;
import io.handsoff.solver.stage.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where many timings cost the same, an interior point fires a little at all of them. Every plan on
 * that face of the programme is as good, so a second programme chooses among them by prices that
 * never tie.
 */
@SuppressWarnings("ReferenceEquality") // Steps that are alike share their parts.
final class Ties {

  /** The second programme's weights lie up to this share above the first's. */
  private static final double SCATTER = 0.1;

  /**
   * What an input falls short of a tie by, and the multiplier of a limit, count this many times.
   */
  private static final double NEAR_TIE = 1e7;

  /**
   * Leaving a limit costs at most this many times the fuel that it takes, and nothing below the
   * second share.
   */
  private static final double DEAREST_ROOM = 1e4;

  private static final double CHEAPEST_ROOM = 1e-4;

  private static final double HARD = Double.POSITIVE_INFINITY;

  private Ties() {}

  /**
   * Whether a plan has more inputs between their bounds than its equations and contacts call for.
   */
  static boolean arePresent(Proof proof) {
    Stages stages = proof.stages();
    double[] efforts = proof.plan().efforts();
    int m = stages.inputs();
    long free = 0;
    for (int k = 0; k < proof.horizon(); k++) {
      Stage stage = stages.at(k);
      for (int i = 0; i < m; i++) {
        free +=
            !stage.groups().grouped()[i]
                    && stage.weights()[i] > 0
                    && isFree(stage, i, efforts[k * m + i])
                ? 1
                : 0;
      }
      for (int[] group : stage.groups().members()) {
        free +=
            stage.weights()[group[0]] > 0
                    && isFree(stage, group[0], Groups.size(group, efforts, k * m) * (1 + RESIDUAL))
                ? 1
                : 0;
      }
    }
    return free
        > stages.growing()
            + stages.end().rows().length
            + proof.contacts().stream().filter(contact -> contact.excess() == 0).count();
  }

  private static boolean isFree(Stage stage, int input, double effort) {
    return effort != 0 && effort > stage.lower()[input] && effort < stage.upper()[input];
  }

  /**
   * The stages whose plans all cost what a proved one does, each input with a weight of its own.
   */
  static Stages face(Proof proof, int watched, Budget budget) {
    Trajectory path = proof.trajectory(budget);
    double[] worth = proof.costates(proof.horizon(), budget).worth();
    Map<Integer, List<Proof.Contact>> contacts =
        proof.contacts().stream().collect(Collectors.groupingBy(Proof.Contact::step));
    Map<Integer, List<Multipliers.OfLimit>> prices =
        proof.plan().multipliers().limits().stream()
            .collect(Collectors.groupingBy(Multipliers.OfLimit::step));
    int last = Math.min(path.steps(), Math.max(watched, proof.horizon()));
    return proof
        .stages()
        .edited(
            last + 1,
            (k, stage) ->
                k > last
                    ? stage
                    : face(
                        stage,
                        k,
                        path,
                        worth,
                        contacts.getOrDefault(k, List.of()),
                        prices.getOrDefault(k, List.of()),
                        proof.stages().gains(budget)),
            budget);
  }

  private static Stage face(
      Stage stage,
      int step,
      Trajectory path,
      double[] worth,
      List<Proof.Contact> contacts,
      List<Multipliers.OfLimit> prices,
      Gains gains) {
    double[] effort = path.effort(step);
    int m = effort.length;
    double[] lower = effort.clone();
    double[] upper = effort.clone();
    double[] weights = stage.weights().clone();
    List<Limit> limits = new ArrayList<>();
    for (int i = 0; i < m; i++) {
      if (!stage.groups().grouped()[i] && isFree(stage, i, effort[i])) {
        lower[i] =
            effort[i] > 0 && weights[i] > 0 ? Math.max(0, stage.lower()[i]) : stage.lower()[i];
        upper[i] =
            effort[i] < 0 && weights[i] > 0 ? Math.min(0, stage.upper()[i]) : stage.upper()[i];
        weights[i] = scattered(weights[i], Math.abs(worth[step * m + i]), step * m + i);
      }
    }
    for (int[] group : stage.groups().members()) {
      double size = Groups.size(group, effort, 0);
      if (isFree(stage, group[0], size * (1 + RESIDUAL))) {
        // It keeps its direction: its part along that is all of its length.
        double[] along = new double[m];
        for (int i : group) {
          along[i] = effort[i] / size;
          lower[i] = stage.lower()[i];
          upper[i] = stage.upper()[i];
          weights[i] =
              scattered(
                  stage.weights()[i], Groups.size(group, worth, step * m), step * m + group[0]);
        }
        limits.add(new Limit(0, Vectors.NONE, along, new Term[0], 0, HARD, HARD));
        for (int i : group) {
          limits.add(fixed(Vectors.NONE, Vectors.plus(Vectors.axis(m, i), -along[i], along), 0));
        }
      }
    }
    for (Limit limit : stage.limits()) {
      keep(
          limit,
          contacts.stream().filter(contact -> contact.limit() == limit).findFirst().orElse(null),
          path,
          step,
          limits);
    }
    for (Multipliers.OfLimit each : prices) {
      chargeForRoom(stage.limits()[each.limit()], each.value(), gains, limits);
    }
    return new Stage(
        stage.step(), stage.drift(), lower, upper, weights, limits.toArray(Limit[]::new));
  }

  private static double scattered(double weight, double worth, int index) {
    return weight == 0
        ? 0
        : weight * (1 + SCATTER * Vectors.scatter(index))
            + Math.min(weight, NEAR_TIE * Math.abs(weight - worth));
  }

  /**
   * Has the room that a plan leaves at a limit cost what it loses by that, many times over. To fix
   * the limit instead would leave the programme no interior, on which the central path stalls.
   */
  private static void chargeForRoom(
      Limit limit, double multiplier, Gains gains, List<Limit> limits) {
    double gain = gains.of(limit);
    double price = Math.min(NEAR_TIE * Math.abs(multiplier), DEAREST_ROOM / gain);
    if (!limit.isCone() && limit.min() < limit.max() && price * gain > CHEAPEST_ROOM) {
      limits.add(
          (multiplier > 0 ? limit.within(limit.max(), HARD) : limit.within(-HARD, limit.min()))
              .priced(price));
    }
  }

  /**
   * A norm that shapes the plan stays where it is, a limit that is paid for stays passed, and any
   * other stays kept.
   */
  private static void keep(
      Limit limit, Proof.@Nullable Contact contact, Trajectory path, int step, List<Limit> limits) {
    double value = path.value(limit, step);
    if (contact == null || (!limit.isCone() && contact.excess() == 0)) {
      limits.add(limit.priced(HARD));
    } else if (limit.isCone()) {
      double[] x = path.state(step);
      double[] u = path.effort(step);
      limits.add(fixed(limit.state(), limit.input(), limit.linear(x, u, u)));
      Arrays.stream(limit.norm())
          .forEach(
              term ->
                  limits.add(fixed(term.state(), term.input(), term.value(x, u) - term.offset())));
    } else {
      limits.add(
          (value > limit.max() ? limit.within(limit.max(), HARD) : limit.within(-HARD, limit.min()))
              .priced(HARD));
    }
  }

  private static Limit fixed(double[] state, double[] input, double value) {
    return new Limit(0, state, input, new Term[0], value, value, HARD);
  }
}
