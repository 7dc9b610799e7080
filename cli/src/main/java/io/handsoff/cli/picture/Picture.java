package io.handsoff.cli.picture;

import io.handsoff.cli.plot.Figure;
import io.handsoff.cli.scenario.Trajectory;

/** The picture of one plan or run, behind which others can make a band. */
public interface Picture {
  /** Widens the band to take in this run, and does not keep it. */
  void include(Trajectory run);

  Figure figure(String subtitle);
}
