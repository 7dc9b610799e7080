package io.handsoff.solver.formulation;

import io.handsoff.solver.certificate.Breaches;
import io.handsoff.solver.certificate.Certificate;
import io.handsoff.solver.lp.Candidate;
import io.handsoff.solver.plan.Decision;
import io.handsoff.solver.plan.Touch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The rows and the horizon of a constrained search, with its latest solution. */
final class WorkingSet {
  /** Fewer rows than this are not worth thinning out. */
  private static final int FEW_ROWS = 8;

  private final Formulation problem;

  /** The rows that were let go once. They stay if they come back, so that the rounds end. */
  private final Set<Long> dropped = new HashSet<>();

  private Decision latest;

  /** The last solution that broke no hard constraint, whose multipliers are of a sane size. */
  private Decision sound;

  private int steps;
  private boolean shortened;

  private WorkingSet(Formulation problem, Decision from, Decision sound, long steps) {
    this.problem = problem;
    this.sound = sound;
    this.steps = problem.horizon(steps);
    latest = from;
  }

  /** Starts from what is left of an earlier plan, with its rows. */
  static WorkingSet after(Formulation problem, Decision earlier) {
    Candidate inputs = earlier.candidate().withMultipliers(problem.multipliers(earlier));
    return new WorkingSet(
        problem,
        new Decision(inputs, earlier.touches()),
        new Decision(Candidate.idle(0), List.of()),
        withMargin(earlier.length(problem.plant().inputs())));
  }

  /** Starts from the plan without constraints, and the steps that it breaks. */
  static WorkingSet breaking(Formulation problem, Finding.Planned free, List<Touch> broken) {
    Decision start =
        new Decision(
            free.candidate().withMultipliers(problem.multipliers(free.optimum().decision())),
            List.of());
    int length = start.length(problem.plant().inputs());
    WorkingSet set =
        new WorkingSet(
            problem, start, start, Math.max(free.stats().horizon(), length + length / 8 + 2L));
    set.add(broken);
    return set;
  }

  private static long withMargin(int steps) {
    return steps + steps / 4 + 2L;
  }

  Candidate inputs() {
    return latest.candidate();
  }

  List<Touch> rows() {
    return latest.touches();
  }

  int steps() {
    return steps;
  }

  /** The first step from which the latest inputs are idle. */
  int length() {
    return inputs().length(problem.plant().inputs());
  }

  void solved(Candidate inputs, List<Touch> rows) {
    latest = new Decision(inputs, rows);
  }

  /** Notes that the latest solution breaks no hard constraint. */
  void markSound() {
    sound = latest;
  }

  /** Adds rows, lets go of those that have room to spare, and has the horizon cover the rest. */
  void add(List<Touch> fresh) {
    List<Touch> all = new ArrayList<>(fresh);
    for (Touch row : rows()) {
      if (rows().size() < FEW_ROWS || row.excess() >= 0 || !dropped.add(row.key())) {
        all.add(row);
      }
    }
    all.sort(Comparator.comparingLong(Touch::key));
    solved(inputs(), all);
    int last = all.get(all.size() - 1).step();
    steps = last < steps ? steps : problem.horizon(withMargin(last));
  }

  /**
   * Keeps the rows that the plan is on or past. A hard one that only rounding breaks counts as met.
   */
  void settle(Breaches breaches) {
    List<Touch> touches = new ArrayList<>();
    for (Touch row : rows()) {
      double rounding = breaches.rounding(row.inequality());
      if (row.excess() >= -rounding) {
        boolean counts = row.inequality().isPriced() ? row.excess() > 0 : row.excess() > rounding;
        touches.add(counts ? row : new Touch(row.inequality(), row.step(), row.multiplier(), 0));
      }
    }
    solved(inputs(), touches);
  }

  /** The plan without constraints may have needed a far longer horizon than this one does. */
  void shorten() {
    int enough = problem.horizon(withMargin(sound.length(problem.plant().inputs())));
    if (!shortened && steps > HorizonSearch.GROWTH * enough) {
      shortened = true;
      steps = enough;
    }
  }

  /** Takes in later inputs that are worth using. */
  void extend(Certificate.Tail.WorthUsing later) {
    steps = problem.horizon(HorizonSearch.longer(steps, later));
  }

  /** Goes back to the last sound solution, with a longer horizon. False if there is none longer. */
  boolean retreat() {
    int before = steps;
    steps = problem.horizon((long) (HorizonSearch.GROWTH * steps) + 1);
    Map<Long, Touch> earlier =
        sound.touches().stream().collect(Collectors.toMap(Touch::key, touch -> touch));
    Candidate inputs = sound.candidate();
    solved(
        inputs.withMultipliers(Arrays.copyOf(inputs.multipliers(), inputs().multipliers().length)),
        rows().stream()
            .map(
                row ->
                    earlier.getOrDefault(row.key(), new Touch(row.inequality(), row.step(), 0, 0)))
            .toList());
    return steps > before;
  }
}
