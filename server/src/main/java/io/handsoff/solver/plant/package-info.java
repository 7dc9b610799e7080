/**
 * From a problem as the user gave it to a prepared plant: checked, sampled, split at the unit
 * circle and whitened. Nothing here depends on the state, so it is done once and shared.
 */
@NullMarked
package io.handsoff.solver.plant;

import org.jspecify.annotations.NullMarked;
