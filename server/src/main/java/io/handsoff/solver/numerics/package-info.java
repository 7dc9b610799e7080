/**
 * Dense linear algebra on plain arrays, with no notion of control. It adds what Commons Math lacks
 * (balancing, the exponential, the sign function) and tells a budget what each step will cost.
 */
@NullMarked
package io.handsoff.solver.numerics;

import org.jspecify.annotations.NullMarked;
