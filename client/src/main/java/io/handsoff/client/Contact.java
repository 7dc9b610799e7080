package io.handsoff.client;

/**
 * A step at which a constraint shapes a plan, or is broken.
 *
 * @param constraint an index into the problem's constraints
 * @param step the step, counted from the given state
 * @param multiplier how far the objective falls per unit by which the bound is raised at this step
 *     alone: positive at the upper bound, and negative at the lower
 * @param excess how far outside its bounds the constraint is
 */
public record Contact(int constraint, int step, double multiplier, double excess) {
  static Contact of(io.handsoff.v1.Contact wire) {
    return new Contact(
        wire.getConstraint(), wire.getStep(), wire.getMultiplier(), wire.getExcess());
  }
}
