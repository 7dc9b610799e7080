package io.handsoff.cli.scenario;

import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Problem;
import io.handsoff.client.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Fetches the steps of a plant that varies a page at a time, and keeps the last few pages. */
final class VaryingDynamics implements Dynamics {
  /** Keeps a reply far below the largest message. */
  private static final int NUMBERS_IN_A_PAGE = 50_000;

  private static final int MOST_STEPS_IN_A_PAGE = 512;

  /** For a small plant, enough for the longest coast. */
  private static final int PAGES = 32;

  private final HandsoffClient client;
  private final Problem problem;
  private final long firstStep;
  private final int pageSteps;
  private final Map<Integer, List<DiscretePlant>> pages = new LinkedHashMap<>(PAGES, 1, true);

  VaryingDynamics(HandsoffClient client, Problem problem, long firstStep) {
    this.client = client;
    this.problem = problem;
    this.firstStep = firstStep;
    int states = problem.plant().stateCount();
    int numbers = states * (states + problem.plant().inputCount() + 1);
    this.pageSteps = Math.max(1, Math.min(MOST_STEPS_IN_A_PAGE, NUMBERS_IN_A_PAGE / numbers));
  }

  @Override
  public synchronized DiscretePlant at(int k) {
    List<DiscretePlant> page = pages.computeIfAbsent(k / pageSteps, this::fetch);
    if (pages.size() > PAGES) {
      pages.remove(pages.keySet().iterator().next());
    }
    return page.get(k % pageSteps);
  }

  private List<DiscretePlant> fetch(int page) {
    Query query = Query.of().atStep(firstStep + (long) page * pageSteps).withPlantSteps(pageSteps);
    return client.analyze(problem, query).plants().stream().map(DiscretePlant::of).toList();
  }
}
