package io.handsoff.bench.solver;

import java.util.List;
import java.util.function.Function;

/** Another solver. */
record Rival(String label, Kind kind, Function<LinearProgramme, List<Contender>> solver) {
  static final Rival CLP = new Rival("CLP", Kind.LINEAR, OrTools::clp);
  static final Rival GLOP = new Rival("GLOP", Kind.LINEAR, OrTools::glop);
  static final Rival HIGHS = new Rival("HiGHS", Kind.LINEAR, Highs::settings);
  static final Rival OJALGO = new Rival("ojAlgo", Kind.LINEAR, OjAlgo::settings);
  static final Rival WHOLE_TABLEAU =
      new Rival("SimplexSolver", Kind.BASELINE, form -> List.of(new WholeTableau(form)));

  /** The peers that need nothing but Maven. */
  static final List<Rival> PEERS = List.of(CLP, GLOP, HIGHS, OJALGO);

  /** A conic solver gets the sparsest form, and any other with up to this many entries. */
  private static final long SMALL = 10_000;

  enum Kind {
    LINEAR,
    CONIC,
    /** No peer: it is there to show how far behind it is. */
    BASELINE
  }

  /** Whether it is among those of which the best sets the mark. */
  boolean isPeer() {
    return kind != Kind.BASELINE;
  }

  /** This solver in each of the settings that it may choose from. */
  List<Contender> settings(LinearProgramme programme) {
    return programme.cones().isEmpty() || kind == Kind.CONIC
        ? solver.apply(programme)
        : List.of(limit -> Attempt.NO_ANSWER);
  }

  /** Its settings for each form that it takes. */
  List<List<Contender>> entries(List<LinearProgramme> forms) {
    long sparsest = forms.stream().mapToLong(LinearProgramme::nonzeros).min().orElseThrow();
    return forms.stream()
        .filter(form -> kind != Kind.CONIC || form.nonzeros() <= Math.max(SMALL, sparsest))
        .map(this::settings)
        .toList();
  }
}
