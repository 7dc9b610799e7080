package io.handsoff.client;

/**
 * What a {@link Solution} carries beside the plan.
 *
 * @param predictSteps how many predicted states, from x(0) on
 * @param costates whether to return the costates, with which optimality can be checked
 */
public record Extras(int predictSteps, boolean costates) {
  /** The plan alone. */
  public static final Extras NONE = new Extras(0, false);

  /** Refuses a negative number of steps. */
  public Extras {
    Require.notNegative("predict_steps", predictSteps);
  }
}
