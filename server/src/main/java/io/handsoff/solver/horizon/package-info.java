/**
 * From one state to a proved answer: the search for a horizon that is long enough, the reach of the
 * inputs, the paper's two horizon rules and its baseline.
 */
@NullMarked
package io.handsoff.solver.horizon;

import org.jspecify.annotations.NullMarked;
