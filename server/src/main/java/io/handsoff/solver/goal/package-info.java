/** Checks targets, and finds the state and the trim that they leave open. */
@NullMarked
package io.handsoff.solver.goal;

import org.jspecify.annotations.NullMarked;
