package io.handsoff.solver.numerics;

/** Every threshold by which the solver tells a number from rounding, each with its reason. */
public final class Tolerances {
  // What an answer is proved to.

  /** The share of the right-hand side that a plan may leave unmet. */
  public static final double RESIDUAL = 1e-9;

  /** In the plant's own units, the share of the largest state that a plan may leave uncancelled. */
  public static final double UNCANCELLED = 1e-6;

  /** The duality gap, as a share of the cost: no plan is cheaper by more than this. */
  public static final double GAP = 1e-8;

  /**
   * Each step on its own may miss Lemma 1 by this share of what the dearest step costs before
   * alpha^k.
   */
  public static final double OWN_PRICE = 1e-6;

  /** It may also miss it by this share of the terms of its prices, which is their rounding. */
  public static final double STEP_ROUNDING = 1e-11;

  /** A weight below this share of an input's own unit only breaks ties. */
  public static final double NEXT_TO_FREE = 1e-6;

  /** The share of the cost that the rounding of the certificate's sums may put in doubt. */
  public static final double DOUBT = 1e-6;

  /** A price beyond the horizon may exceed 1 by this, which adds as much to the gap. */
  public static final double TAIL = 1e-9;

  /** A state is as planned if it is within this share of its motion of the planned one. */
  public static final double AS_PLANNED = 1e-10;

  /** Without limits, it is so if what is left of the plan meets all but this share of z. */
  public static final double AS_TABLED = 1e-12;

  /** Within this share, it is worth asking the certificate about what is left of the plan. */
  public static final double NEARLY_AS_PLANNED = 1e-6;

  /** The share of the objective that the rounding of the plant may put in doubt. */
  public static final double PLANT_DOUBT = 1e-6;

  /** The largest estimated error of a preparation whose plans may be called optimal. */
  public static final double PREPARATION_ERROR = 1e-7;

  /** The share of each row's terms that a transfer may miss its arrival by. */
  public static final double ARRIVAL_MISS = 1e-8;

  /** A row of a transfer that asks for less than this share of its terms is met already. */
  public static final double ARRIVED = 1e-12;

  // Constraints.

  /** An excess above this share of a constraint's size gets a row in the condensed programme. */
  public static final double NEEDS_ROW = 1e-11;

  /** The free motion after a plan may pass a constraint by this share of its size. */
  public static final double NO_EXCESS = 1e-13;

  /** A plan that is within this share of a constraint's size of its bound is on it. */
  public static final double ON_LIMIT = 1e-7;

  /**
   * A multiplier that makes a constraint's size worth less than this share of a step's cost is
   * none.
   */
  public static final double NO_MULTIPLIER = 1e-9;

  /** A plan within this factor of the proved bound breaks the constraints least. */
  public static final double NEARLY_LEAST = 1.01;

  /** An excess that no plan can avoid is rounding up to this share of the size, and no breach. */
  public static final double NO_BREACH = 1e-8;

  /** The rounding of the plan as a whole reaches each constraint as this share of a size. */
  public static final double SPREAD = 1e-3;

  /** A mode that a free end lets run away counts as at most this many times the rest of a plan. */
  public static final double RUNAWAY = 10;

  /** A kept plan may pass a hard constraint by this share of its terms. */
  public static final double KEPT_EXCESS = 1e-9;

  /** The share of a change limit by which rounding may pass it. */
  public static final double CHANGE_ROUNDING = 1e-10;

  // Proofs that there is no plan.

  /** A sum, a price or a product with M is only known to this share of its terms. */
  public static final double SUM_ROUNDING = 1e-13;

  /** On an input without a bound, a price below this share of its terms counts as none. */
  public static final double NO_PRICE = 1e-8;

  /** A bound beyond this was given for lack of an infinity. */
  public static final double NO_BOUND = 1e19;

  /** A sum over all time stops once the rest is below this share of it. */
  public static final double ENDLESS_SUM = 1e-10;

  /** A direction proves that the inputs fall short only if it is by this share or more. */
  public static final double CLEARLY_SHORT = 1e-9;

  /** A state with less reach than this is so near the edge that plans have no end. */
  public static final double ENDLESS_REACH = 1 + 1e-4;

  /** The search for a reach ends once its two bounds agree to this share. */
  public static final double TIGHT_REACH = 1e-7;

  /** A direction with less than this share of the right-hand side along it proves nothing. */
  public static final double NO_SHARE = 1e-12;

  /** A gain or a new direction below this share of the terms that made it is rounding. */
  public static final double NO_HOLD = 1e-11;

  /** A state must have this share of its length along a direction that nothing pushes against. */
  public static final double CLEARLY_OUT = 1e-7;

  // Modes and their split.

  /** A mode this near a circle, relative to its radius, is on it however well conditioned. */
  public static final double ON_CIRCLE = 1e-9;

  /** A change of a matrix by this share of its norm is the rounding of its entries. */
  public static final double ENTRY_ROUNDING = 1e-14;

  /** A mode this near the unit circle does not decay, as far as a repeated one can be computed. */
  public static final double NO_DECAY = 1e-7;

  /** A mode this near the unit circle may be a repeated one on it, as computed. */
  public static final double NO_GROWTH = 1e-6;

  /** Modes this close together are one repeated mode, which rounding has spread. */
  public static final double REPEATED_MODE = 1e-4;

  /** A part of z this small beside the terms that sum to it is their rounding. */
  public static final double CANCELLED_MODE = 16 * Vectors.EPSILON;

  /** So is a part of z within the error of P, up to this. */
  public static final double MOST_CANCELLED_MODE = 1e-13;

  /** Coordinates are white once M M' + G G' is this near the identity. */
  public static final double WHITE = 1e-12;

  /** A pass of whitening that changes the coordinates by less has removed what it can. */
  public static final double SETTLED_ROOT = 1e-3;

  /** The sign iteration is scaled while it changes by more than this. */
  public static final double SIGN_SCALING = 1e-2;

  /** Below this change the sign iteration converges quadratically, or has met rounding. */
  public static final double SIGN_QUADRATIC = 1e-4;

  /** After a change this small, the sign iteration's next would be rounding. */
  public static final double SIGN_CONVERGED = 1e-10;

  /** Later terms of a Stein sum, with factors this small, are below its last digit. */
  public static final double STEIN_REST = 1e-18;

  /** The same for a Gramian: far below rounding, since its coordinates may be badly scaled. */
  public static final double GRAMIAN_REST = 1e-24;

  /** A row with less than this share of its length left repeats the rows before it. */
  public static final double REPEATED_ROW = 1e-10;

  // The paper's rules.

  /** The share of a column of T that may lie in the other part: T needs about seven digits. */
  public static final double DECOUPLED = 1e-6;

  /** A scaled T with a larger condition number has no inverse to speak of. */
  public static final double SINGULAR_TRANSFORM = 1e13;

  /** The columns of Theorem 1's window must be this well conditioned for g to be trusted. */
  public static final double WINDOW_CONDITION = 1e10;

  /** A number of steps this near a whole one is that one, so that rounding never lowers K. */
  public static final double WHOLE_STEP = 1e-9;

  /** An earlier K stays while the cost is within this factor of the one that it rests on. */
  public static final double SAME_COST = 1 + 1e-9;

  /** Theorem 2's product is 1 at the last free input, which rounding must not make a pass. */
  public static final double STRICTLY = 1e-12;

  // What users give, and loops.

  /**
   * Nine significant digits leave each term of a target's equations and limits wrong by this share.
   */
  public static final double NINE_DIGITS = 5e-9;

  /** A correlation matrix may be this far from symmetric or positive, as nine digits leave it. */
  public static final double COVARIANCE_ROUNDING = 1e-8;

  /** A state is stored to the last digit of the target's, which is worth this share of travel. */
  public static final double TARGET_SHARE = 1e-3;

  /** A state that is known exactly may still miss its prediction by this share of the motion. */
  public static final double PREDICTION_ROUNDING = 1e-9;

  /** A surprise below this share of the motion is the rounding of that motion, and no jump. */
  public static final double NO_JUMP = 1e-12;

  /** Rest is within this share of the motion, and of an input's unit or range. */
  public static final double REST = 1e-9;

  // The engines. These decide how soon an answer is found, and never whether it is accepted.

  /** A price this near a plane is on it. */
  public static final double ON_PLANE = 1e-11;

  /** A free column has left its plane once it is this many times further than that. */
  public static final double DRIFTED = 1e4;

  /** A slope below this share of a point's scale is rounding. */
  public static final double FLAT = 4 * Vectors.EPSILON;

  /** A slope this small that no input can meet is left for the certificate to judge. */
  public static final double NEARLY_FLAT = 1e-11;

  /** A slope or a miss above this share of a point's scale is no rounding. */
  public static final double CLEAR_SLOPE = 1e-9;

  /** A slope or a miss within this share of that scale is as small as any method leaves it. */
  public static final double EXACT = 1e-14;

  /** The dual function has not risen unless by this share. */
  public static final double NO_RISE = 1e-13;

  /** A value with less than this share of the right-hand side, and of the cost, is dust. */
  public static final double DUST = 1e-12;

  /** A rate below this share of the direction and the column is rounding, and no pivot. */
  public static final double NO_PIVOT = 1e-12;

  /** Added to each gap, so that of planes that meet in a point the steepest is taken (Harris). */
  public static final double TIE = 1e-13;

  /** A distance times this is past the plane that it was measured to. */
  public static final double JUST_PAST = 1 + 1e-9;

  /** A column this near the span of the others is left out of a basis. */
  public static final double DEPENDENT_IN_BASIS = 1e-13;

  /** A column this near the span of the others adds nothing to a solution. */
  public static final double DEPENDENT_IN_SOLUTION = 1e-14;

  /** A step with less than this share of its length across a plane stays on it. */
  public static final double ALONG_PLANE = 1e-8;

  /** Commons Math takes smaller gains for none, and smaller entries for no pivots. */
  public static final double SIMPLEX_SOLVER = 1e-10;

  // The range of a double.

  /** A smaller entry of a table can no longer matter, and subnormal numbers are slow. */
  public static final double NEGLIGIBLE = 1e-290;

  /** Beyond this, a sum of such terms or its product with a bound could overflow. */
  public static final double LARGEST_TERM = 1e280;

  /** A longer right-hand side would overflow in the sums of a solve. */
  public static final double LONGEST_RHS = 1e290;

  /** Beyond this, the product of two such numbers could overflow. */
  public static final double LARGEST_FACTOR = 1e150;

  /** The square of a number this small beside the others is lost, and may underflow. */
  public static final double FAINT = 1e-100;

  private Tolerances() {}
}
