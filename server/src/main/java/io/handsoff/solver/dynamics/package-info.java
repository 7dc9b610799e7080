/**
 * From a problem as the user gave it to its plant at every step: checked, sampled, and split into
 * the motion that grows and the motion that decays. Nothing here depends on the state.
 */
@NullMarked
package io.handsoff.solver.dynamics;

import org.jspecify.annotations.NullMarked;
