package io.handsoff.bench.solver;

import java.time.Duration;
import java.util.List;

/** The other solvers. */
enum Rival {
  GLOP("GLOP"),
  CLP("CLP"),
  OJALGO("ojAlgo"),
  WHOLE_TABLEAU("SimplexSolver");

  /** Those of which the best sets the mark. */
  static final List<Rival> PEERS = List.of(GLOP, CLP, OJALGO);

  /** The longest that an attempt may take in a timed run. */
  static final Duration TIME_LIMIT = Duration.ofSeconds(1);

  private final String label;

  Rival(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  /** This solver in each of the settings that it may choose from, cut off at the limit. */
  List<Contender> settings(LinearProgramme programme, Duration limit) {
    return switch (this) {
      case GLOP -> OrTools.glop(programme, limit);
      case CLP -> OrTools.clp(programme, limit);
      case OJALGO -> OjAlgo.settings(programme, limit);
      case WHOLE_TABLEAU -> List.of(new WholeTableau(programme, limit));
    };
  }
}
