package io.handsoff.bench.solver;

import java.util.List;

/** The other solvers. */
enum Rival {
  CLP("CLP"),
  GLOP("GLOP"),
  HIGHS("HiGHS"),
  OJALGO("ojAlgo"),
  WHOLE_TABLEAU("SimplexSolver");

  /** Those of which the best sets the mark. */
  static final List<Rival> PEERS = List.of(CLP, GLOP, HIGHS, OJALGO);

  private final String label;

  Rival(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  /** This solver in each of the settings that it may choose from. */
  List<Contender> settings(LinearProgramme programme) {
    return switch (this) {
      case CLP -> OrTools.clp(programme);
      case GLOP -> OrTools.glop(programme);
      case HIGHS -> Highs.settings(programme);
      case OJALGO -> OjAlgo.settings(programme);
      case WHOLE_TABLEAU -> List.of(new WholeTableau(programme));
    };
  }
}
