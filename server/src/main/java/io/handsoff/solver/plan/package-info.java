/**
 * The equilibrium that a plant is steered to, with the trim that holds it there, and the way back
 * from a certified plan to inputs and states in the plant's own units.
 */
@NullMarked
package io.handsoff.solver.plan;

import org.jspecify.annotations.NullMarked;
